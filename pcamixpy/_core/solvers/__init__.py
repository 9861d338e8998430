"""The algorithms, on plain arrays."""
