"""What became of an alignment between two versions."""

from dataclasses import dataclass
from itertools import chain, groupby
from operator import attrgetter

import numpy as np

from alnwright.analysis.aligning.rna import canonical_share
from alnwright.analysis.comparing import (
    column_differences,
    note_differences,
    pair_differences,
    row_differences,
    track_differences,
)
from alnwright.analysis.comparing.columns import Votes
from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.analysis.comparing.matching import Matching, match
from alnwright.analysis.comparing.restoring import Undoing, restore_residues
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Steps
from alnwright.model.revision import Revision
from alnwright.model.symbols import Indices

_OF_ROWS = (Kind.ADDED, Kind.REMOVED, Kind.RENAMED, Kind.TRIMMED, Kind.EXTENDED)


@dataclass(frozen=True, eq=False)
class Comparison:
    matching: Matching
    differences: list[Difference]
    """By kind, and then as they come in the alignment."""
    revision: Revision
    """That of the new version."""
    column_ids: Indices
    """Likewise, so that what is marked can stay with its columns until the next comparison."""
    pairs_kept: float | None
    """Of the pairs of residues that shared a column, and that both versions have, the share that still do."""
    canonical: tuple[float | None, float | None]
    """The share of an RNA's base pairs that are GC, AU or GU, before and after."""

    story: str
    """Such as '3 rows removed, 12 residues moved in 2 rows'."""

    @property
    def measures(self) -> list[str]:
        sentences = []
        if self.pairs_kept is not None:
            # Rounding must not make a change look like none.
            share = "100" if self.pairs_kept == 1 else f"{min(100 * self.pairs_kept, 99.9):.1f}"
            sentences.append(f"Aligned residue pairs kept: {share}%.")
        if self.canonical != (None, None):
            before, after = ("none" if share is None else f"{share:.1%}" for share in self.canonical)
            sentences.append(f"Canonical pairs: {before} before, {after} after.")
        return sentences

    def revert_together(self, differences: list[Difference]) -> Steps:
        """Those that are of rows' residues."""
        by_row: dict[int, Undoing] = {}
        for undoing in (each.undoing() for each in differences if each.undoing):
            by_row[undoing.pair.old_row] = undoing.joined(by_row.get(undoing.pair.old_row, undoing))
        widened = yield from restore_residues(self.matching, list(by_row.values()))
        returned = np.flatnonzero((self.matching.new_column < 0) & (widened.of_old >= 0))
        yield from pair_differences.restore_pairs_in(self.matching, set(returned.tolist()), widened)


def compare(old: Alignment, new: Alignment, progress: Progress = no_progress) -> Comparison:
    """Case, gap symbols and the layout of the file make no difference."""
    revision, column_ids = new.revision, new.column_ids
    matching = match(old, new, progress)
    found = chain(
        row_differences.rows_added_or_removed(matching),
        row_differences.row_order(matching),
        row_differences.changed_rows(matching, progress),
        column_differences.columns_added_or_removed(matching),
        track_differences.column_tracks(matching),
        track_differences.residue_tracks(matching, progress),
        note_differences.notes(matching, progress),
    )
    ranks = {kind: rank for rank, kind in enumerate(Kind)}
    differences = sorted(found, key=lambda each: ranks[each.kind])
    canonical = canonical_share(old), canonical_share(new)
    phrases = (_phrase(matching, kind, list(own)) for kind, own in groupby(differences, attrgetter("kind")))
    story = ", ".join(phrases) or "no changes"
    return Comparison(matching, differences, revision, column_ids, _pairs_kept(matching.votes), canonical, story)


def _phrase(matching: Matching, kind: Kind, own: list[Difference]) -> str:
    def both(noun: str, counts: dict[str, int]) -> str:
        return ", ".join(f"{counted(count, noun)} {verb}" for verb, count in counts.items() if count)

    if kind in _OF_ROWS:
        return f"{counted(len(own), 'row')} {kind}"
    if kind is Kind.COLUMNS:
        n_removed, n_added = (int(np.sum(each < 0)) for each in (matching.new_column, matching.old_column))
        return both("column", {"removed": n_removed, "added": n_added})
    if kind is Kind.PAIRS:
        n_lost, n_gained = pair_differences.count_changed_pairs(matching)
        return both("base pair", {"lost": n_lost, "gained": n_gained})
    n_lines = len({each.item for each in own})
    return {
        Kind.ORDER: "rows reordered",
        Kind.RESIDUES: f"residues changed in {counted(n_lines, 'row')}",
        Kind.MOVED: f"{counted(sum(len(each.columns) for each in own), 'residue')} moved in {counted(n_lines, 'row')}",
        Kind.TRACK: counted(len(own), "track edit"),
        Kind.NOTE: f"{counted(len(own), 'note')} changed",
    }[kind]


def _pairs_kept(votes: Votes) -> float | None:
    before = np.bincount(votes.old, votes.counts)
    n_before, n_kept = float(np.sum(before * (before - 1))), float(np.sum(votes.counts * (votes.counts - 1.0)))
    return n_kept / n_before if n_before else None
