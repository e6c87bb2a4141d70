"""Recovery copies: the text that was opened and the edits made since, from which unsaved work is made again."""
