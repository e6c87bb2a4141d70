"""Paints each thing that the window and the figures show."""
