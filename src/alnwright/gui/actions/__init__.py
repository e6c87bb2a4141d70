"""Every action, declared once. Menus, toolbar, palette and key reference are made from this table."""
