"""Bytes in and out: sources, encodings, compression, limits and atomic writing."""
