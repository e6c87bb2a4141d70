"""The dialogs that are more than a short form."""
