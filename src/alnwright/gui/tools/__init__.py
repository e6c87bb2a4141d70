"""Steps that are previewed in the grid before they are applied."""
