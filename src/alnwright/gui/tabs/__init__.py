"""An open file with all its widgets, and the set of open files."""
