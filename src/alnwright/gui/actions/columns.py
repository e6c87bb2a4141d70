"""Edit > Columns."""

from collections.abc import Callable
from functools import partial

import numpy as np

from alnwright.base.progress import Progress
from alnwright.gui.actions.action import Action, Context, Menu, plain_title
from alnwright.gui.actions.rules import has_cursor
from alnwright.gui.document.document import Document
from alnwright.model.edit.columns import delete_columns, empty_columns, insert_columns, keep_columns
from alnwright.model.edit.primitives import Operation


def _inserting(document: Document, columns: range, progress: Progress) -> Operation:
    return insert_columns(document.alignment, columns.start, len(columns))


def _appending(document: Document, columns: range, progress: Progress) -> Operation:
    return insert_columns(document.alignment, columns.stop, len(columns))


def _deleting(document: Document, columns: range, progress: Progress) -> Operation:
    return delete_columns(document.alignment, np.array(columns), progress, document.numbering())


def _removing_empty(document: Document, columns: range, progress: Progress) -> Operation:
    return delete_columns(document.alignment, empty_columns(document.alignment, progress))


def _keeping(document: Document, columns: range, progress: Progress) -> Operation:
    return keep_columns(document.alignment, columns, progress, document.numbering())


def _trimming_left(document: Document, columns: range, progress: Progress) -> Operation:
    return _keeping(document, range(columns.start, document.alignment.n_columns), progress)


def _trimming_right(document: Document, columns: range, progress: Progress) -> Operation:
    return _keeping(document, range(columns.stop), progress)


def _action(
    name: str, title: str, tip: str, make: Callable[[Document, range, Progress], Operation], *keys: str
) -> Action:
    def run(context: Context) -> None:
        preparing = partial(make, context.document, context.navigator.selection.columns)
        context.document.apply_prepared(plain_title(title), preparing, context.navigator.location)

    return Action(f"columns.{name}", title, tip, run, keys=keys, enabled=has_cursor, in_grid=True)


MENU = Menu(
    "C&olumns",
    [
        _action(
            "insert", "&Insert Columns", "Add as many empty columns as are selected, before them", _inserting, "Ctrl+I"
        ),
        _action("append", "Insert Columns &After", "Add as many empty columns as are selected, after them", _appending),
        _action(
            "delete", "&Delete Columns", "Delete the selected columns from every row and track", _deleting, "Ctrl+D"
        ),
        _action(
            "remove_empty",
            "Remove &Empty Columns",
            "Delete the columns in which every sequence has a gap",
            _removing_empty,
            "Ctrl+Shift+D",
        ),
        None,
        _action("trim_left", "Trim &Left", "Delete the columns left of the selection", _trimming_left),
        _action("trim_right", "Trim &Right", "Delete the columns right of the selection", _trimming_right),
        _action("trim", "&Trim to Selection", "Keep only the selected columns", _keeping),
    ],
)
