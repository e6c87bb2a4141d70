"""The notes of the alignment and of a sequence."""
