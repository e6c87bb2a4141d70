"""Motif files and MAST results."""
