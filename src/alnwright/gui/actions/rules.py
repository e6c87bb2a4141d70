"""When actions apply. These run at every move of the cursor, so they look at no cells."""

from typing import TYPE_CHECKING

from alnwright.model.line_matrix import LineKind

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def has_cursor(window: "MainWindow") -> bool:
    return window.navigator.cell is not None


def on_track(window: "MainWindow") -> bool:
    return (cell := window.navigator.cell) is not None and cell.line_kind is not LineKind.SEQUENCES


def on_column_track(window: "MainWindow") -> bool:
    return (cell := window.navigator.cell) is not None and cell.line_kind is LineKind.COLUMN_TRACKS


def on_row(window: "MainWindow") -> bool:
    """On a sequence or one of its tracks."""
    return has_cursor(window) and not on_column_track(window)


def has_residue_tracks(window: "MainWindow") -> bool:
    return len(window.alignment.residue_tracks) > 0


def has_residues(window: "MainWindow") -> bool:
    return window.alignment.n_rows > 0 and window.alignment.n_columns > 0


def has_pairs_of_rows(window: "MainWindow") -> bool:
    return has_residues(window) and window.alignment.n_rows > 1
