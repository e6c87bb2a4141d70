"""The hits on an alignment, from a scan or from a MAST result, and which of them are shown."""

import math
from collections.abc import Set
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Floats, Indices, Mask, looked_up
from alnwright.motifs.alphabets import DNA
from alnwright.motifs.hits import DIFFERS, HIT_DTYPE, Hit, Hits, MastResult, Motif, counted_by_mast
from alnwright.motifs.imported import ImportedHits
from alnwright.motifs.matrices import MotifSet
from alnwright.motifs.scanning.scan import Found, Scanner, ScanOptions


class Scan(NamedTuple):
    """Motifs that are to be scanned for."""

    motif_set: MotifSet
    options: ScanOptions = ScanOptions()

    def scanner(self, alignment: Alignment) -> Scanner:
        return Scanner(self.motif_set, alignment, self.options)


HitSource = MastResult | Scan
_Filter = tuple[int, float, frozenset[int]]
_AS_BYTES = np.dtype((np.void, HIT_DTYPE.itemsize))
"""NumPy copies records many times faster when it does not see their fields."""
_CHUNK_CELLS = 1 << 20


def _is_shown(hits: Hits, cutoff: float, hidden: Set[int]) -> Mask:
    is_shown = ~(hits["pvalue"] >= cutoff)  # Not `<`, as a hit whose p-value is NaN is shown.
    return is_shown & ~np.isin(hits["motif"], list(hidden)) if hidden else is_shown


