"""MAST results and their place in an alignment."""
