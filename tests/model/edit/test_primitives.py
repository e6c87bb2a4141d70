"""An operation is made whole or not at all, and leaves nothing behind."""

import numpy as np
import pytest

from alnwright.base.errors import EditError
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import delete_rows, rename_row

from support import FAMILY, PIR_PAIR, content, dumps, loads


def test_a_failing_operation_is_taken_back_from_its_last_edit_to_its_first():
    file = loads(FAMILY)
    (alignment,) = file.alignments
    before = content(alignment)

    def steps():
        yield from rename_row(alignment, 2, "x")
        yield from rename_row(alignment, 2, "y")
        yield from delete_rows(alignment, np.array([0]))
        yield from keep_columns(alignment, range(2, 9))
        raise EditError("no")

    with pytest.raises(EditError):
        perform(alignment, steps())
    assert (content(alignment), dumps(file)) == (before, FAMILY)


def test_the_notes_of_a_deleted_row_go_with_it():
    file = loads(FAMILY)
    (alignment,) = file.alignments
    owner = alignment.row_id(2)
    perform(alignment, delete_rows(alignment, np.array([2])))
    assert (alignment.notes_of(owner), "G00001" in dumps(file)) == ([], False)


def test_a_renamed_pir_entry_changes_its_title_alone():
    file = loads(PIR_PAIR)
    perform(file.alignments[0], rename_row(file.alignments[0], 0, "1abc"))
    assert dumps(file) == PIR_PAIR.replace(">P1;tmpl", ">P1;1abc")
