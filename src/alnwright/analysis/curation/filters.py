"""Belvu's filters and a few more. Each says what it would remove and why; none changes the alignment."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import column_conservation
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import delete_rows
from alnwright.model.symbols import Floats, Indices, Mask

_STRUCTURE_REFERENCE = re.compile(r"PDBe?\s*;", re.IGNORECASE)


def _nothing() -> Indices:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Verdict:
    reason: Callable[[int], str]
    """For one of the rows, or of the columns."""
    rows: Indices = field(default_factory=_nothing)
    columns: Indices = field(default_factory=_nothing)

    def carry_out(
        self, alignment: Alignment, tidy: bool = False, progress: Progress = no_progress, adds_ranges: bool = False
    ) -> Steps:
        """With `tidy`, columns left empty go too."""

        def tidying() -> Steps:
            if tidy and len(empty := empty_columns(alignment)) < alignment.n_columns:
                yield from delete_columns(alignment, empty)

        cutting = delete_columns(alignment, self.columns, progress, adds_ranges)
        return chain(cutting, delete_rows(alignment, self.rows), tidying())


@dataclass(frozen=True, eq=False)
class Filters:
    alignment: Alignment
    protected: Mask | bool = False
    """Rows that no filter removes."""
    penalise_gaps: bool = False
    progress: Progress = no_progress
    order: Indices | None = None
    """All rows from the top, if they are shown in another order than the file's."""

    @property
    def _is_protected(self) -> Mask:
        return np.broadcast_to(self.protected, self.alignment.n_rows)

    def _removing(self, chosen: Mask, reason: Callable[[int], str]) -> Verdict:
        return Verdict(reason, np.flatnonzero(chosen & ~self._is_protected))

    def _spans(self) -> tuple[Indices, Indices]:
        present = [~self.alignment.is_gap[cells] for _, cells in self.alignment.sequences.chunks()]
        return np.concatenate([each.argmax(axis=1) for each in present]), -np.concatenate(
            [each[:, ::-1].argmax(axis=1) for each in present]
        )

    def redundant(self, percent: float) -> Verdict:
        """From the top, each remaining row removes those over `percent` identical whose span lies within its own."""
        packed, (firsts, lasts) = PackedRows.of(self.alignment, self.penalise_gaps), self._spans()
        n_rows, names, is_protected = self.alignment.n_rows, list(self.alignment.names), self._is_protected
        remover, identities, is_open = np.full(n_rows, -1), np.zeros(n_rows), ~is_protected
        firsts, lasts = firsts.astype(np.int32), lasts.astype(np.int32)
        has_had_turn = np.zeros(n_rows, np.bool_)
        for turn, row in enumerate(range(n_rows) if self.order is None else self.order.tolist()):
            if remover[row] >= 0:
                continue
            self.progress(1 - (1 - turn / n_rows) ** 2)
            is_inside = is_open & (firsts >= firsts[row]) & (lasts <= lasts[row])
            # A row above with the same span has had its turn, and would have removed this one if they were alike.
            if not is_protected[row]:
                is_inside &= ~has_had_turn | (firsts > firsts[row]) | (lasts < lasts[row])
            has_had_turn[row] = True
            is_inside[row] = False
            candidates = np.flatnonzero(is_inside)
            candidates = candidates[packed.may_exceed(row, candidates, percent)]
            if len(candidates):
                found = packed.identities(row, candidates)
                removed = candidates[found > percent]
                remover[removed], identities[removed], is_open[removed] = row, found[found > percent], False
        return self._removing(remover >= 0, lambda row: f"{identities[row]:.1f}% identical to {names[remover[row]]}")

    def partial(self) -> Verdict:
        ends = self.alignment.is_gap[self.alignment.sequences.cells[:, [0, -1]]]
        words = ("", "no residue in the first column", "no residue in the last column", "no residue at either end")
        return self._removing(np.asarray(ends.any(axis=1)), lambda row: words[ends[row] @ [1, 2]])

    def gappy_rows(self, percent: float) -> Verdict:
        gaps = 100.0 * self.alignment.sequences.count(self.alignment.is_gap) / self.alignment.n_columns
        return self._removing(gaps >= percent, lambda row: f"{gaps[row]:.1f}% gaps")

    def outliers(self, percent: float) -> Verdict:
        """Rows with no other as much as `percent` identical. Removing one such row cannot make another one."""
        packed, n_rows = PackedRows.of(self.alignment, self.penalise_gaps), self.alignment.n_rows
        best = np.zeros(n_rows)
        for row in range(n_rows):
            self.progress(row / n_rows)
            if best[row] < percent:
                found = packed.identities(row)
                found[row] = 0
                best = np.maximum(best, found)
                best[row] = found.max()
        return self._removing(
            (best < percent) & (n_rows > 1), lambda row: f"at most {best[row]:.1f}% identical to any other"
        )

    def low_scores(self, scores: Floats, least: float) -> Verdict:
        return self._removing(scores < least, lambda row: f"score {scores[row]:g}")

    def beyond(self, count: int) -> Verdict:
        """Keep `count` rows that are far apart: the protected or the longest, then always the least like those."""
        packed, names = PackedRows.of(self.alignment), list(self.alignment.names)
        is_kept, likeness, nearest = (
            np.zeros(len(names), np.bool_),
            np.zeros(len(names)),
            np.zeros(len(names), np.int64),
        )
        first = np.flatnonzero(self._is_protected).tolist() or [int(packed.lengths.argmax())]
        for number in range(min(max(count, len(first)), len(names))):
            self.progress(number / max(count, len(first)))
            row = first[number] if number < len(first) else int(np.where(is_kept, np.inf, likeness).argmin())
            # Over the row's own length, so that a fragment is as like a kept row as its residues are.
            found = np.where(packed.lengths > 0, 100.0 * packed.matches(row)[0] / np.maximum(packed.lengths, 1), 100)
            is_kept[row], nearest[found > likeness], likeness = True, row, np.maximum(likeness, found)
        return self._removing(~is_kept, lambda row: f"{likeness[row]:.0f}% like {names[nearest[row]]}, which stays")

    def gappy_columns(self, percent: float) -> Verdict:
        is_gap = self.alignment.is_gap
        counts = np.sum([is_gap[cells].sum(axis=0) for _, cells in self.alignment.sequences.chunks()], axis=0)
        gaps = 100.0 * counts / self.alignment.n_rows
        return Verdict(lambda column: f"{gaps[column]:.1f}% gaps", columns=np.flatnonzero(gaps >= percent))

    def conserved_between(self, lower: float, upper: float, ignore_gaps: bool = False) -> Verdict:
        values = column_conservation(ColumnCounts.of(self.alignment.sequences), self.alignment.alphabet, ignore_gaps)
        chosen = np.flatnonzero((lower < values) & (values <= upper))
        return Verdict(lambda column: f"conservation {values[column]:.2f}", columns=chosen)


def has_structure(alignment: Alignment) -> Mask:
    """Rows with a DR line to the PDB, a PIR structure header, or an SS track of their own."""
    tracks = alignment.residue_tracks
    annotated = {
        owner
        for owner, tag in zip(tracks.owners.tolist(), tracks.labels, strict=True)
        if tag == "SS" or tag.endswith("_SS")
    }

    def is_known(row: int, item: int) -> bool:
        header, notes = alignment.pir_header(row), alignment.notes_of(item)
        is_cited = any(note.tag == "DR" and _STRUCTURE_REFERENCE.match(note.text) for note in notes)
        return item in annotated or is_cited or bool(header and header.is_structure)

    return np.array([is_known(row, item) for row, item in enumerate(alignment.sequences.ids.tolist())], np.bool_)
