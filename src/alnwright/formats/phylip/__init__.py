"""PHYLIP: interleaved or sequential, with names of ten columns or of any length."""
