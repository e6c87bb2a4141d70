"""An alignment with its tracks and notes. Change it only through `alnwright.model.edit`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.databases import Database
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.modeller_letters import LIGAND, SIGNS
from alnwright.model.pir_header import PIR_TAG, PirHeader
from alnwright.model.ranges import split_name
from alnwright.model.revision import Revision
from alnwright.model.symbols import IS_GAP, IS_LETTER, PAD, Indices, Mask, table_of

_SAMPLED_COLUMNS = 2000
_SAMPLED_ROWS = 50
_IS_MODELLER_RESIDUE = IS_LETTER | table_of(LIGAND + SIGNS)


class Note(NamedTuple):
    """One line of free text: a GF or GS line, a PIR comment or a PIR header."""

    id: int
    tag: str
    text: str


class Flag(NamedTuple):
    """A fact about the editing that is not content: REPAIRED with a repair's number, or STALE with a track's id."""

    kind: str
    number: int


REPAIRED, STALE = "repaired", "stale"
TAKEN_IN = "taken in"
"""With the number of a change that another program made to DESC."""
REGULAR_BLOCKS = Flag("regular blocks", 0)
"""The blocks of a Stockholm file are to be written alike, whatever they were like when read."""
PLAIN_TEXT = Flag("plain text", 0)
"""The file is to be written in UTF-8 without a byte-order mark, and with no line ended by CR alone."""
BARE_LAYOUT = Flag("bare layout", 0)
"""The rows are to be written as Pfam keeps them: one block at one margin, with no header, comment or end mark."""
AWAITS_PARTNERS = Flag("awaits partners", 0)
"""SS_cons was in full WUSS until an edit left a bracket alone, and is to be so again once they pair off."""
PLAIN_DESC = Flag("plain DESC", 0)
"""DESC is to be written with LF for its line ends, and without a byte-order mark."""

DESC = -2
"""The owner of the notes that a family's SEED keeps in the DESC file beside it."""

COMMENT_TAG = "#"
"""The tag of a note that holds a free comment, in formats whose comments are not kept by the layout."""


