"""Bringing a format-1 workbook to the current format."""
