"""The pairs of columns that covary significantly, by R-scape."""
