"""Two versions of an alignment, compared by meaning."""
