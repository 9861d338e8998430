"""What a fit means: its tables, its diagnostics, and the scales, groups and clusters in it."""
