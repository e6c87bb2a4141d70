"""The offer to fold the insert columns away, where they are most of an alignment."""

from dataclasses import replace

import numpy as np

from alnwright.gui.document.document import Document
from alnwright.gui.widgets.banner import Banner
from alnwright.model.alignment import Alignment
from alnwright.model.match_columns import IS_INSERT
from alnwright.model.symbols import IS_LETTER, IS_LOWER

_SAMPLE_ROWS = 200
_SAMPLE_COLUMNS = 2000
_OFFER = "Most columns are inserts. You can hide them; the file stays as it is."


def is_mostly_inserts(alignment: Alignment) -> bool:
    """By RF, or else by the case of a sample, as opening a file must not wait for all its cells."""
    is_match = alignment.marked_columns("RF")
    if is_match is None:
        row_step = 1 + alignment.n_rows // _SAMPLE_ROWS
        column_step = 1 + alignment.n_columns // _SAMPLE_COLUMNS
        sample = alignment.sequences.cells[::row_step, ::column_step]
        is_lower = IS_LOWER[sample]
        # In one case alone, dots are only gaps.
        if not is_lower.any() or not (IS_LETTER[sample] & ~is_lower).any():
            return False
        is_match = np.asarray(~IS_INSERT[sample].all(axis=0))
    return 0 < 2 * int(is_match.sum()) < len(is_match)


def offer_to_fold_inserts(document: Document, banner: Banner) -> None:
    """Any other offer goes first."""

    def fold() -> None:
        document.view.arrange(replace(document.scene.arrangement, hides_inserts=True))
        document.say("View > Hide > Insert Columns brings them back")

    if banner.isHidden() and not document.scene.arrangement.hides_inserts and is_mostly_inserts(document.alignment):
        banner.offer(_OFFER, {"Hide Inserts": fold, "Leave Them": lambda: None})


def withdraw_if_folded(document: Document, banner: Banner) -> None:
    if document.scene.arrangement.hides_inserts and banner.label.text() == _OFFER:
        banner.hide()
