"""The tree beside the alignment."""
