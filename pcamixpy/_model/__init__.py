"""Frozen records of a fit, and the numbers and tables that follow from them."""
