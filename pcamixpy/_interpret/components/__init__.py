"""What the components mean: their tables, their names and their rotation."""
