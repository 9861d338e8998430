"""Columns as they come: their cells, their profiles, and what the user asks of them."""
