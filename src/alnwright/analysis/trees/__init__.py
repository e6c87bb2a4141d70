"""Distances, tree building, and Newick."""
