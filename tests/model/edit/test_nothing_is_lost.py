"""Random sessions of every edit: what is saved is what is shown, Easel reads it, and undo gives the first bytes."""

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from alnwright.base.errors import EditError
from alnwright.formats.export.fitting import fit
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit import (
    columns,
    consensus,
    gaps,
    marking,
    note_groups,
    pairing,
    residues,
    rows,
)
from alnwright.model.edit import notes as note_edits
from alnwright.model.edit import tracks as annotate
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.ranges import split_name

from support import FAMILY, PIR_PAIR, TRIO, content, dump_bytes, loads, output_of, read_with_easel, stockholm

RNA = stockholm(
    "#=GF CC one",
    "a/1-9    GGA-UCCAUG",
    "#=GR a/1-9 SS ((...))...",
    "#=GS a/1-9 DE first",
    "b/20-12  GCAAUGC-UG",
    "#=GS b/20-12 DE second",
    "c/5-11   --AAUGCAU-",
    "#=GR c/5-11 PP ..1234567.",
    "#=GC SS_cons <<A..>>..a",
    "#=GC seq_cons ..........",
).replace("\n", "\r\n")

numbers = st.integers(0, 1000)
directions = st.sampled_from([gaps.LEFT, gaps.RIGHT])
selections = st.tuples(st.sets(numbers, min_size=1, max_size=2), numbers, st.integers(1, 3))


def annotated_residues(alignment):
    """For each row, its residues, each with its cells in the row's tracks."""
    found = {}
    for row in range(alignment.n_rows):
        lines = np.vstack([alignment.sequences.cells[row], alignment.residue_tracks.cells[alignment.tracks_of(row)]])
        found[alignment.row_id(row)] = lines[:, alignment.residue_columns(row)].tolist()
    return found


def numbered_residues(alignment):
    """(row id, column id) to residue number, for the rows whose range fits."""
    found = {}
    for row, name in enumerate(alignment.names):
        span, own = split_name(name)[1], alignment.residue_columns(row)
        if span and span.length == len(own):
            found |= {
                (alignment.row_id(row), alignment.column_ids[column]): span.number(offset)
                for offset, column in enumerate(own)
            }
    return found


