import numpy as np
import pytest

from alnwright.base.errors import EditError
from alnwright.model.edit import notes as note_edits
from alnwright.model.edit import tracks as annotate
from alnwright.model.line_matrix import WHOLE, LineKind

from support import FAMILY, loads

FIRST = np.array([0])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda a: annotate.write_tracks(a, LineKind.SEQUENCES, FIRST, 0, "A"), "locked"),
        (lambda a: annotate.write_tracks(a, LineKind.COLUMN_TRACKS, FIRST, 0, "é"), "cannot hold"),
        (lambda a: annotate.write_tracks(a, LineKind.COLUMN_TRACKS, FIRST, 0, " "), "cannot hold"),
        (lambda a: annotate.add_track(a, "SS_cons"), "already"),
        (lambda a: annotate.add_track(a, "PP", 0), "already"),
        (lambda a: annotate.add_track(a, "two words"), "one word"),
        (lambda a: note_edits.add_note(a, WHOLE, 0, "", "x"), "one word"),
    ],
)
def test_what_could_not_be_read_back_is_refused(make, words):
    with pytest.raises(EditError, match=words):
        make(loads(FAMILY).alignments[0])


def test_pasted_line_breaks_cannot_start_a_new_line_of_the_file():
    (alignment,) = loads(FAMILY).alignments
    note_edits.set_note(alignment, WHOLE, 1, "DE", "one\n//\r\ntwo").apply(alignment)
    assert alignment.note_text("DE") == "one // two"


def test_typing_what_is_there_is_no_edit():
    assert annotate.write_tracks(loads(FAMILY).alignments[0], LineKind.COLUMN_TRACKS, FIRST, 1, "HH") is None
