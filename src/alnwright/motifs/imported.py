"""Puts the hits of a result on the rows of an alignment, and keeps them on their residues through edits."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from alnwright.base.progress import Progress, no_progress, paced
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import Indices
from alnwright.motifs.hits import (
    CLIPPED,
    DIFFERS,
    DIFFERS_FROM_OTHERS,
    HIT_DTYPE,
    WEAK,
    Hit,
    MastResult,
    ReportedHit,
    counted_by_mast,
)
from alnwright.motifs.regions import NUMBERINGS, Numbering, Region
from alnwright.motifs.scanning.scan import Found

_ENOUGH_VOTES = 200
_AS_DNA = bytes.maketrans(b"U", b"T")


class _Anchor(NamedTuple):
    """A row as it was when its hits were placed."""

    residues: bytes
    span: Range | None
    hits: list[Hit]
    name: str
    """Its sequence's name in the result."""


class ImportedHits:
    """Hits match a row by its full name; or, if they are on whole sequences, by its range or its genomic region."""

    def __init__(self, result: MastResult, alignment: Alignment) -> None:
        self.result = result
        self.motifs = result.motifs
        self.stranded = result.stranded
        self.threshold = max([1e-4, *(hit.pvalue * 1.001 for hit in result.hits if not math.isnan(hit.pvalue))])
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for number, hit in enumerate(result.hits):
            self._by_name[hit.sequence].append(number)
        for numbers in self._by_name.values():
            numbers.sort(key=lambda number: result.hits[number].start)
        self._widest = max((hit.end - hit.start for hit in result.hits), default=0)
        self._differs = DIFFERS if result.program == "MAST" else DIFFERS | DIFFERS_FROM_OTHERS
        self._anchors: dict[int, _Anchor] = {}
        self._named: set[str] = set()
        self._placed: set[int] = set()
        self._uncounted = np.flatnonzero(~counted_by_mast(alignment)).astype(np.uint8).tobytes()
        self._numbering = self._likeliest_numbering(alignment)

    def _knows(self, name: str) -> bool:
        return name in self._by_name or name in self.result.significance

    def _residues_of(self, alignment: Alignment, row: int) -> bytes:
        return bytes(alignment.sequences.cells[row]).translate(None, self._uncounted).upper().translate(_AS_DNA)

    def _hits_within(self, name: str, span: Range | None) -> list[int]:
        """A chromosome may have a million."""
        numbers = self._by_name.get(name, [])
        if span is None:
            return numbers
        hits = self.result.hits
        first = bisect_left(numbers, min(span) - self._widest, key=lambda number: hits[number].start)
        return numbers[first : bisect_right(numbers, max(span), key=lambda number: hits[number].start)]

    def _likeliest_numbering(self, alignment: Alignment) -> Numbering:
        """That under which most hits have the residues that the result gives for them."""
        votes = dict.fromkeys(NUMBERINGS, 0)
        for row, name in enumerate(alignment.names):
            region = Region.of(name) if ":" in name and not self._knows(name) else None
            if region is None or region.chromosome not in self._by_name:
                continue
            residues = self._residues_of(alignment, row)
            for numbering in NUMBERINGS:
                span = region.span(len(residues), numbering)
                reported = (self.result.hits[number] for number in self._hits_within(region.chromosome, span))
                hits = (_on_row(each, 0, residues, span) for each in reported if each.residues)
                votes[numbering] += sum(1 for hit in hits if hit and not hit.flags & DIFFERS)
            if max(votes.values()) > _ENOUGH_VOTES:
                break
        return max(NUMBERINGS, key=votes.__getitem__)

    def _sequence_for(self, name: str) -> str | None:
        """What the result calls the sequence of a row."""
        region = Region.of(name) if ":" in name else None
        candidates = [name, split_name(name)[0], name[: self.result.longest_name]]
        return next(filter(self._knows, [*candidates, region.chromosome] if region else candidates), None)

    def _span_in(self, sequence: str, name: str, length: int) -> Range | None:
        """None if the row is that whole sequence."""
        bare, span = split_name(name)
        if sequence == name:
            return None
        if sequence == bare:
            return span
        region = Region.of(name)
        return region.span(length, self._numbering) if region and sequence == region.chromosome else None

    def left_out(self) -> dict[str, int]:
        """How many hits found no place, by the reason."""
        n_named = sum(len(self._by_name.get(name, ())) for name in self._named)
        reasons = {
            "on sequences that are not in the alignment": len(self.result.hits) - n_named,
            "outside the stretch that their row covers": n_named - len(self._placed),
        }
        return {reason: number for reason, number in reasons.items() if number}

    def evalue(self, item: int) -> float:
        anchor = self._anchors.get(item)
        _, evalue = self.result.significance.get(anchor.name if anchor else "", (math.nan, math.nan))
        return evalue

    def find(self, alignment: Alignment, rows: Indices, progress: Progress = no_progress) -> Found:
        hits: list[Hit] = []
        pvalues = np.full(len(rows), np.nan)
        items = paced(alignment.sequences.ids[rows].tolist(), len(rows), progress)
        for index, (row, item) in enumerate(zip(rows.tolist(), items, strict=True)):
            name = alignment.names[row]
            span = split_name(name)[1]
            known = self._sequence_for(name)
            if known is None and item not in self._anchors:
                continue
            residues = self._residues_of(alignment, row)
            if known is not None and item not in self._anchors:
                placed = self._place(item, known, residues, self._span_in(known, name, len(residues)))
                self._anchors[item] = _Anchor(residues, span, placed, known)
            anchor = self._anchors[item]
            hits += anchor.hits if residues == anchor.residues else _followed(anchor, residues, span)
            pvalues[index] = self.result.significance.get(anchor.name, (math.nan,))[0]
        records = np.array(hits, HIT_DTYPE)
        records["flags"][(records["flags"] & DIFFERS) != 0] |= self._differs
        return Found(records, pvalues)

    def _place(self, item: int, name: str, residues: bytes, span: Range | None) -> list[Hit]:
        self._named.add(name)
        hits = {}
        # Rows whose names were cut to the same can be told apart only by their residues.
        may_be_anothers = len(name) == self.result.longest_name
        for number in self._hits_within(name, span):
            hit = _on_row(self.result.hits[number], item, residues, span)
            if hit and not (may_be_anothers and hit.flags & DIFFERS):
                # Rows that share a name have their hits listed once for each.
                hits[hit.motif, hit.is_reverse, hit.start, hit.end] = hit
                self._placed.add(number)
        return list(hits.values())


