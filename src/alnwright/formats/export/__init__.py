"""Writing an alignment in any format, and saying what that cannot hold."""
