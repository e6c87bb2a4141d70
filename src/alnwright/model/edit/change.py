"""What an edit touches, so that views refresh no more than they must."""

import enum


class Change(enum.Flag):
    TRACK_CELLS = enum.auto()
    RESIDUES = enum.auto()
    LINES = enum.auto()
    NOTES = enum.auto()
    COLUMNS = enum.auto()
    ROWS = enum.auto()
    """Sequences came or went. It comes with LINES."""


OF_SEQUENCES = Change.RESIDUES | Change.COLUMNS | Change.ROWS