def _on_row(reported: ReportedHit, item: int, residues: bytes, span: Range | None) -> Hit | None:
    start, end = reported.start, reported.end
    is_reverse = reported.strand == "-"
    seen = reported.residues.translate(_AS_DNA)
    if span:
        start, end = sorted((position - span.start) * span.step + 1 for position in (start, end))
        if span.step < 0:
            is_reverse = not is_reverse
            seen = seen.translate(COMPLEMENT)[::-1]
    elif end > len(residues):
        return None
    if end < 1 or start > len(residues):
        return None
    inside = residues[max(start, 1) - 1 : end]
    flags = WEAK if reported.is_weak else 0
    if seen and not seen[max(0, 1 - start) :].startswith(inside):
        flags |= DIFFERS
    hit = Hit(item, reported.motif, is_reverse, start, end, reported.score, reported.pvalue, flags)
    return _clipped(hit, len(residues))


def _clipped(hit: Hit, length: int) -> Hit | None:
    start, end = max(hit.start, 1), min(hit.end, length)
    flags = hit.flags
    if (start, end) != (hit.start, hit.end):
        flags |= CLIPPED
    return hit._replace(start=start, end=end, flags=flags) if start <= end else None


def _followed(anchor: _Anchor, residues: bytes, span: Range | None) -> list[Hit]:
    """The hits on a row that has changed. One whose own residues have changed stays, and is flagged."""
    cut = (span.start - anchor.span.start) * anchor.span.step if span and anchor.span else 0
    if not anchor.residues[max(0, cut) :].startswith(residues) and residues in anchor.residues:
        cut = anchor.residues.index(residues)
    hits = []
    for hit in anchor.hits:
        moved = _clipped(hit._replace(start=hit.start - cut, end=hit.end - cut), len(residues))
        if moved and residues[moved.start - 1 : moved.end] != anchor.residues[moved.start + cut - 1 : moved.end + cut]:
            own = anchor.residues[hit.start - 1 : hit.end]
            before, after = residues.rfind(own, 0, moved.end), residues.find(own, moved.start - 1)
            starts = [offset + 1 for offset in (before, after) if offset >= 0]
            if starts:
                start = min(starts, key=lambda start: abs(start - (hit.start - cut)))
                moved = hit._replace(start=start, end=start + len(own) - 1)
            else:
                moved = moved._replace(flags=moved.flags | DIFFERS)
        if moved:
            hits.append(moved)
    return hits
