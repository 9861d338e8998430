"""What survey tools put in an export: header rows, bookkeeping, tick boxes and lists."""
