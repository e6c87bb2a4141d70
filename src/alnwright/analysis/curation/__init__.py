"""Choosing, ordering and trimming rows and columns."""
