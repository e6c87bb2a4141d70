"""Which sequences and tracks are shown, and in what order."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.match_columns import match_columns
from alnwright.model.symbols import IS_GAP, Indices, Mask, with_rest
from alnwright.viewing.shown_lines import ShownLines

_ABOVE = ("SS", "RF", "MM")


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The user's choices of what is hidden, collapsed, sorted and pinned, by id. It never affects the file."""

    collapsed: frozenset[int] = frozenset()
    """Per-residue tracks that are not shown."""
    above: Mapping[int, bool] = field(default_factory=dict)
    """The column tracks that the user has moved."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    hides_inserts: bool = False
    order: Indices | None = None
    """The ids of the rows as they are shown, if that is not as in the file."""
    measured: frozenset[str] = frozenset({"SS", "SA"})
    """The tags of the lines that are shown under a row whose structure is found."""
    shows_old_rows: bool = False
    """During a review, under each row that has changed."""

    @classmethod
    def initial(cls, alignment: Alignment) -> "Arrangement":
        """Empty tracks start collapsed."""
        tracks = alignment.residue_tracks
        # Most tracks show that they are not empty within a few of the columns that the first one fills.
        filled = np.flatnonzero(~IS_GAP[tracks.cells[:1]].all(axis=0))
        columns = filled if len(filled) else np.arange(alignment.n_columns)
        doubtful = np.flatnonzero(IS_GAP[tracks.cells[:, columns[:: max(1, len(columns) // 4)]]].all(axis=1))
        empty = [position for position in doubtful.tolist() if IS_GAP[tracks.cells[position]].all()]
        return cls(frozenset(tracks.ids[empty].tolist()))

    @classmethod
    def for_window(cls, alignment: Alignment) -> "Arrangement":
        """So do PP tracks when most rows have one, as they would halve the rows on screen."""
        tracks = alignment.residue_tracks
        initial = cls.initial(alignment)
        if 2 * tracks.labels.count("PP") <= alignment.n_rows:
            return initial
        items = [item for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True) if tag == "PP"]
        return initial.with_collapsed(items, are_collapsed=True)

    def with_collapsed(self, items: Collection[int], are_collapsed: bool) -> "Arrangement":
        return replace(self, collapsed=self.collapsed.union(items) if are_collapsed else self.collapsed - set(items))

    def with_all_columns(self) -> "Arrangement":
        return replace(self, hidden_columns=frozenset(), hides_inserts=False)

    def is_above(self, alignment: Alignment, position: int) -> bool:
        tracks = alignment.column_tracks
        return self.above.get(int(tracks.ids[position]), tracks.labels[position].startswith(_ABOVE))

    def pinned(self, alignment: Alignment, above: bool) -> ShownLines:
        chosen = [index for index in range(len(alignment.column_tracks)) if self.is_above(alignment, index) == above]
        return ShownLines(np.full(len(chosen), LineKind.COLUMN_TRACKS, np.int64), np.array(chosen, np.int64))

    def rows(self, alignment: Alignment) -> Indices:
        """All rows in the order shown. Those added since the sort come last."""
        if self.order is None:
            return np.arange(alignment.n_rows)
        ordered = alignment.sequences.indices_of(self.order)
        return with_rest(ordered[ordered >= 0], alignment.n_rows)

    def grid(self, alignment: Alignment) -> ShownLines:
        """Each sequence, with those of its tracks that are not collapsed under it."""
        tracks = alignment.residue_tracks
        shown = np.flatnonzero(~_among(tracks.ids, self.collapsed) & ~_among(tracks.owners, self.hidden_rows))
        every = self.rows(alignment)
        rows = every[~_among(alignment.sequences.ids[every], self.hidden_rows)] if self.hidden_rows else every
        if not len(shown):
            return ShownLines(np.full(len(rows), LineKind.SEQUENCES), rows)
        owners = alignment.sequences.indices_of(tracks.owners[shown])
        ranks = np.empty(alignment.n_rows, np.int64)
        ranks[every] = np.arange(len(every))
        order = np.argsort(ranks[np.concatenate([rows, owners])], kind="stable")
        line_kinds = np.repeat([LineKind.SEQUENCES, LineKind.RESIDUE_TRACKS], [len(rows), len(shown)])
        return ShownLines(line_kinds[order], np.concatenate([rows, shown])[order])

    def track_counts(self, alignment: Alignment) -> tuple[Indices, Indices]:
        """For each sequence, how many tracks it has and how many of them are collapsed."""
        owners = alignment.sequences.indices_of(alignment.residue_tracks.owners)
        collapsed = owners[_among(alignment.residue_tracks.ids, self.collapsed)]
        return np.bincount(owners, minlength=alignment.n_rows), np.bincount(collapsed, minlength=alignment.n_rows)

    def columns(self, alignment: Alignment) -> Indices:
        """Those that are shown; all of them, if all would be hidden."""
        is_shown = ~_among(alignment.column_ids, self.hidden_columns)
        if self.hides_inserts:
            is_shown &= match_columns(alignment)
        return np.flatnonzero(is_shown) if is_shown.any() else np.arange(len(is_shown))


def _among(ids: Indices, chosen: frozenset[int]) -> Mask:
    if not chosen:
        return np.zeros(len(ids), np.bool_)
    return np.isin(ids, np.fromiter(chosen, np.int64, len(chosen)), kind="table")
