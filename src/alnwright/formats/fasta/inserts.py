"""Match and insert columns, which A2M and A3M tell apart by case."""

import re
import string
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnwright.base.progress import Progress
from alnwright.formats.layout.blocks import usual
from alnwright.formats.remarks import names_of_rows_with
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.line_matrix import WHOLE
from alnwright.model.match_columns import match_columns
from alnwright.model.room import Room
from alnwright.model.symbols import (
    IS_GAP,
    PAD,
    TO_LOWER,
    TO_UPPER,
    Cells,
    Indices,
    Mask,
    as_cells,
    looked_up,
    table_of,
    translation,
)

_DOT = ord(".")
_AS_MATCH = translation("._~ \t", "-")[TO_UPPER]
_AS_INSERT = translation("-_~ \t", ".")[TO_LOWER]
_NOT_MATCHES = string.ascii_lowercase.encode() + bytes([PAD])
_CHAIN_LENGTHS = re.compile(r"([0-9]{1,9}(?:,[0-9]{1,9})*)(\t[0-9,]+)")
"""ColabFold's first line: the length of each chain, and how many copies of it there are."""
_STEP_CELLS = 1 << 18


def _steps(cells: Cells, width: int = 0) -> Iterator[tuple[slice, Cells]]:
    step = max(1, _STEP_CELLS // max(1, cells.shape[1], width))
    for first in range(0, len(cells), step):
        yield slice(first, first + step), np.ascontiguousarray(cells[first : first + step])


def _is_lower(cells: Cells) -> Mask:
    return np.asarray(cells - np.uint8(ord("a")) < len(string.ascii_lowercase))


def is_insert(cells: Cells) -> Mask:
    return np.asarray(_is_lower(cells) | (cells == _DOT))


def has_dots(cells: Cells) -> bool:
    return any((part == _DOT).any() for _, part in _steps(cells))


def matches_by_column(cells: Cells) -> Mask | None:
    """None unless the rows are of one length, and agree in every column on whether it is an insert."""
    first = is_insert(cells[0])
    if cells[:, -1].all() and all((is_insert(part) == first).all() for _, part in _steps(cells)):
        return ~first
    return None


def lacks_its_dots(cells: Cells) -> bool:
    """Whether the rows of an A2M file agree in their match columns only once their inserts are left out."""
    counts = np.concatenate([(~is_insert(part) & (part != PAD)).sum(axis=1) for _, part in _steps(cells)])
    has_inserts = any(_is_lower(part).any() for _, part in _steps(cells))
    is_filled_out = bool(cells[:, -1].all()) and has_dots(cells)
    n_agreeing = int(np.count_nonzero(counts == usual(counts)))
    return has_inserts and not is_filled_out and usual(counts) > 0 and n_agreeing > 1


class _Inserts(NamedTuple):
    """The lower-case letters of some rows."""

    rows: Indices
    slots: Indices
    """How many match columns come before each."""
    ranks: Indices
    """How many letters of its insert do."""
    letters: Cells

    @classmethod
    def of(cls, cells: Cells) -> "_Inserts":
        offsets = np.flatnonzero(_is_lower(cells))
        rows, places = np.divmod(offsets, cells.shape[1])
        numbers = np.arange(len(offsets))
        slots = places - (numbers - np.searchsorted(rows, np.arange(len(cells)))[rows])
        begins = (np.diff(offsets, prepend=-2) != 1) | (places == 0)
        return cls(rows, slots, numbers - np.maximum.accumulate(numbers * begins), cells.reshape(-1)[offsets])


class Expansion:
    """Gives the lower-case letters of A3M rows columns of their own, filling the other rows with '.'."""

    def __init__(self, cells: Cells, longest_track: int) -> None:
        self._cells = cells
        widths = np.zeros(max(cells.shape[1], longest_track) + 1, np.int64)
        self.n_matches = np.zeros(len(cells), np.int64)
        for rows, part in _steps(cells):
            inserts = _Inserts.of(part)
            np.maximum.at(widths, inserts.slots, inserts.ranks + 1)
            lengths = (part != PAD).sum(axis=1, dtype=np.int32)
            self.n_matches[rows] = lengths - np.bincount(inserts.rows, minlength=len(part))
        widths = widths[: max(int(self.n_matches.max()), longest_track) + 1]
        self._places = np.cumsum(widths + 1) - 1
        """The column of each match, and last the number of columns."""
        self._insert_starts = self._places - widths
        self.n_columns = int(self._places[-1])

    @property
    def is_match(self) -> Mask:
        return np.isin(np.arange(self.n_columns), self._places)

    def rows(self, progress: Progress) -> Room:
        room = Room.for_shape((len(self._cells), self.n_columns))
        for rows, part in _steps(self._cells, self.n_columns // 4):
            progress(rows.start / len(self._cells))
            matches = as_cells(part.tobytes().translate(None, _NOT_MATCHES))
            target = room.cells[rows]
            self._spread(matches, self.n_matches[rows], target)
            inserts = _Inserts.of(part)
            target[inserts.rows, self._insert_starts[inserts.slots] + inserts.ranks] = inserts.letters
        return room

    def tracks(self, cells: Cells) -> Cells:
        """A track has a symbol for each match column alone."""
        target = np.empty((len(cells), self.n_columns), np.uint8)
        self._spread(cells[cells != PAD], np.count_nonzero(cells, axis=1), target)
        return target

    def _spread(self, matches: Cells, counts: Indices, target: Cells) -> None:
        most = len(self._places) - 1
        target[:] = _DOT
        if (counts == most).all():
            target[:, self._places[:-1]] = matches.reshape(len(target), most)
            return
        for row, own in zip(target, np.split(matches, np.cumsum(counts)[:-1]), strict=True):
            row[self._places[: len(own)]] = own
            row[self._places[len(own)] :] = PAD


def misfits(cells: Cells, is_match: Mask) -> Mask:
    """The rows whose case or gaps do not agree with the columns."""
    wrong = (is_insert(cells) == is_match) & (cells != PAD)
    return np.asarray(wrong.any(axis=1)) if wrong.any() else np.zeros(len(cells), np.bool_)


def set_by_column(cells: Cells, is_match: Mask) -> Cells:
    return np.where(is_match, looked_up(_AS_MATCH, cells), looked_up(_AS_INSERT, cells))


def has_gaps_within_inserts(cells: Cells, is_match: Mask) -> Mask:
    """For each row of cells that are set by column, whether leaving out its dots would move a letter."""
    return np.asarray(((cells[:, :-1] == _DOT) & _is_lower(cells[:, 1:]) & ~is_match[:-1]).any(axis=1))


def with_chain_lengths(alignment: Alignment, is_match: Mask) -> list[Note]:
    """The alignment's notes, with the lengths in ColabFold's header made those of the columns that are left."""
    notes, stated = alignment.notes_of(), alignment.stated_matches
    header = _CHAIN_LENGTHS.fullmatch(notes[0].text) if notes and notes[0].tag == COMMENT_TAG else None
    if header is None or stated is None:
        return notes
    ends = np.cumsum([int(length) for length in header[1].split(",")])
    if ends[-1] != np.count_nonzero(stated):  # It was wrong already, or has been edited.
        return notes
    chain_of_column = np.searchsorted(ends, np.cumsum(stated))
    chains = chain_of_column[np.clip(alignment.column_origins[is_match], 0, len(stated) - 1)]
    lengths = ",".join(map(str, np.bincount(chains, minlength=len(ends))))
    return [notes[0]._replace(text=lengths + header[2]), *notes[1:]]


def remark_on_chains(notes: list[Note]) -> Iterator[str]:
    header = _CHAIN_LENGTHS.fullmatch(notes[0].text) if notes else None
    if header and "0" in header[1].split(","):
        yield "a chain of ColabFold's header has no columns left; take it out of the header and the titles"


def into_a2m(alignment: Alignment) -> Iterator[str]:
    is_match, cells = match_columns(alignment), alignment.sequences.cells
    alignment.notes[WHOLE] = with_chain_lengths(alignment, is_match)
    alignment.chosen_matches = is_match
    fitted = set_by_column(cells, is_match)
    if not np.array_equal(fitted, cells):
        alignment.sequences.cells = fitted
        yield "case and gap symbols are set by column: upper case and '-' in match columns, lower case in the others"


def remark_on_refused_symbols(alignment: Alignment) -> Iterator[str]:
    """To Easel an O marks a free insertion, as it did to SAM."""
    if (names := names_of_rows_with(alignment, table_of("*Oo"))) is not None:
        yield f"HMMER reads neither '*' nor O as a residue in this format ({names})"


def into_a3m(alignment: Alignment) -> Iterator[str]:
    yield from into_a2m(alignment)
    is_match, cells = match_columns(alignment), alignment.sequences.cells
    if has_gaps_within_inserts(cells, is_match).any() or looked_up(IS_GAP, cells[:, ~is_match]).all(axis=0).any():
        yield "inserts are written without their gaps, so how they lie against each other is lost"
