"""A study in one call: its recipe, and the choices that it makes on the way."""
