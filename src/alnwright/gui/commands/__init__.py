"""What the menus do: one module per menu, each with its part of the action table."""
