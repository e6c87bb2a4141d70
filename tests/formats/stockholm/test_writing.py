import numpy as np
import pytest

from alnwright.model.edit import notes as note_edits
from alnwright.model.edit import tracks as annotate
from alnwright.model.line_matrix import WHOLE, LineKind

from support import FAMILY, diff, dumps, loads, stockholm

FIRST = np.array([0])


def changed(text, make):
    file = loads(text)
    make(file.alignments[0]).apply(file.alignments[0])
    return dumps(file)


def test_typing_changes_only_the_line_of_that_block():
    saved = changed(FAMILY, lambda a: annotate.write_tracks(a, LineKind.COLUMN_TRACKS, FIRST, 12, "TT"))
    assert diff(FAMILY, saved) == ["-#=GC SS_cons        EEEECCC", "+#=GC SS_cons        EEEETTC"]


def test_a_new_track_gets_a_line_in_each_block_at_the_margin():
    saved = changed(FAMILY, lambda a: annotate.add_track(a, "SS", 1))
    assert diff(FAMILY, saved) == ["+#=GR beta/30-16 SS  ........", "+#=GR beta/30-16 SS  ......."]
    assert "MRVLAGsd\n#=GR beta" in saved


def test_a_renamed_track_keeps_the_margin_while_it_fits():
    assert "#=GC mine           EEEECCC\n" in changed(
        FAMILY, lambda a: annotate.rename_track(a, LineKind.COLUMN_TRACKS, 0, "mine")
    )
    saved = changed(FAMILY, lambda a: annotate.rename_track(a, LineKind.COLUMN_TRACKS, 0, "a_very_long_tag_indeed"))
    assert "#=GC a_very_long_tag_indeed EEEECCC\n" in saved
    assert len(diff(FAMILY, saved)) == 4


def test_a_deleted_track_takes_only_its_lines():
    saved = changed(FAMILY, lambda a: annotate.delete_tracks(LineKind.RESIDUE_TRACKS, FIRST))
    assert diff(FAMILY, saved) == ["-#=GR alpha/11-22 PP 89****..", "-#=GR alpha/11-22 PP ***987."]


def test_new_notes_stand_among_their_kind_in_its_spacing():
    assert "toy\n#=GF AC   PF1\n#=GF DE" in changed(FAMILY, lambda a: note_edits.add_note(a, WHOLE, 1, "AC", "PF1"))
    saved = changed(FAMILY, lambda a: note_edits.add_note(a, a.row_id(1), 0, "OS", "Yeast"))
    assert "A00001\n#=GS beta/30-16 OS Yeast\n#=GS gamma" in saved


@pytest.mark.parametrize(
    ("before", "row", "after"),
    [
        (stockholm("a MK"), None, stockholm("#=GF DE   x", "a MK")),
        (stockholm("#=GF ID t", "", "a MK"), 0, stockholm("#=GF ID t", "#=GS a DE x", "", "a MK")),
        (stockholm("a MK", "#=GS a AC 1", "b MR"), 1, stockholm("a MK", "#=GS a AC 1", "b MR", "#=GS b DE x")),
        (stockholm("a MK", "a MR"), 1, stockholm("a MK", "a MR", "#=GS a DE x")),
    ],
)
def test_the_place_of_a_first_note(before, row, after):
    assert (
        changed(before, lambda a: note_edits.add_note(a, WHOLE if row is None else a.row_id(row), 0, "DE", "x"))
        == after
    )


def test_a_line_added_after_an_unended_last_line_uses_the_files_line_ends():
    saved = changed("# STOCKHOLM 1.0\r\nlongname\tMK", lambda a: annotate.add_track(a, "RF"))
    assert saved == "# STOCKHOLM 1.0\r\nlongname\tMK\r\n#=GC RF\t..\r\n"


def test_typing_where_a_block_lacks_the_track_adds_that_line():
    text = stockholm("a       MK", "", "a       VL", "#=GC RF xx")
    saved = changed(text, lambda a: annotate.write_tracks(a, LineKind.COLUMN_TRACKS, FIRST, 1, "y"))
    assert saved == stockholm("a       MK", "#=GC RF .y", "", "a       VL", "#=GC RF xx")


def test_an_edit_of_one_alignment_leaves_the_others():
    text = FAMILY + "\n# between\n" + stockholm("x   ACGU")
    file = loads(text)
    note_edits.add_note(file.alignments[1], WHOLE, 0, "ID", "two").apply(file.alignments[1])
    assert diff(text, dumps(file)) == ["+#=GF ID   two"]
