"""Motif files, the MAST scan, MAST results, and the place of hits in an alignment."""
