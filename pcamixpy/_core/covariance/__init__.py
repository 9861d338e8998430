"""From sums to C, and from a row with gaps to its scores."""
