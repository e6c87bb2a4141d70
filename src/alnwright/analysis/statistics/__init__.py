"""Counts and measures of columns, rows and base pairs."""
