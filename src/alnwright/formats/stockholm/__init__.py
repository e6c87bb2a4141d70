"""Stockholm, and the headerless rows in which Pfam keeps its seeds."""
