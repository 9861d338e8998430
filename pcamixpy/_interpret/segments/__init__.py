"""Clusters of rows, and the rows that fit none."""
