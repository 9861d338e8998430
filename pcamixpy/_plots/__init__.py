"""Stage 6: pictures. Only this package imports matplotlib and seaborn."""
