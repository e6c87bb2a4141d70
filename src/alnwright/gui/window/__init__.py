"""The main window, and what surrounds the open files."""
