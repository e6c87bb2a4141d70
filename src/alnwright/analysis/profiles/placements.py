"""Where a profile puts the residues of rows.

What lays the rows out (`realigning`, `seeds`) knows only a `RowPlacement`, and so serves any model that can make one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alnwright.analysis.pairwise import UNPLACED, best_places
from alnwright.analysis.profiles.paths import Entry, Path
from alnwright.analysis.profiles.profile import Profile, symbols_of
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, Indices

_MOST_VOTERS = 200


@dataclass(frozen=True, eq=False)
class RowPlacement:
    """Worked out away from the window; valid until the alignment is edited."""

    columns: Indices
    """For each match state its column, or UNPLACED if it needs a new one."""
    rows: Indices
    paths: list[Path]
    remark: str = ""
    """That of the profile."""
    is_local: bool = False
    """Likewise."""

    def moved(self, alignment: Alignment) -> list[Indices]:
        """For each row, which of its residues change their match column, or enter or leave one."""
        is_match = np.isin(np.arange(alignment.n_columns), self.columns)
        columns = np.append(self.columns, UNPLACED)
        found = []
        for row, path in zip(self.rows.tolist(), self.paths, strict=True):
            old = alignment.taken_columns(row)
            new = columns[path.states]
            found.append(np.flatnonzero(np.where(path.is_match, old != new, is_match[old])))
        return found


def _match_columns(profile: Profile, alignment: Alignment, progress: Progress) -> Indices:
    """For a profile from a file: the columns in which most rows have the residues that it matches."""
    if profile.columns is not None:
        return profile.columns
    n_states = profile.n_states
    marked = alignment.marked_columns("RF")
    if marked is not None and marked.sum() == n_states:
        return np.flatnonzero(marked)
    sample = range(0, alignment.n_rows, 1 + alignment.n_rows // _MOST_VOTERS)
    voters = [row for row in sample if len(alignment.taken_columns(row))]
    votes = np.zeros((n_states, alignment.n_columns), np.int64)
    paths = profile.paths([symbols_of(alignment, row) for row in voters], progress)
    for row, path in zip(voters, paths, strict=True):
        votes[path.states[path.is_match], alignment.taken_columns(row)[path.is_match]] += 1
    return best_places(np.arange(n_states), 4 * votes + 1, gap_costs=(0, 0))


def place_rows(profile: Profile, alignment: Alignment, rows: Indices, progress: Progress = no_progress) -> RowPlacement:
    profile.check_suits(alignment.alphabet)
    sequences = {row: symbols_of(alignment, row) for row in rows.tolist()}
    sequences = {row: symbols for row, symbols in sequences.items() if len(symbols)}
    if not sequences:
        raise EditError("There are no residues to align.")
    if any(ord(CHAIN_BREAK) in symbols.tobytes() for symbols in sequences.values()):
        raise EditError("A profile knows nothing of chain breaks; align each chain in a file of its own.")
    return RowPlacement(
        columns=_match_columns(profile, alignment, progress),
        rows=np.array(list(sequences)),
        paths=profile.paths(list(sequences.values()), progress),
        remark=profile.remark,
        is_local=profile.is_local,
    )


def place_new_rows(
    profile: Profile, alignment: Alignment, entries: Sequence[Entry], progress: Progress = no_progress
) -> RowPlacement:
    profile.check_suits(alignment.alphabet)
    paths = profile.paths([entry.symbols for entry in entries], progress)
    rows = alignment.n_rows + np.arange(len(entries))
    return RowPlacement(_match_columns(profile, alignment, progress), rows, paths, profile.remark, profile.is_local)
