"""Laying rows out as a seed needs them: between the ends that it has, in its own spelling, and with no new markup."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.profiles.fitting import Wish, fit_row
from alnwright.analysis.profiles.paths import Entry, Path
from alnwright.analysis.profiles.placements import RowPlacement
from alnwright.analysis.profiles.profile import is_rfam_family, is_structural_rna
from alnwright.analysis.profiles.realigning import add_empty_rows
from alnwright.analysis.profiles.searching import subsequence
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted, some
from alnwright.formats.format import Format
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.consensus import derive
from alnwright.model.edit.filling import gaps_for
from alnwright.model.edit.moves import Moves, move_residues, paired_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.spelling import Spelling
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.edit.upkeep import is_kept_to_convention
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import TRACK_GAP, Cells, Floats, Indices, codes

RAGGED_END = 15
"""Pfam counts a row with more end gaps as a fragment."""
_COST_BESIDE_UNTOUCHED_ROWS = 12.0
"""To spare the other rows a change, at most so many surely placed residues give up their match columns."""
_COST_WHEN_ALL_MOVE = 2.0
_SURENESS = np.full(256, 0.05)
_SURENESS[codes("123456789*")] = np.arange(1, 11) / 10


def is_seed(alignment: Alignment, format: Format) -> bool:
    """The SEED of a family's folder, bare rows in Pfam's format for them, or what looks like a seed of Rfam."""
    is_bare_mul = format.is_stockholm_text and format.may_lack_notes and alignment.is_bare
    return alignment.database is not None or is_bare_mul or _is_like_rfam_seed(alignment)


def _is_like_rfam_seed(alignment: Alignment) -> bool:
    """What cmalign and cmsearch write has PP."""
    if not is_structural_rna(alignment) or "PP" in alignment.residue_tracks.labels:
        return False
    return is_rfam_family(alignment) or "RF" in alignment.column_tracks.labels


@dataclass(frozen=True, eq=False)
class SeedFit:
    """Worked out away from the window; valid until the alignment is edited."""

    moves: Moves
    confidence: list[Cells]
    """PP symbols, with 0 for a residue that does not stand where the profile has it."""
    n_displaced: int
    """The residues that gave up their match columns."""
    entries: list[Entry] = field(default_factory=list)
    """The rows to add."""
    remarks: list[str] = field(default_factory=list)


def residue_counts(alignment: Alignment) -> Indices:
    is_gap = alignment.is_gap
    return np.asarray(np.sum([(~is_gap[cells]).sum(axis=0) for _, cells in alignment.sequences.chunks()], axis=0))


def _wish(placement: RowPlacement, path: Path, reaches: tuple[bool, bool], old: Indices | None = None) -> Wish:
    columns = np.where(path.is_match, np.append(placement.columns, UNPLACED)[path.states], UNPLACED)
    return Wish(columns, _SURENESS[path.confidence], reaches, old)


def _fit(
    alignment: Alignment, rows: Indices, paths: list[Path], wishes: list[Wish], cost: float, progress: Progress
) -> SeedFit:
    """One row after another, so that the columns added for one serve the next."""
    counts = residue_counts(alignment)
    # A column is known by a key, since its place changes: the present ones by their number, and new ones from there on.
    keys = np.arange(alignment.n_columns)
    place_of = keys
    keyed = []
    for number, wish in enumerate(wishes):
        progress(number / len(wishes))
        old = None if wish.old is None else place_of[wish.old]
        if old is not None:
            counts[old] -= 1
        wanted = np.where(wish.columns == UNPLACED, UNPLACED, place_of[wish.columns])
        fit = fit_row(wish._replace(columns=wanted, old=old), counts / alignment.n_rows, cost)
        if len(fit.added):
            keys = np.insert(keys, fit.added, len(keys) + np.arange(len(fit.added)))
            counts = np.insert(counts, fit.added, 0)
            place_of = np.argsort(keys)
        counts[fit.places] += 1
        keyed.append(keys[fit.places])
    new_places = np.flatnonzero(keys >= alignment.n_columns)
    moves = Moves(rows, [place_of[each] for each in keyed], new_places - np.arange(len(new_places)))
    displaced = [(wish.columns != UNPLACED) & (wish.columns != own) for wish, own in zip(wishes, keyed, strict=True)]
    confidence = [
        np.where(own, np.uint8(ord("0")), path.confidence) for path, own in zip(paths, displaced, strict=True)
    ]
    return SeedFit(moves, confidence, sum(int(each.sum()) for each in displaced))


def fit_rows(alignment: Alignment, placement: RowPlacement, progress: Progress = no_progress) -> SeedFit:
    wishes = []
    for row, path in zip(placement.rows.tolist(), placement.paths, strict=True):
        old = alignment.taken_columns(row)
        wishes.append(_wish(placement, path, (old[0] == 0, old[-1] == alignment.n_columns - 1), old))
    cost = _COST_WHEN_ALL_MOVE if len(wishes) == alignment.n_rows else _COST_BESIDE_UNTOUCHED_ROWS
    return _fit(alignment, placement.rows, placement.paths, wishes, cost, progress)


def _kept_flank(n_residues: int, occupancy: Floats) -> tuple[int, bool]:
    """How many residues to keep beyond the outermost match, and whether they reach the end, given the columns there."""
    n_open = int(np.count_nonzero(occupancy >= 0.5))
    if n_residues <= min(len(occupancy), n_open + RAGGED_END):
        n_kept = n_residues
    elif n_open <= RAGGED_END or n_residues <= n_open + RAGGED_END:
        n_kept = n_open
    else:
        n_kept = 0  # A fragment of the domain, beside something else.
    return n_kept, bool(0 < n_open <= n_kept and occupancy[-1] >= 0.5)


def fit_new_rows(
    alignment: Alignment, entries: Sequence[Entry], placement: RowPlacement, progress: Progress = no_progress
) -> SeedFit:
    """What would stick out beyond the alignment's ends is cut off, and the name says what is left."""
    occupancy = residue_counts(alignment) / alignment.n_rows
    has_ranges = all(split_name(name)[1] for name in alignment.names)
    names = set(alignment.names)
    kept, paths, wishes = [], [], []
    cut, known, unmatched = [], [], []
    for entry, path in zip(entries, placement.paths, strict=True):
        columns = _wish(placement, path, (False, False)).columns
        matched = np.flatnonzero(columns != UNPLACED)
        if not len(matched):
            unmatched.append(entry.name)
            continue
        first, last = int(matched[0]), int(matched[-1])
        n_before, reaches_first = _kept_flank(first, occupancy[: columns[first]][::-1])
        n_after, reaches_last = _kept_flank(len(columns) - 1 - last, occupancy[columns[last] + 1 :])
        span = Range(first + 1 - n_before, last + 1 + n_after)
        is_cut = span.length < len(columns)
        part = subsequence(entry, span) if is_cut or (has_ranges and not split_name(entry.name)[1]) else entry
        if entry.name in names or part.name in names:
            known.append(entry.name)
            continue
        if is_cut:
            cut.append(part.name)
        names.add(part.name)
        kept.append(part)
        paths.append(path.part(slice(span.start - 1, span.end)))
        wishes.append(_wish(placement, paths[-1], (reaches_first, reaches_last)))
    reports = {
        "Cut to the alignment's ends": cut,
        "Already there, and not added": known,
        "Matched nowhere, and not added": unmatched,
    }
    rows = alignment.n_rows + np.arange(len(kept))
    fit = _fit(alignment, rows, paths, wishes, _COST_BESIDE_UNTOUCHED_ROWS, progress)
    return replace(fit, entries=kept, remarks=[f"{text}: {some(own)}." for text, own in reports.items() if own])


