"""Colours, row layout and painting, shared by the window and by figures."""
