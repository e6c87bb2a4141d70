"""Multiple alignment by outside programs."""
