"""Scanning rows for motifs, as MAST does."""
