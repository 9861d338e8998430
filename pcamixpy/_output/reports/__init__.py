"""A fit as text and as pages."""
