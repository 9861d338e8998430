"""How each column is read, and the terms that it becomes."""