class Session(RuleBasedStateMachine):
    @initialize(text=st.sampled_from([FAMILY, FAMILY, RNA, RNA, PIR_PAIR, TRIO["selex"], TRIO["phylip"]]))
    def open(self, text):
        self.file = loads(text)
        (self.alignment,) = self.file.alignments
        self.history = []

    def do(self, make):
        before = dump_bytes(self.file)
        try:
            inverse = perform(self.alignment, make()).inverse
        except EditError:
            assert dump_bytes(self.file) == before
        else:
            self.history.append((inverse, before))

    def place(self, selection):
        chosen, start, width = selection
        start %= self.alignment.n_columns
        own = np.unique([row % self.alignment.n_rows for row in chosen])
        return self.alignment, own, range(start, min(start + width, self.alignment.n_columns))

    @rule(selection=selections, direction=directions, kind=st.integers(0, 5))
    def move_gaps(self, selection, direction, kind):
        where, before = self.place(selection), annotated_residues(self.alignment)
        moves = [
            lambda: gaps.shift(*where, direction),
            lambda: gaps.throw(*where, direction),
            lambda: gaps.justify(*where, direction),
            lambda: gaps.slide(*where, gaps.slide_reach(*where, 3 * direction)),
            lambda: gaps.insert_gaps(*where),
            lambda: gaps.delete_gaps(*where),
        ]
        self.do(moves[kind])
        assert annotated_residues(self.alignment) == before

    @rule(selection=selections, kind=st.integers(0, 3))
    def change_columns(self, selection, kind):
        (alignment, _, span), before = self.place(selection), numbered_residues(self.alignment)
        changes = [
            lambda: columns.insert_columns(alignment, span.stop, len(span)),
            lambda: columns.delete_columns(alignment, columns.empty_columns(alignment)),
            lambda: columns.keep_columns(alignment, range(span.start // 2, alignment.n_columns - len(span) // 2)),
            lambda: columns.delete_columns(alignment, np.array(span)),
        ]
        self.do(changes[kind])
        after = numbered_residues(alignment)
        assert all(after[key] == before[key] for key in after.keys() & before.keys())

    @rule(selection=selections, number=numbers, kind=st.integers(0, 3))
    def change_rows(self, selection, number, kind):
        alignment, own, _ = self.place(selection)
        other = loads(stockholm("new/1-3 AC-G", "#=GR new/1-3 PP 12.3", "#=GS new/1-3 DE added"))
        if other.format.name != self.file.format.name:
            fit(other.alignments[0], other.format, self.file.format)
        changes = [
            lambda: rows.delete_rows(alignment, own),
            lambda: rows.move_rows(alignment, own, number % alignment.n_rows),
            lambda: rows.rename_row(alignment, int(own[0]), "n" * (number % 30) + str(number)),
            lambda: add_sequences(alignment, other.alignments[0], number % (alignment.n_rows + 1)),
        ]
        self.do(changes[kind])

    @rule(
        selection=selections,
        spelling=st.sampled_from(list(residues.RESPELLINGS)),
        text=st.sampled_from(["", "A", "-", "gC"]),
    )
    def change_residues(self, selection, spelling, text):
        alignment, own, span = self.place(selection)
        self.do(
            lambda: (
                residues.overtype(alignment, own, span.start, text)
                if text
                else residues.respell(alignment, own, span, spelling)
            )
        )

    @precondition(lambda self: self.file.format.name == "stockholm")
    @rule(selection=selections, number=numbers, kind=st.integers(0, 9))
    def annotate(self, selection, number, kind):
        alignment, own, span = self.place(selection)
        n_notes = len(alignment.notes_of())
        changes = [
            lambda: annotate.add_track(alignment, "SA", int(own[0])),
            lambda: note_edits.add_note(alignment, WHOLE, number % (n_notes + 1), "CC", "words"),
            lambda: note_groups.set_for_rows(alignment, own, "OS", "Yeast" * (number % 2)),
            lambda: note_groups.set_reference(
                alignment, n_notes, dict.fromkeys(note_groups.REFERENCE_TAGS, "[1] x " * 15), True
            ),
            lambda: marking.mark_columns(alignment, "MM", span, "m"),
            lambda: consensus.derive_reference(alignment, 0.5),
            lambda: consensus.derive(alignment, ["PP_cons", "seq_cons"][number % 2]),
            lambda: pairing.pair_columns(alignment, LineKind.COLUMN_TRACKS, 0, [(span.start, alignment.n_columns - 1)]),
            lambda: pairing.unpair_columns(alignment, LineKind.COLUMN_TRACKS, 0, span, bool(number % 2)),
            lambda: annotate.delete_tracks(LineKind.RESIDUE_TRACKS, alignment.tracks_of(int(own[0]))),
        ]
        if kind not in (7, 8) or alignment.alphabet.is_nucleic:
            self.do(changes[kind])

    @precondition(lambda self: self.history)
    @rule()
    def undo(self):
        inverse, before = self.history.pop()
        perform(self.alignment, inverse)
        assert dump_bytes(self.file) == before

    @invariant()
    def what_is_saved_is_what_is_shown(self):
        saved, alignment = dump_bytes(self.file), self.alignment
        if len(set(alignment.names)) < alignment.n_rows or output_of(self.file).losses:
            return  # Reported to the user; such a file cannot say which row a line is about.
        again = loads(saved, f"x.{self.file.format.name}").alignments[0]
        assert content(again)[0] == content(alignment)[0]
        if self.file.format.name == "stockholm":
            assert content(again) == content(alignment)
            assert sorted(read_with_easel(saved).names) == sorted(alignment.names)
            if alignment.alphabet.is_nucleic:
                assert not parse_wuss(alignment.column_tracks.text(0)).unmatched.any()

    def teardown(self):
        while getattr(self, "history", None):
            self.undo()


TestSession = Session.TestCase
TestSession.settings = settings(stateful_step_count=20)
