"""Ragged ends: where to trim them, and filling them from the full sequences."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted, some
from alnwright.formats.layout.entries import fasta_entries
from alnwright.io.source import open_source
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import mark_stale, rename_rows
from alnwright.model.edit.spelling import Spelling
from alnwright.model.line_matrix import LineKind
from alnwright.model.match_columns import match_columns
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import Indices, Mask, as_cells

_MOST_CANDIDATES = 150
_NARROWEST_SHARE = 0.1
USUAL_PAD = 10
"""The default of Pfam's pad_ends.pl."""


class Trim(NamedTuple):
    columns: range
    n_whole: int
    """Rows with a residue in both end columns, which the filter for partial rows would keep."""


class Flanks(NamedTuple):
    """What lies before and after a row in its full sequence, in the row's direction."""

    before: bytes
    after: bytes
    span: Range


class Growth(NamedTuple):
    """The columns of a row's new residues. Both run outwards from its own."""

    leading: Indices
    trailing: Indices


def _record_setters(occupancy: Indices) -> Indices:
    """The columns from one end that have more residues than any before them."""
    best_so_far = np.maximum.accumulate(occupancy)
    return np.flatnonzero(np.diff(best_so_far, prepend=0) > 0)[-_MOST_CANDIDATES:]


def trim_choices(alignment: Alignment) -> list[Trim]:
    """Trims that no other beats in both width and whole rows, the widest first."""
    is_gap = alignment.is_gap
    chunks = [cells for _, cells in alignment.sequences.chunks()]
    occupancy = np.sum([(~is_gap[cells]).sum(axis=0) for cells in chunks], axis=0)
    # Search results gather every row's loose end in the insert columns beside the model, where a fragment looks whole.
    is_match = match_columns(alignment)
    if is_match.any():
        occupancy = occupancy * is_match
    firsts = _record_setters(occupancy)
    lasts = alignment.n_columns - 1 - _record_setters(occupancy[::-1])
    # For each first and each last column, the rows that have a residue in both.
    whole = np.sum(
        [(~is_gap[cells[:, firsts]]).T.astype(np.float32) @ ~is_gap[cells[:, lasts]] for cells in chunks], axis=0
    )
    trims = [Trim(range(firsts[left], lasts[right] + 1), int(count)) for (left, right), count in np.ndenumerate(whole)]
    choices: list[Trim] = []
    for trim in sorted(trims, key=lambda trim: (-len(trim.columns), -trim.n_whole)):
        width_to_beat = len(choices[0].columns) * _NARROWEST_SHARE if choices else 0
        n_whole_to_beat = choices[-1].n_whole if choices else 0
        if len(trim.columns) > width_to_beat and trim.n_whole > n_whole_to_beat:
            choices.append(trim)
    return choices


def widest_trim(choices: list[Trim], n_rows: int, percent: float) -> Trim:
    """The widest that keeps `percent` of the rows whole, or else the one that keeps most."""
    if not choices:
        raise EditError("The alignment has no residues.")
    return next((trim for trim in choices if 100 * trim.n_whole >= percent * n_rows), choices[-1])


def _keys(alignment: Alignment, row: int) -> list[str]:
    names = [split_name(alignment.names[row])[0], alignment.note_text("AC", alignment.row_id(row)) or ""]
    return [key for name in names for key in (name, re.sub(r"\.[0-9]+$", "", name)) if key]


def read_full_sequences(path: str, alignment: Alignment, progress: Progress = no_progress) -> dict[str, bytes]:
    """Only those that rows ask for, by name, accession, or a part of a name such as sp|P12345|NAME."""
    wanted = {key for row in range(alignment.n_rows) for key in _keys(alignment, row)}
    found = {}
    for name, _, letters in fasta_entries(open_source(path, progress)):
        for key in wanted.intersection([name, name.rpartition(".")[0], *name.split("|")]):
            found[key] = letters.upper()
    return found


def _flanks(alignment: Alignment, row: int, sequences: dict[str, bytes]) -> Flanks | None:
    """None if the row disagrees with its full sequence."""
    full = next((sequences[key] for key in _keys(alignment, row) if key in sequences), b"")
    own = alignment.sequences.cells[row, alignment.residue_columns(row)].tobytes().upper()
    span = split_name(alignment.names[row])[1]
    if alignment.alphabet.is_nucleic:
        full = full.replace(b"U", b"T")
        own = own.replace(b"U", b"T")
    if span is None:
        start = full.find(own) + 1
        span = Range(start, start + len(own) - 1)
    offset = span.start - 1
    if span.step < 0:
        full = full.translate(COMPLEMENT)[::-1]
        offset = len(full) - span.start
    if not own or offset < 0 or span.length != len(own) or not full.startswith(own, offset):
        return None
    full = full.replace(b"T", b"U") if alignment.alphabet == "RNA" else full
    return Flanks(full[:offset], full[offset + len(own) :], span)


def flanks_of(alignment: Alignment, sequences: dict[str, bytes]) -> dict[int, Flanks]:
    flanks = {row: found for row in range(alignment.n_rows) if (found := _flanks(alignment, row, sequences))}
    if not flanks:
        raise EditError("No row matches a sequence of that file.")
    return flanks


