"""Rows against their 3D structures."""
