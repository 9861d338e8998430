"""Stage 4: the algorithms, on plain arrays."""
