"""A model in a file, and back."""
