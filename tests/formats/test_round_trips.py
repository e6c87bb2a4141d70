from contextlib import suppress

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from alnwright.base.errors import EditError
from alnwright.model.edit import notes as note_edits
from alnwright.model.edit import tracks as annotate
from alnwright.model.line_matrix import WHOLE, LineKind

from strategies import free_text, pir_files, stockholm_files, tags
from support import content, diff, dumps, loads, rows


@given(stockholm_files() | pir_files())
def test_a_file_reads_as_it_was_made_and_saves_unchanged(sample):
    file = loads(sample.text)
    assert file.alignments[0].names == sample.names
    assert rows(file.alignments[0]) == sample.rows
    assert dumps(file) == sample.text


def draw_annotation(draw, alignment):
    row = draw(st.none() | st.integers(0, alignment.n_rows - 1))
    owner = WHOLE if row is None else alignment.row_id(row)
    line_kind = draw(st.sampled_from([LineKind.RESIDUE_TRACKS, LineKind.COLUMN_TRACKS]))
    n_notes, n_tracks = len(alignment.notes_of(owner)), len(alignment.matrices[line_kind])
    note, track = draw(st.integers(0, max(0, n_notes - 1))), draw(st.integers(0, max(0, n_tracks - 1)))
    tag, text, column = draw(tags), draw(free_text), draw(st.integers(0, alignment.n_columns - 1))
    choices = [
        lambda: annotate.add_track(alignment, tag, row),
        lambda: note_edits.add_note(alignment, owner, draw(st.integers(0, n_notes)), tag, text),
    ]
    if n_notes:
        choices += [
            lambda: note_edits.set_note(alignment, owner, note, tag, text),
            lambda: note_edits.delete_notes(owner, [note]),
        ]
    if n_tracks:
        choices += [
            lambda: annotate.write_tracks(alignment, line_kind, np.array([track]), column, "Q#/"),
            lambda: annotate.rename_track(alignment, line_kind, track, tag),
            lambda: annotate.delete_tracks(line_kind, np.array([track])),
        ]
    with suppress(EditError):
        return draw(st.sampled_from(choices))()
    return None


@given(stockholm_files(), st.data())
def test_edits_are_saved_and_undoing_them_gives_the_original_bytes(sample, data):
    file = loads(sample.text)
    (alignment,) = file.alignments
    inverses = []
    for _ in range(data.draw(st.integers(1, 6))):
        if edit := draw_annotation(data.draw, alignment):
            inverses.append(edit.apply(alignment))
    saved = dumps(file)
    assert content(loads(saved).alignments[0]) == content(alignment)

    def unannotated(text):
        return [line for line in text.splitlines() if line.strip() and not line.startswith("#=G")]

    assert unannotated(saved) == unannotated(sample.text)
    for inverse in reversed(inverses):
        inverse.apply(alignment)
    assert dumps(file) == sample.text


@given(pir_files(), st.integers(0, 9), st.text("ab 1.", max_size=6))
def test_a_header_edit_changes_one_field_of_one_line(sample, field, value):
    file = loads(sample.text)
    (alignment,) = file.alignments
    expected = alignment.pir_header(0).fields
    expected[field] = value.strip()
    if edit := note_edits.set_pir_field(alignment, 0, field, value):
        edit.apply(alignment)
    again = loads(dumps(file)).alignments[0]
    assert again.pir_header(0).fields == expected
    assert rows(again) == sample.rows
    assert len(diff(sample.text, dumps(file))) <= 2
