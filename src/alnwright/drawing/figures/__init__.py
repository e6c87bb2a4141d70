"""Figures: what the window shows, laid out for paper and written to files."""