@dataclass(eq=False, repr=False)
class Alignment:
    """Owns the content: three matrices of lines, and the notes. How the file spaced them is the layout's affair.

    A line is a sequence (also called a row) or a track. Lines and notes draw their ids from one series.
    """

    matrices: dict[LineKind, LineMatrix]
    notes: dict[int, list[Note]] = field(default_factory=dict)
    """Keyed by a sequence's id, or by WHOLE."""
    next_id: int = 0
    alphabet: Alphabet = Alphabet.PROTEIN
    dot_is_residue: bool = False
    """MODELLER writes a ligand as '.', which everywhere else is a gap."""
    flags: set[Flag] = field(default_factory=set)
    revision: Revision = field(default_factory=Revision.new)

    is_alphabet_stated: bool = False
    """Whether the user has named the alphabet."""
    stated_matches: Mask | None = None
    """Of the columns as they were read, the match columns, if the file's format told them apart."""
    chosen_matches: Mask | None = None
    """Only on the copy that an export makes: the columns that it writes as match columns."""
    database: Database | None = None
    """Set if this is the SEED of a family's folder."""
    desc_notes: list[Note] = field(default_factory=list)
    """Apart from `notes`, since no format writes them."""
    known_organisms: Mapping[str, str] = field(default_factory=dict)
    """By the name without its range, what the tables of a family's folder tell. They are never written."""
    column_origins: Indices = field(init=False)
    """For each column, the one that it was when read. An added column shares its neighbour's, and so its block."""
    column_ids: Indices = field(init=False)
    """Unique, so that a view can keep track of a column. Those of added columns are negative."""

    def __post_init__(self) -> None:
        self.column_origins = self.column_ids = np.arange(self.n_columns)

    def copy(self) -> "Alignment":
        twin = self.with_own_notes()
        twin.matrices = {line_kind: matrix.take(np.arange(len(matrix))) for line_kind, matrix in self.matrices.items()}
        twin.notes = {owner: list(own) for owner, own in twin.notes.items()}
        twin.flags = set(self.flags)
        return twin

    def with_own_notes(self) -> "Alignment":
        """A cheap copy, on which only edits of notes may be tried."""
        twin = replace(self, notes=dict(self.notes))
        twin.column_origins = self.column_origins
        twin.column_ids = self.column_ids
        return twin

    def __repr__(self) -> str:
        return f"<Alignment of {self.n_rows} sequences and {self.n_columns} columns>"

    @property
    def sequences(self) -> LineMatrix:
        return self.matrices[LineKind.SEQUENCES]

    @property
    def residue_tracks(self) -> LineMatrix:
        return self.matrices[LineKind.RESIDUE_TRACKS]

    @property
    def column_tracks(self) -> LineMatrix:
        return self.matrices[LineKind.COLUMN_TRACKS]

    @property
    def names(self) -> list[str]:
        """The sequence names as the file has them."""
        return self.sequences.labels

    @property
    def n_rows(self) -> int:
        return len(self.sequences)

    @property
    def n_columns(self) -> int:
        return int(self.sequences.cells.shape[1])

    @property
    def is_residue(self) -> Mask:
        """A (256,) table of the cells that count when residues are numbered."""
        return _IS_MODELLER_RESIDUE if self.dot_is_residue else IS_LETTER

    @property
    def is_gap(self) -> Mask:
        """A (256,) table of the cells that residues may move into."""
        return IS_GAP & ~self.is_residue

    def row(self, index: int) -> str:
        """The aligned text of one sequence, in the file's own case and gap symbols."""
        return self.sequences.text(index).decode("latin-1")

    def residue_columns(self, row: int) -> Indices:
        """The column of each residue of a sequence."""
        return np.flatnonzero(self.is_residue[self.sequences.cells[row]])

    def taken_columns(self, row: int) -> Indices:
        """Those in which a sequence has anything but a gap: residues, chain breaks and stray symbols."""
        return np.flatnonzero((~self.is_gap).take(self.sequences.cells[row]))

    def marked_columns(self, tag: str) -> Mask | None:
        """Where a column track such as RF has a symbol. None if there is no such track."""
        tracks = self.column_tracks
        return np.asarray(~IS_GAP[tracks.cells[tracks.labels.index(tag)]]) if tag in tracks.labels else None

    def paired_track(self, preferred_id: int | None = None) -> int | None:
        """The position of a column track of base pairs: the preferred one, else SS_cons, else the first."""
        tracks = self.column_tracks
        paired = [position for position, tag in enumerate(tracks.labels) if track_kind_for(tag, self.alphabet).paired]
        return min(
            paired,
            key=lambda position: (tracks.ids[position] != preferred_id, tracks.labels[position] != "SS_cons"),
            default=None,
        )

    def row_id(self, row: int) -> int:
        return int(self.sequences.ids[row])

    def row_of(self, line_kind: LineKind, index: int) -> int | None:
        """The sequence that a line is, or that it annotates; None for a column track."""
        if line_kind is LineKind.SEQUENCES:
            return index
        return self.sequences.index_of(int(self.matrices[line_kind].owners[index]))

    def tracks_of(self, row: int) -> Indices:
        """The positions of a sequence's tracks among the per-residue tracks."""
        return np.flatnonzero(self.residue_tracks.owners == self.sequences.ids[row])

    def lines(self) -> Iterator[tuple[LineKind, int]]:
        """Each sequence followed by its tracks, and then the column tracks."""
        tracks: dict[int, list[int]] = defaultdict(list)
        for index, owner in enumerate(self.residue_tracks.owners.tolist()):
            tracks[owner].append(index)
        for row, item in enumerate(self.sequences.ids.tolist()):
            yield LineKind.SEQUENCES, row
            yield from ((LineKind.RESIDUE_TRACKS, index) for index in tracks.get(item, ()))
        yield from ((LineKind.COLUMN_TRACKS, index) for index in range(len(self.column_tracks)))

    def locate(self, item: int) -> tuple[LineKind, int] | None:
        """The kind and position of the sequence or track with this id."""
        for line_kind, matrix in self.matrices.items():
            if (index := matrix.index_of(item)) is not None:
                return line_kind, index
        return None

    def describe(self, line_kind: LineKind, index: int) -> str:
        """A line as messages name it: 'alpha/1-8', 'SS of alpha/1-8' or 'SS_cons'."""
        label = self.matrices[line_kind].labels[index]
        row = self.row_of(line_kind, index) if line_kind is LineKind.RESIDUE_TRACKS else None
        return label if row is None else f"{label} of {self.names[row]}"

    def notes_of(self, owner: int = WHOLE) -> list[Note]:
        return self.desc_notes if owner == DESC else self.notes.get(owner, [])

    def replace_notes(self, owner: int, notes: list[Note]) -> None:
        if owner == DESC:
            self.desc_notes = notes
        else:
            self.notes[owner] = notes

    def note(self, tag: str, owner: int = WHOLE) -> Note | None:
        """The first note with this tag."""
        return next((note for note in self.notes_of(owner) if note.tag == tag), None)

    def note_text(self, tag: str, owner: int = WHOLE) -> str | None:
        note = self.note(tag, owner)
        return note.text if note else None

    def known_organism(self, row: int) -> str:
        return self.known_organisms.get(split_name(self.names[row])[0], "")

    def family_text(self, tag: str) -> str | None:
        """Such as a threshold: from DESC, or else from the alignment's own notes."""
        return self.note_text(tag, DESC) or self.note_text(tag)

    @property
    def is_unaligned(self) -> bool:
        """Whether its rows are plain sequences: of different lengths, and without gaps. A sample of them decides."""
        sample = self.sequences.cells[:: 1 + self.n_rows // _SAMPLED_ROWS]
        if not sample.size or sample[:, -1].all():
            return False
        sample = sample[:, :: 1 + self.n_columns // _SAMPLED_COLUMNS]
        lengths = np.count_nonzero(sample, axis=1)
        has_gaps = (self.is_gap[sample] & (sample != PAD)).any()
        return not has_gaps and len(np.unique(lengths[lengths > 0])) > 1

    @property
    def is_bare(self) -> bool:
        """Whether it has only rows and at most a mask, as a Pfam SEED must."""
        has_tracks = len(self.residue_tracks) > 0 or self.column_tracks.labels not in ([], ["RF"])
        return not has_tracks and not any(self.notes.values())

    def pir_header(self, row: int) -> PirHeader | None:
        text = self.note_text(PIR_TAG, self.row_id(row))
        return None if text is None else PirHeader.parse(text)

    def rows_with_pir_headers(self) -> list[int]:
        owners = [owner for owner, notes in list(self.notes.items()) for note in notes if note.tag == PIR_TAG]
        rows = self.sequences.indices_of(np.array([owner for owner in owners if owner != WHOLE], np.int64))
        return sorted(set(rows[rows >= 0].tolist()))

    def new_id(self) -> int:
        self.next_id += 1
        return self.next_id - 1
