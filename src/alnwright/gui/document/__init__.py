"""The state of an open file, and its one owner."""
