"""Rows that have come, gone or changed."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import starmap

import numpy as np

from alnwright.analysis.comparing.difference import Difference, Kind, in_words, quoted
from alnwright.analysis.comparing.matching import Matching
from alnwright.analysis.comparing.restoring import Undoing, restore_residues, restore_row
from alnwright.analysis.comparing.row_pair import RowPair
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.progress import Progress, paced
from alnwright.base.wording import counted, some
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import delete_rows, rename_row, reorder_rows
from alnwright.model.ranges import join_name
from alnwright.model.symbols import Indices, as_cells, runs_of

_NO_COLUMNS = np.zeros(0, np.int64)


def rows_added_or_removed(matching: Matching) -> Iterator[Difference]:
    old, new = matching.old, matching.new
    for row in np.flatnonzero(matching.old_row == UNPLACED).tolist():
        columns = matching.new_residues.columns[matching.new_residues.span(row)].astype(np.int64)
        revert = partial(delete_rows, new, np.array([row]))
        text = f"added, with {counted(len(columns), 'residue')}"
        yield Difference(Kind.ADDED, new.names[row], text, revert, new.row_id(row), columns)
    latest_kept = np.maximum.accumulate(np.where(matching.new_row == UNPLACED, UNPLACED, np.arange(old.n_rows)))
    positions = (np.append(matching.new_row, UNPLACED)[latest_kept] + 1).tolist()
    for row in np.flatnonzero(matching.new_row == UNPLACED).tolist():
        nearest = new.row_id(min(positions[row], new.n_rows - 1)) if new.n_rows else None
        revert = partial(restore_row, matching, row, positions[row])
        yield Difference(Kind.REMOVED, old.names[row], "removed", revert, nearest, is_loss=True)


def row_order(matching: Matching) -> Iterator[Difference]:
    rows = matching.new_row[matching.kept_rows]
    if (np.diff(rows) > 0).all():
        return
    order = np.arange(matching.new.n_rows)
    order[np.sort(rows)] = rows
    displaced = np.delete(rows, _longest_rise(rows.tolist())).tolist()
    text = f"{counted(len(displaced), 'row')} in another place: {some(matching.new.names[row] for row in displaced)}"
    yield Difference(Kind.ORDER, None, text, lambda: [reorder_rows(order)], matching.new.row_id(displaced[0]))


def _longest_rise(values: list[int]) -> list[int]:
    """The positions of a longest rising subsequence."""
    tails: list[int] = []
    previous = []
    for position, value in enumerate(values):
        length = bisect_left(tails, value, key=values.__getitem__)
        previous.append(tails[length - 1] if length else UNPLACED)
        tails[length : length + 1] = [position]
    chain = tails[-1:]
    while previous[chain[-1]] != UNPLACED:
        chain.append(previous[chain[-1]])
    return chain


def changed_rows(matching: Matching, progress: Progress) -> Iterator[Difference]:
    """Trims, extensions and cuts are many at a time, and so are told from the arrays; a closer look is for the rest."""
    before, after = matching.old_residues, matching.new_residues
    kept = np.flatnonzero(matching.new_residue != UNPLACED)
    theirs = matching.new_residue[kept]
    is_changed = matching.new_column[before.columns[kept]] != after.columns[theirs]
    is_changed |= as_cells(before.letters)[kept] != as_cells(after.letters)[theirs]
    is_odd = np.zeros(matching.old.n_rows, np.bool_)
    is_odd[before.rows_of(kept[is_changed])] = True
    gone = np.flatnonzero(matching.new_residue == UNPLACED)
    is_odd[before.rows_of(gone[matching.new_column[before.columns[gone]] != UNPLACED])] = True
    bounds = np.searchsorted(kept, before.starts).tolist()
    rows = matching.kept_rows.tolist()
    for row, other in paced(zip(rows, matching.new_row[rows].tolist(), strict=True), len(rows), progress):
        own, new = before.span(row), after.span(other)
        first, stop = bounds[row], bounds[row + 1]
        n_kept = stop - first
        is_whole = n_kept == own.stop - own.start == new.stop - new.start
        if is_whole:
            lost = gained = (0, 0)
            has_changed_within = False
        elif n_kept:
            lost = int(kept[first]) - own.start, own.stop - 1 - int(kept[stop - 1])
            gained = int(theirs[first]) - new.start, new.stop - 1 - int(theirs[stop - 1])
            has_changed_within = (n_kept + sum(lost), n_kept + sum(gained)) != (
                own.stop - own.start,
                new.stop - new.start,
            )
        else:
            has_changed_within = own.stop > own.start and new.stop > new.start
            lost, gained = ((0, 0 if has_changed_within else each.stop - each.start) for each in (own, new))
        if matching.old.names[row] != matching.new.names[other]:
            yield from _renamed(matching, row, other, is_whole)
        if any(lost) or any(gained):
            yield from _ends(matching, row, other, lost, gained)
        n_cut = own.stop - own.start - n_kept - sum(lost)
        if has_changed_within and n_kept and not is_odd[row] and n_kept + sum(gained) == new.stop - new.start:
            text = f"lost {counted(n_cut, 'residue')} within, with the removed columns"
            yield _of_residues(Kind.RESIDUES, matching, row, text, partial(_lost_within, matching, row), is_loss=True)
        elif has_changed_within or is_odd[row]:
            yield from _within(RowPair.of(matching, row))


def _renamed(matching: Matching, row: int, other: int, is_whole: bool) -> Iterator[Difference]:
    """A range that follows the residues is no new name."""
    old_name, name = matching.old.names[row], matching.new.names[other]
    old_bare, (bare, span) = matching.old_residues.regions[row][0], matching.new_residues.regions[other]
    if is_whole or old_bare != bare:
        former = old_name if is_whole else join_name(old_bare, span) if span else old_bare
        revert = partial(rename_row, matching.new, other, former)
        yield Difference(Kind.RENAMED, old_name, f"renamed {name}", revert, matching.new.row_id(other))


def _of_residues(
    kind: Kind,
    matching: Matching,
    row: int,
    text: str,
    undoing: Callable[[], Undoing],
    columns: Indices = _NO_COLUMNS,
    is_loss: bool = False,
    is_at_end: bool = False,
) -> Difference:
    """`row` is the old one."""
    item = matching.new.row_id(int(matching.new_row[row]))
    revert = partial(_take_back, matching, undoing)
    return Difference(kind, matching.old.names[row], text, revert, item, columns, is_loss, is_at_end, undoing)


def _take_back(matching: Matching, undoing: Callable[[], Undoing]) -> Steps:
    return restore_residues(matching, [undoing()])


def _ends(
    matching: Matching, row: int, other: int, lost: tuple[int, int], gained: tuple[int, int]
) -> Iterator[Difference]:
    columns = matching.new_residues.columns[matching.new_residues.span(other)]
    span = matching.new_residues.regions[other][1]
    to = f" to {span.start}-{span.end}" if span and span != matching.old_residues.regions[row][1] else ""
    if any(lost):
        ends = [int(columns[end]) for end, count in zip((0, -1), lost, strict=True) if count and len(columns)]
        text, undoing = f"trimmed{to} by {_amounts(lost)}", partial(_at_ends, matching, row, are_lost=True)
        yield _of_residues(Kind.TRIMMED, matching, row, text, undoing, np.array(ends, np.int64), True, bool(lost[1]))
    if any(gained):
        new = np.concatenate([columns[: gained[0]], columns[len(columns) - gained[1] :]], dtype=np.int64)
        text, undoing = f"extended{to} by {_amounts(gained)}", partial(_at_ends, matching, row, are_lost=False)
        yield _of_residues(Kind.EXTENDED, matching, row, text, undoing, new)


@lru_cache(maxsize=4096)
def _amounts(counts: tuple[int, int]) -> str:
    sides = zip(counts, ("start", "end"), strict=True)
    return " and ".join(f"{counted(count, 'residue')} at the {side}" for count, side in sides if count)


def _at_ends(matching: Matching, row: int, are_lost: bool) -> Undoing:
    pair = RowPair.of(matching, row)
    return Undoing(pair, pair.is_at_end & (pair.was_there if are_lost else pair.is_there))


def _lost_within(matching: Matching, row: int) -> Undoing:
    pair = RowPair.of(matching, row)
    return Undoing(pair, ~pair.is_there & ~pair.is_at_end)


def _of_run(pair: RowPair, run: slice, are_letters: bool) -> Undoing:
    chosen = np.zeros(len(pair.is_kept), np.bool_)
    chosen[run] = True
    return Undoing(pair, chosen & ~pair.is_kept, chosen) if are_letters else Undoing(pair, chosen)


def _within(pair: RowPair) -> Iterator[Difference]:
    matching, row = pair.matching, pair.old_row
    for run in starmap(slice, runs_of(pair.is_replaced | (~pair.is_kept & ~pair.is_at_end))):
        was = quoted(pair.old_symbols[run][pair.was_there[run]].tobytes())
        now = quoted(pair.new_symbols[run][pair.is_there[run]].tobytes())
        columns = pair.new_columns[run][pair.is_there[run]]
        if now:
            text = f"{f'{was} to' if was else 'gained'} {now} in {in_words(columns)}"
        else:
            text = f"lost {was} from old {in_words(pair.old_columns[run])}"
            columns = np.array([min(matching.seam(int(pair.old_columns[run.start])), matching.new.n_columns - 1)])
        yield _of_residues(Kind.RESIDUES, matching, row, text, partial(_of_run, pair, run, True), columns, not now)
    for run in starmap(slice, runs_of(pair.has_moved)):
        columns = pair.new_columns[run]
        letters = quoted(pair.new_symbols[run].tobytes())
        how_far = _how_far(matching, pair.old_columns[run], columns)
        text = f"{letters} moved {how_far}to {in_words(np.arange(columns[0], columns[-1] + 1))}"
        yield _of_residues(Kind.MOVED, matching, row, text, partial(_of_run, pair, run, False), columns)


def _how_far(matching: Matching, old_columns: Indices, columns: Indices) -> str:
    """Empty unless all went alike."""
    origins = matching.new_column[old_columns]
    steps = columns - origins
    if (origins == UNPLACED).any() or (steps != steps[0]).any():
        return ""
    return f"{abs(steps[0])} {'left' if steps[0] < 0 else 'right'}, "
