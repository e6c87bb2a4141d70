"""Pairing the columns of a significant pair, wherever that is clicked."""

from alnwright.analysis.covariation.adopting import adopt_pair
from alnwright.base.errors import EditError
from alnwright.gui.document.document import Document
from alnwright.gui.document.history import Location


def pair_up(document: Document, left: int, right: int) -> None:
    document.gestures.end_all()
    operation = adopt_pair(document.alignment, document.scene.paired_tracks(), left, right)
    try:
        document.apply(f"Pair Columns {left + 1} and {right + 1}", operation, Location(None, left))
    except EditError as error:
        document.remark(str(error))
