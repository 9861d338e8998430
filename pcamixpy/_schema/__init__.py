"""Stage 1: how each column is read, and the terms that it becomes."""
