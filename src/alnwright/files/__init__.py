"""An alignment file: whole, catalogued or an excerpt; its problems, its writing and its recovery copies."""