def fillable_columns(alignment: Alignment, fills_ragged: bool) -> Mask:
    """Those in which most rows have a residue, so that inserts stay empty.

    With `fills_ragged`, a match column is judged only by the rows that reach it.
    """
    is_taken = ~alignment.is_gap[alignment.sequences.cells]
    counts = is_taken.sum(axis=0)
    is_full = 2 * counts >= alignment.n_rows
    if not fills_ragged:
        return np.asarray(is_full)
    has_begun = np.logical_or.accumulate(is_taken, axis=1)
    goes_on = np.logical_or.accumulate(is_taken[:, ::-1], axis=1)[:, ::-1]
    is_usual = (counts > 0) & (2 * counts >= (has_begun & goes_on).sum(axis=0))
    return np.asarray(is_full | (is_usual & match_columns(alignment)))


def fill_ends(
    alignment: Alignment, flanks: dict[int, Flanks], added: tuple[int, int] = (0, 0), most_gaps: int | None = None
) -> Steps:
    """Add columns at the ends, and fill them and each row's end gaps with its own residues.

    An end with more than `most_gaps` gaps to fill, not counting the added columns, is left as it is.
    """
    is_filled = np.pad(fillable_columns(alignment, fills_ragged=most_gaps is not None), added, constant_values=True)
    places = np.flatnonzero(is_filled)
    growths = {}
    for row, (before, after, _) in flanks.items():
        own = alignment.residue_columns(row) + added[0]
        sides = places[places < own[0]][::-1], places[places > own[-1]]
        leading, trailing = (
            gaps[: len(residues) if most_gaps is None or len(gaps) - n_added <= most_gaps else 0]
            for gaps, residues, n_added in zip(sides, (before, after), added, strict=True)
        )
        growths[row] = Growth(leading, trailing)
    return write_growths(alignment, flanks, growths, added)


def write_growths(
    alignment: Alignment, flanks: dict[int, Flanks], growths: dict[int, Growth], added: tuple[int, int]
) -> Steps:
    """The columns of `growths` count those that are `added` on the left and the right."""
    names = {}
    twins = []
    taken_names = set(alignment.names)
    for row, (leading, trailing) in growths.items():
        if len(leading) or len(trailing):
            span = flanks[row].span
            grown = Range(span.number(-len(leading)), span.end + len(trailing) * span.step)
            name = join_name(split_name(alignment.names[row])[0], grown)
            if name in taken_names:
                twins.append(alignment.names[row])
            else:
                names[row] = name
                taken_names.add(name)
    if twins:
        yield f"Not extended, as another row would have the same name: {some(twins)}."
    spelling = Spelling.of(alignment)
    if added[1]:
        yield insert_columns(alignment, alignment.n_columns, added[1])
    if added[0]:
        yield insert_columns(alignment, 0, added[0])
    yield from _extend_mask(alignment, added)
    rows = np.array(list(names), np.int64)
    cells = alignment.sequences.cells[rows]
    for line, row in zip(cells, names, strict=True):
        (before, after, _), (leading, trailing) = flanks[row], growths[row]
        line[leading] = spelling.letters[as_cells(before[::-1][: len(leading)])]
        line[trailing] = spelling.letters[as_cells(after[: len(trailing)])]
    yield overwrite(alignment, LineKind.SEQUENCES, rows, 0, cells)
    yield from rename_rows(alignment, names)
    if names:
        yield mark_stale(alignment)


def _extend_mask(alignment: Alignment, added: tuple[int, int]) -> Steps:
    """A Pfam SEED's mask only hides nested domains. Left as gaps, it would keep the new ends out of the HMM too."""
    if not any(added) or "RF" not in alignment.column_tracks.labels:
        return
    if not alignment.is_bare:
        yield f"RF takes what was added for inserts: {counted(sum(added), 'column')}."
        return
    mask = alignment.column_tracks.cells.copy()
    mask[0, : added[0]] = mask[0, alignment.n_columns - added[1] :] = ord("x")
    yield overwrite(alignment, LineKind.COLUMN_TRACKS, np.array([0]), 0, mask)


def extend_ends(
    alignment: Alignment, sequences: dict[str, bytes], left: int = 0, right: int = 0, most_gaps: int | None = None
) -> Steps:
    flanks = flanks_of(alignment, sequences)
    old_names = list(alignment.names)
    yield from fill_ends(alignment, flanks, (left, right), most_gaps)
    n_extended = sum(old != new for old, new in zip(old_names, alignment.names, strict=True))
    yield f"Extended {counted(n_extended, 'sequence')}; the new residues are not aligned."
    yield from remark_on_unmatched(alignment, flanks)


def remark_on_unmatched(alignment: Alignment, flanks: dict[int, Flanks]) -> Iterator[str]:
    if unmatched := [name for row, name in enumerate(alignment.names) if row not in flanks]:
        yield f"Not in the file, or different there: {some(unmatched)}."
