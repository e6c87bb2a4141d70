"""NEXUS. The matrix of a DATA or CHARACTERS block is the alignment, and all other blocks are kept as they are."""
