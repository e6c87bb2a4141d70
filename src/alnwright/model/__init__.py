"""The alignment, its tracks and notes, and reversible edits."""