@dataclass(eq=False)
class Overlay:
    """Owns the hits of one alignment, and keeps them on their columns through edits."""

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

    due: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    """The ids of rows that have changed since their hits were found."""

    _items: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    """The hits' rows in an array of their own, which NumPy can search without copying it."""
    _ends: dict[_Filter, NDArray[np.int32]] = field(default_factory=dict)
    """Shape (2, motifs, columns): how many shown hits begin, and how many end, there. Kept for the plot."""

    @classmethod
    def of(cls, source: HitSource, alignment: Alignment, progress: Progress = no_progress) -> "Overlay":
        """Raises FormatError for motifs that do not suit the alignment."""
        overlay = cls(ImportedHits(source, alignment) if isinstance(source, MastResult) else source.scanner(alignment))
        overlay.take(alignment, None, overlay.find(alignment, None, progress))
        return overlay

    @property
    def motifs(self) -> dict[int, Motif]:
        return self.finder.motifs

    def find(self, alignment: Alignment, rows: Indices | None, progress: Progress = no_progress) -> Found:
        """The hits of some rows, or of all, with their columns. Changes nothing shown, so it may run on any thread."""
        hits, pvalues = self.finder.find(alignment, np.arange(alignment.n_rows) if rows is None else rows, progress)
        hits = hits[np.lexsort((hits["start"], hits["item"]))]
        items, places = np.unique(hits["item"].astype(np.int64), return_inverse=True)
        own = alignment.sequences.indices_of(items)
        is_counted = counted_by_mast(alignment)
        step = max(1, _CHUNK_CELLS // max(1, alignment.n_columns))
        for first in range(0, len(own), step):
            progress(1)
            chosen = slice(*np.searchsorted(places, [first, first + step]))
            flat = np.flatnonzero(looked_up(is_counted, alignment.sequences.cells[own[first : first + step]]))
            row_starts = (places[chosen] - first) * alignment.n_columns
            before = np.searchsorted(flat, row_starts) - 1
            for column, position in (("first_column", "start"), ("last_column", "end")):
                hits[column][chosen] = flat[before + hits[position][chosen]] - row_starts
        return Found(hits, pvalues)

    def rows_due(self, alignment: Alignment) -> Indices:
        """Those to `find` and `take` next. The hits of deleted rows are forgotten."""
        if not len(self.due):
            return self.due
        rows = alignment.sequences.indices_of(self.due)
        if (rows < 0).any():
            self._forget(self.due[rows < 0])
        rows = np.flatnonzero(np.bincount(rows[rows >= 0]))
        self.due = alignment.sequences.ids[rows]
        return rows

    def take(self, alignment: Alignment, rows: Indices | None, found: Found) -> None:
        """Show what `find` gave for the same rows, which include all that were due."""
        items = alignment.sequences.ids if rows is None else alignment.sequences.ids[rows]
        if len(self.hits):
            self._replace(self._places(np.sort(items)), found.hits)
        else:
            self.hits = found.hits
            self._items = found.hits["item"].astype(np.int64)
        self._count_ends(found.hits, 1)
        shortfall = items.max(initial=0) + 1 - len(self.pvalues)
        if shortfall > 0:
            self.pvalues = np.pad(self.pvalues, (0, shortfall), constant_values=np.nan)
        self.pvalues[items] = found.pvalues
        self.due = self.due[:0]

    def _replace(self, places: Indices, hits: Hits) -> None:
        """In place, if each row has as many hits as before."""
        if np.array_equal(self._items[places], hits["item"]):
            self._count_ends(self._records(places), -1)
            self.hits.view(_AS_BYTES)[places] = hits.view(_AS_BYTES)
        else:
            self._remove(places)
            where = np.searchsorted(self._items, hits["item"])
            self.hits = np.insert(self.hits.view(_AS_BYTES), where, hits.view(_AS_BYTES)).view(HIT_DTYPE)
            self._items = np.insert(self._items, where, hits["item"])

    def _forget(self, items: Indices) -> None:
        if len(self.hits):
            self._remove(self._places(np.flatnonzero(np.bincount(items))))

    def put_off(self) -> None:
        """Stop showing the hits that are due, as finding them will take a while."""
        self._forget(self.due)

    def follow_edit(self, alignment: Alignment, items: Indices, places: Indices | None) -> None:
        """The rows with these ids have changed, and `places` has the new number of each old column if any moved."""
        self.due = np.concatenate([self.due, items])
        if 2 * len(self.due) > alignment.n_rows:
            self.hits = self.hits[:0]
            self._items = self._items[:0]
            self._ends = {}
            self.due = alignment.sequences.ids.copy()
        elif places is not None:
            self._move_columns(np.minimum(places, alignment.n_columns - 1), alignment.n_columns)

    def _remove(self, places: Indices) -> None:
        if len(places):
            self._count_ends(self._records(places), -1)
            self.hits = np.delete(self.hits.view(_AS_BYTES), places).view(HIT_DTYPE)
            self._items = np.delete(self._items, places)

    def _move_columns(self, places: Indices, n_columns: int) -> None:
        moved = np.flatnonzero(places != np.arange(len(places)))
        if len(moved):
            reaches = self.hits["last_column"] >= moved[0]
            # Picking hits out pays only when they are few.
            chosen = np.flatnonzero(reaches) if 8 * np.count_nonzero(reaches) < len(reaches) else slice(None)
            for name in ("first_column", "last_column"):
                self.hits[name][chosen] = places.take(self.hits[name][chosen])
        for (_, cutoff, hidden), old in list(self._ends.items()):
            ends = np.zeros((*old.shape[:2], n_columns), old.dtype)
            self._ends = {(n_columns, cutoff, hidden): ends}
            sides, motifs, columns = np.nonzero(old)
            np.add.at(ends, (sides, motifs, places[columns]), old[sides, motifs, columns])

    def densities(self, n_columns: int, columns: Indices) -> dict[int, Indices]:
        """For each motif with shown hits in these rising columns, how many span each."""
        key = (n_columns, self.cutoff, frozenset(self.hidden))
        if key not in self._ends:
            self._ends = {key: np.zeros((2, len(self.motifs), n_columns), np.int32)}
            self._count_ends(self.hits, 1)
        firsts, lasts = self._ends[key]
        span = slice(columns[0], columns[-1] + 1)
        begun = firsts[:, : span.start].sum(axis=1) - lasts[:, : span.start].sum(axis=1)
        counts = begun[:, np.newaxis] + np.cumsum(firsts[:, span] - lasts[:, span], axis=1) + lasts[:, span]
        pairs = zip(sorted(self.motifs), counts[:, columns - span.start], strict=True)
        return {motif: own for motif, own in pairs if own.any()}

    def _count_ends(self, hits: Hits, sign: int) -> None:
        for (n_columns, cutoff, hidden), ends in self._ends.items():
            amounts = _is_shown(hits, cutoff, hidden) * np.int32(sign)
            offsets = np.searchsorted(sorted(self.motifs), hits["motif"]) * n_columns
            for counts, name in zip(ends, ("first_column", "last_column"), strict=True):
                np.add.at(counts.reshape(-1), offsets + hits[name], amounts)

    def _records(self, chosen: Indices | Mask) -> Hits:
        return np.asarray(self.hits.view(_AS_BYTES)[chosen].view(HIT_DTYPE))

    def shown(self) -> Hits:
        return self._records(_is_shown(self.hits, self.cutoff, self.hidden))

    def of_rows(self, items: Indices) -> Hits:
        """The shown hits of these rows, in their order."""
        hits = self._records(self._places(items))
        is_shown = _is_shown(hits, self.cutoff, self.hidden)
        return hits if is_shown.all() else hits[is_shown]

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
        pvalues = np.append(self.pvalues, np.nan)  # The last is for rows that are newer than the scan.
        return np.asarray(pvalues[np.minimum(items, len(self.pvalues))] * alignment.n_rows)

    def doubts(self) -> str:
        """What did not match, and why."""
        reasons = self.finder.left_out() if isinstance(self.finder, ImportedHits) else {}
        doubts = []
        if reasons:
            listed = ", ".join(f"{number:,} {reason}" for reason, number in reasons.items())
            doubts.append(f"Left out: {listed}.")
        if isinstance(self.finder, Scanner):
            if self.finder.stranded and self.finder.motif_set.is_forward_only:
                doubts.append("Both strands are scanned, though the motif file names only the forward one.")
        elif n_differing := int(np.count_nonzero(self.hits["flags"] & DIFFERS)):
            doubts.append(
                f"Flagged: {n_differing:,} whose residues are not those that {self.finder.result.program} saw."
            )
        return " ".join(doubts)

    def threshold_advice(self, means: str) -> str:
        """If a scan's threshold lets no hit through, or none of some motif. The user loosens it with `means`."""
        scanner = self.finder
        if not isinstance(scanner, Scanner) or len(self.due):
            return ""
        limit = f"p < {scanner.threshold:.2g}"
        if short := scanner.out_of_reach:
            noun, bound = ("Motif", "") if len(short) == 1 else ("Motifs", " or more")
            best = f"a perfect match has {min(short.values()):.2g}{bound}"
            cause = f"{noun} {some(map(str, short))} cannot reach {limit}: {best}."
        elif not len(self.hits) and scanner.threshold < 1:
            cause = f"No match reaches {limit}."
        else:
            return ""
        return f"{cause} Loosen the threshold with {means}."

    def summary(self) -> str:
        """For the window."""
        shown = self._items[_is_shown(self.hits, self.cutoff, self.hidden)]
        of_all = f" of {len(self.hits):,}" if len(shown) < len(self.hits) else ""
        sequences = counted(int(np.count_nonzero(np.diff(shown, prepend=-1))), "sequence")
        sentences = [f"{counted(len(shown), 'hit')}{of_all} on {sequences}.", self.doubts()]
        if isinstance(self.finder, Scanner) and self.finder.motif_set.alphabet is DNA and not self.finder.stranded:
            sentences.append("Only the forward strand was scanned; Scan Options has both.")
        sentences.append(self.threshold_advice("the slider or Scan Options"))
        return " ".join(filter(None, sentences))
