"""The frozen records of a fit, and how it scores rows."""
