"""From sums to C, and from a row with missing values to its scores."""
