"""Base pairs that a column track has gained or lost, a helix at a time."""

from collections.abc import Container, Iterator
from functools import partial

import numpy as np

from alnwright.analysis.comparing.difference import Difference, Kind, in_words, spans
from alnwright.analysis.comparing.matching import Matching
from alnwright.analysis.comparing.restoring import Widened, common_column_tracks, write_line
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL, track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss, write_pairs
from alnwright.model.edit.primitives import Steps
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices

Pair = tuple[int, int]
_WIDEST_BULGE = 4


def holds_pairs(matching: Matching, position: int) -> bool:
    return track_kind_for(matching.old.column_tracks.labels[position], matching.old.alphabet).paired


def _pairs_of(cells: Cells) -> list[Pair]:
    partners = parse_wuss(cells.tobytes()).partners.tolist()
    return [(left, right) for left, right in enumerate(partners) if right > left]


def _moved(pairs: list[Pair], columns: Indices) -> list[Pair]:
    return [(int(columns[left]), int(columns[right])) for left, right in pairs]


def _helices(pairs: list[Pair]) -> list[list[Pair]]:
    helices: list[list[Pair]] = []
    for left, right in pairs:
        outer = helices[-1][-1] if helices else None
        if outer and left - outer[0] <= _WIDEST_BULGE and 0 < outer[1] - right <= _WIDEST_BULGE:
            helices[-1].append((left, right))
        else:
            helices.append([(left, right)])
    return helices


def _sides(pairs: list[Pair]) -> str:
    lefts, rights = zip(*pairs, strict=True)
    return f"{in_words(np.sort(lefts))} paired with {spans(sorted(rights))}"


def changed_pairs(matching: Matching, position: int, other: int) -> Iterator[Difference]:
    """Of one track, by its old and its new position."""
    tracks = matching.new.column_tracks
    tag, item = tracks.labels[other], int(tracks.ids[other])
    before, after = _pairs_of(matching.old.column_tracks.cells[position]), _pairs_of(tracks.cells[other])
    expected = _moved(before, matching.new_column)
    present, former = set(after), set(expected)
    lost = [pair for pair, now in zip(before, expected, strict=True) if now not in present]
    cut = [pair for pair in lost if UNPLACED in matching.new_column[list(pair)]]
    for helix in _helices(cut):
        text = f"{tag} lost {counted(len(helix), 'base pair')} with removed columns: old {_sides(helix)}"
        partners = np.setdiff1d(matching.new_column[np.ravel(helix)], [UNPLACED])
        yield Difference(Kind.PAIRS, None, text, _refuse, item, partners, is_loss=True)
    for helix in _helices(sorted(set(lost) - set(cut))):
        now = _moved(helix, matching.new_column)
        revert = partial(_restore, matching, position, other, helix, [])
        text = f"{tag} lost {counted(len(helix), 'base pair')}: {_sides(now)}"
        yield Difference(Kind.PAIRS, None, text, revert, item, np.unique(now), is_loss=True)
    for helix in _helices([pair for pair in after if pair not in former]):
        revert = partial(_restore, matching, position, other, [], helix)
        text = f"{tag} gained {counted(len(helix), 'base pair')}: {_sides(helix)}"
        yield Difference(Kind.PAIRS, None, text, revert, item, np.unique(helix))


def _refuse() -> Steps:
    raise EditError("These pairs went with their columns. Revert the removal of the columns first: they come back too.")


def _restore(matching: Matching, position: int, other: int, lost: list[Pair], gained: list[Pair]) -> Steps:
    as_they_are = Widened(matching.new_column, np.arange(matching.new.n_columns))
    return _rewrite(matching, position, other, as_they_are, lost, gained)


def count_changed_pairs(matching: Matching) -> tuple[int, int]:
    """How many were lost and gained, in all column tracks."""
    n_lost = n_gained = 0
    for position, other in common_column_tracks(matching).items():
        if holds_pairs(matching, position):
            before = _moved(_pairs_of(matching.old.column_tracks.cells[position]), matching.new_column)
            after = _pairs_of(matching.new.column_tracks.cells[other])
            n_kept = len(set(before) & set(after))
            n_lost += len(before) - n_kept
            n_gained += len(after) - n_kept
    return n_lost, n_gained


def restore_pairs_in(matching: Matching, old_columns: Container[int], widened: Widened) -> Steps:
    """Those with a side in columns that have just come back."""
    for position, other in common_column_tracks(matching).items():
        if holds_pairs(matching, position):
            pairs = _pairs_of(matching.old.column_tracks.cells[position])
            own = [pair for pair in pairs if pair[0] in old_columns or pair[1] in old_columns]
            if lost := [pair for pair in own if UNPLACED not in widened.of_old[list(pair)]]:
                yield from _rewrite(matching, position, other, widened, lost, [])


def _rewrite(
    matching: Matching, position: int, other: int, widened: Widened, lost: list[Pair], gained: list[Pair]
) -> Steps:
    """`lost` is in old columns, and `gained` in the present ones."""
    old = matching.old.column_tracks.cells[position]
    line = matching.new.column_tracks.cells[other].copy()
    line[line == PAD] = TRACK_GAP
    wanted = _moved(lost, widened.of_old)
    columns = np.array(wanted + gained, np.int64).ravel()
    partners = parse_wuss(line.tobytes()).partners[columns]
    line[np.r_[columns, partners[partners != UNPAIRED]]] = TRACK_GAP
    line = write_pairs(line, wanted)
    # The old track's own symbols serve, if they now say the same.
    as_before = np.where(IS_PAIR_SYMBOL[line], np.uint8(TRACK_GAP), line)
    present = np.flatnonzero(widened.of_old != UNPLACED)
    as_before[widened.of_old[present]] = old[present]
    if _pairs_of(as_before) == _pairs_of(line) and len(present) == len(old):
        line = as_before
    yield write_line(matching.new, LineKind.COLUMN_TRACKS, other, line)