def lay_out_seed(alignment: Alignment, fit: SeedFit) -> Steps:
    yield from fit.remarks
    moves = fit.moves
    if not len(moves.rows):
        return
    is_bare = alignment.is_bare
    has_untouched_rows = bool(fit.entries) or len(moves.rows) < alignment.n_rows
    spelling = Spelling.of(alignment)
    allows_empty_pairs = alignment.database is None and not is_kept_to_convention(alignment)
    empty_before = np.zeros(0, np.int64) if is_bare else alignment.column_ids[empty_columns(alignment)]
    all_have_confidence = alignment.residue_tracks.labels.count("PP") >= alignment.n_rows
    if fit.entries:
        is_described = any(
            note.tag == "DE" for row in alignment.sequences.ids.tolist() for note in alignment.notes_of(row)
        )
        yield from add_empty_rows(alignment, fit.entries, gaps_for(alignment, slice(None)), is_described)
    yield from move_residues(alignment, moves, spelling, [entry.symbols for entry in fit.entries] or None)
    yield from _renew_confidence(alignment, fit, all_have_confidence)
    spared = paired_columns(alignment) if allows_empty_pairs else []
    spare = np.setdiff1d(empty_columns(alignment), spared).astype(np.int64)
    spare = spare[~np.isin(alignment.column_ids[spare], empty_before)]
    yield from delete_columns(alignment, spare)
    if has_untouched_rows and fit.n_displaced:
        yield f"Placed {counted(fit.n_displaced, 'residue')} off the profile's path, to fit the columns."
    if has_untouched_rows and len(moves.added):
        yield f"Added {counted(len(moves.added), 'column')}, as no gaps nearby could hold the insert."
    if has_untouched_rows and len(spare):
        yield f"Removed {counted(len(spare), 'empty column')}."


def _renew_confidence(alignment: Alignment, fit: SeedFit, is_for_all: bool) -> Steps:
    """Only the PP tracks that there are, and those of new rows if every other row has one."""
    tracks = alignment.residue_tracks
    owners = tracks.owners[np.array([label == "PP" for label in tracks.labels], np.bool_)]
    lines = np.flatnonzero(np.isin(alignment.sequences.ids[fit.moves.rows], owners) | is_for_all)
    if not len(lines):
        return
    cells = np.full((len(lines), alignment.n_columns), TRACK_GAP, np.uint8)
    for own, line in zip(cells, lines.tolist(), strict=True):
        own[fit.moves.places[line]] = fit.confidence[line]
    yield from set_residue_tracks(alignment, "PP", fit.moves.rows[lines], cells)
    if "PP_cons" in alignment.column_tracks.labels:
        yield from derive(alignment, "PP_cons")
