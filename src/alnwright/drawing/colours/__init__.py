"""The colours of each cell, and their legend."""
