"""Reading and writing alignment files."""
