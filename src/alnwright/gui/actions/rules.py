"""When actions apply. These run at every move of the cursor, so they look at no cells."""

from alnwright.gui.actions.action import Context
from alnwright.model.line_matrix import LineKind


def has_cursor(context: Context) -> bool:
    return context.navigator.cell is not None


def on_track(context: Context) -> bool:
    cell = context.navigator.cell
    return cell is not None and cell.line_kind is not LineKind.SEQUENCES


def on_column_track(context: Context) -> bool:
    cell = context.navigator.cell
    return cell is not None and cell.line_kind is LineKind.COLUMN_TRACKS


def on_row(context: Context) -> bool:
    """On a sequence or one of its tracks."""
    return has_cursor(context) and not on_column_track(context)


def has_residue_tracks(context: Context) -> bool:
    return len(context.alignment.residue_tracks) > 0


def has_residues(context: Context) -> bool:
    return context.alignment.n_rows > 0 and context.alignment.n_columns > 0


def has_pairs_of_rows(context: Context) -> bool:
    return has_residues(context) and context.alignment.n_rows > 1
