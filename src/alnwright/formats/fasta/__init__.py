"""Aligned FASTA, A2M, A3M and plain FASTA."""
