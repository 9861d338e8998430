"""Classes of rows, and whether they differ."""
