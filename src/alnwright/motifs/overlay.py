"""The hits on an alignment, from a scan or from a MAST result, and which of them are shown."""

import math
from dataclasses import dataclass, field

import numpy as np

from alnwright.formats.source import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.problems import counted
from alnwright.model.symbols import Indices
from alnwright.motifs.alphabets import Floats
from alnwright.motifs.curation import density
from alnwright.motifs.hits import DIFFERS, HIT_DTYPE, Hit, Hits, MastResult, Motif, counted_by_mast
from alnwright.motifs.imported import ImportedHits
from alnwright.motifs.matrices import MotifSet
from alnwright.motifs.scan import Found, Scanner, ScanOptions

HitSource = MastResult | tuple[MotifSet, ScanOptions]
_Filter = tuple[int, float, frozenset[int]]
_AS_BYTES = np.dtype((np.void, HIT_DTYPE.itemsize))
"""NumPy copies records many times faster when it does not see their fields."""
_CHUNK_CELLS = 1 << 20


@dataclass(eq=False)
class Overlay:
    finder: Scanner | ImportedHits
    hits: Hits = field(default_factory=lambda: np.zeros(0, HIT_DTYPE))
    """Sorted by the id of the row, and then by start."""
    pvalues: Floats = field(default_factory=lambda: np.zeros(0))
    """By the id of the row, its combined p-value."""
    hidden: set[int] = field(default_factory=set)
    """The numbers of motifs that are not shown."""
    colours: dict[int, int] = field(default_factory=dict)
    cutoff: float = math.inf
    """Hits with this p-value or a greater one are not shown."""

    _items: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    """The hits' rows in an array of their own, which NumPy can search without copying it."""

    _densities: dict[_Filter, dict[int, Indices]] = field(default_factory=dict)

    @classmethod
    def of(cls, source: HitSource, alignment: Alignment, progress: Progress = no_progress) -> "Overlay":
        """Raises FormatError for motifs that do not suit the alignment."""
        finder = (
            ImportedHits(source, alignment)
            if isinstance(source, MastResult)
            else Scanner(source[0], alignment, source[1])
        )
        overlay = cls(finder)
        overlay.take(alignment, None, overlay.find(alignment, None, progress))
        return overlay

    @property
    def motifs(self) -> dict[int, Motif]:
        return self.finder.motifs

    def find(self, alignment: Alignment, rows: Indices | None, progress: Progress = no_progress) -> Found:
        """The hits of some rows, or of all, with their columns. Changes nothing shown, so it may run on any thread."""
        hits, pvalues = self.finder.find(alignment, np.arange(alignment.n_rows) if rows is None else rows, progress)
        hits = hits[np.lexsort((hits["start"], hits["item"]))]
        own, places = np.unique(alignment.sequences.indices_of(hits["item"].astype(np.int64)), return_inverse=True)
        is_counted, step = counted_by_mast(alignment), max(1, _CHUNK_CELLS // max(1, alignment.n_columns))
        for first in range(0, len(own), step):
            chosen = np.flatnonzero((first <= places) & (places < first + step))
            flat = np.flatnonzero(is_counted[alignment.sequences.cells[own[first : first + step]]])
            row_starts = (places[chosen] - first) * alignment.n_columns
            before = np.searchsorted(flat, row_starts) - 1
            for column, position in (("first_column", "start"), ("last_column", "end")):
                hits[column][chosen] = flat[before + hits[position][chosen]] - row_starts
        return Found(hits, pvalues)

    def take(self, alignment: Alignment, rows: Indices | None, found: Found) -> None:
        """Show what `find` gave for the same rows."""
        items = alignment.sequences.ids if rows is None else alignment.sequences.ids[rows]
        before = self.hits
        if rows is None:
            self._densities = {}
        for key, totals in self._densities.items():
            for hits, sign in ((self.hits[self._places(items)], -1), (found.hits, 1)):
                self._add_densities(totals, hits, key, sign)
        if rows is None:
            self.hits, self.pvalues = found.hits, np.full(items.max(initial=0) + 1, np.nan)
        elif np.array_equal(self.hits["item"][places := self._places(np.sort(items))], found.hits["item"]):
            self.hits[places] = found.hits
        else:
            others, before_each = np.delete(self.hits.view(_AS_BYTES), places), np.delete(self._items, places)
            where = np.searchsorted(before_each, found.hits["item"])
            self.hits = np.insert(others, where, found.hits.view(_AS_BYTES)).view(HIT_DTYPE)
        self.pvalues[items] = found.pvalues
        if self.hits is not before:
            self._items = self.hits["item"].astype(np.int64)

    def forget_hits(self, items: Indices | None = None) -> None:
        """Those of the rows with these ids, or all."""
        if items is None:
            self.hits, self._items, self._densities = self.hits[:0], self._items[:0], {}
            return
        is_kept = np.ones(len(self.hits), np.bool_)
        is_kept[places := self._places(items)] = False
        for key, totals in self._densities.items():
            self._add_densities(totals, self.hits[places], key, -1)
        self.hits, self._items = self.hits.view(_AS_BYTES)[is_kept].view(HIT_DTYPE), self._items[is_kept]

    def densities(self, n_columns: int) -> dict[int, Indices]:
        """For each motif, how many of its shown hits span each column. Kept, as the plot asks at every scroll."""
        key = n_columns, self.cutoff, frozenset(self.hidden)
        if key not in self._densities:
            self._densities = {key: {}}
            self._add_densities(self._densities[key], self.hits, key, 1)
        return self._densities[key]

    @staticmethod
    def _add_densities(totals: dict[int, Indices], hits: Hits, key: _Filter, sign: int) -> None:
        n_columns, cutoff, hidden = key
        motifs = np.where(hits["pvalue"] >= cutoff, -1, hits["motif"])
        firsts, lasts = hits["first_column"].copy(), hits["last_column"].copy()
        for motif in set(np.unique(motifs).tolist()) - {-1, *hidden}:
            totals[motif] = totals.get(motif, 0) + sign * density(
                firsts[motifs == motif], lasts[motifs == motif], n_columns
            )

    def shown(self, hits: Hits | None = None) -> Hits:
        hits = self.hits if hits is None else hits
        return hits[~(hits["pvalue"] >= self.cutoff) & ~np.isin(hits["motif"], list(self.hidden))]

    def of_rows(self, items: Indices) -> Hits:
        """The shown hits of these rows, in their order."""
        return self.shown(self.hits[self._places(items)])

    def _places(self, items: Indices) -> Indices:
        firsts, stops = (np.searchsorted(self._items, items, side) for side in ("left", "right"))
        counts = stops - firsts
        return np.asarray(np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum()))

    def at(self, item: int, column: int) -> list[Hit]:
        hits = map(Hit._make, self.of_rows(np.array([item])).tolist())
        return [hit for hit in hits if hit.first_column <= column <= hit.last_column]

    def evalues(self, alignment: Alignment) -> Floats:
        """For each row; NaN where it is not known."""
        items = alignment.sequences.ids
        if isinstance(self.finder, ImportedHits):
            return np.array([self.finder.evalue(item) for item in items.tolist()])
        return np.asarray(np.append(self.pvalues, np.nan)[np.minimum(items, len(self.pvalues))] * alignment.n_rows)

    def doubts(self) -> str:
        """What did not match, and why."""
        reasons = self.finder.left_out() if isinstance(self.finder, ImportedHits) else {}
        doubts = (
            [f"Left out: {', '.join(f'{number:,} {reason}' for reason, number in reasons.items())}."] if reasons else []
        )
        if n_differing := int(np.count_nonzero(self.hits["flags"] & DIFFERS)):
            doubts.append(f"Flagged: {n_differing:,} whose residues are not those that MAST saw.")
        return " ".join(doubts)

    def summary(self) -> str:
        shown = self.shown()
        of_all = f" of {len(self.hits):,}" if len(shown) < len(self.hits) else ""
        sequences = counted(len(np.unique(shown["item"])), "sequence")
        return f"{counted(len(shown), 'hit')}{of_all} on {sequences}. {self.doubts()}".strip()
