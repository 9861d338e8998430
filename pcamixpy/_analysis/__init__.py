"""Recipes that take a table through the layers below to a result."""
