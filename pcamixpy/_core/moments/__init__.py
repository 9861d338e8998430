"""Weighted, mergeable cross-products of the terms."""
