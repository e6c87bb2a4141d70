"""Trees, their Newick text, and those that an alignment keeps among its notes."""
