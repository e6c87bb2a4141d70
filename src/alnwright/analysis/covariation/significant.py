"""R-scape's pairs, tied to the columns of an alignment."""

from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from alnwright.base.errors import FormatError
from alnwright.base.wording import counted, some
from alnwright.formats.rscape import CovFile
from alnwright.model.alignment import Alignment
from alnwright.model.consensus_structure import structure_pairs
from alnwright.model.symbols import Floats, Indices


@dataclass(frozen=True, eq=False)
class PlacedPairs:
    ends: Indices
    """Shape (pairs, 2), in the present columns."""
    evalues: Floats
    powers: Floats


def check_columns(cov: CovFile, alignment: Alignment) -> None:
    """Raises FormatError if the file cannot be for this alignment."""
    for pair in cov.pairs:
        if pair.right >= alignment.n_columns:
            size = counted(alignment.n_columns, "column")
            cause = f"the file does not fit the alignment: it pairs column {pair.right + 1:,}, and there are {size}"
            raise FormatError(cov.path, pair.line, cause)


def misfit(cov: CovFile, alignment: Alignment) -> str | None:
    """A .cov file does not name its alignment, but marks the pairs of its structure, and those can be compared."""
    present = {(pair.left, pair.right) for pair in structure_pairs(alignment)}
    given = [(pair.left, pair.right) for pair in cov.pairs if pair.mark == "*"]
    missing = [f"{left + 1}:{right + 1}" for left, right in given if (left, right) not in present]
    if not missing:
        return None
    return (
        f"the structure lacks {len(missing):,} of the {counted(len(given), 'pair')} that the file marks as part of it"
        f" ({some(missing)}); the file is for another alignment, or columns or pairs have changed since"
    )


class SignificantPairs:
    """They go by the ids of their columns, and know which states of the sequences they hold for."""

    def __init__(self, cov: CovFile, alignment: Alignment) -> None:
        check_columns(cov, alignment)
        pairs = sorted((pair for pair in cov.pairs if pair.evalue <= cov.limit), key=lambda pair: pair.evalue)
        self.name = PurePath(cov.path).name
        self.limit = cov.limit
        self.misfit = misfit(cov, alignment)
        """As it was when they were loaded."""
        self._as_read = PlacedPairs(
            ends=np.array([(pair.left, pair.right) for pair in pairs], np.int64).reshape(-1, 2),
            evalues=np.array([pair.evalue for pair in pairs], np.float64),
            powers=np.array([pair.power for pair in pairs], np.float64),
        )
        self._ids = alignment.column_ids[self._as_read.ends]
        self._latest = alignment.column_ids, self._as_read
        self._revisions = {alignment.revision.sequences}

    def placed(self, alignment: Alignment) -> PlacedPairs:
        """The strongest first, and without those that have lost a column."""
        ids, placed = self._latest
        if ids is not alignment.column_ids:
            ids = alignment.column_ids
            column_of = {item: column for column, item in enumerate(ids.tolist())}
            ends = np.array([column_of.get(item, -1) for item in self._ids.ravel().tolist()], np.int64).reshape(-1, 2)
            is_whole = (ends >= 0).all(axis=1)
            placed = PlacedPairs(ends[is_whole], self._as_read.evalues[is_whole], self._as_read.powers[is_whole])
            self._latest = ids, placed
        return placed

    def n_lost(self, alignment: Alignment) -> int:
        return len(self._ids) - len(self.placed(alignment).ends)

    def are_outdated(self, alignment: Alignment) -> bool:
        return alignment.revision.sequences not in self._revisions

    def outlast(self, before: int, after: int) -> None:
        """The sequences have gone from one revision to another by an edit that moved no residue."""
        if before in self._revisions:
            self._revisions.add(after)
