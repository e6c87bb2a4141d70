"""Gives rows the scores of a search, whose hits seldom have just their ranges."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from alnwright.analysis.families.folder import FamilyFolder
from alnwright.base.numbers import numbers
from alnwright.base.progress import Progress, no_progress, paced
from alnwright.formats.family.hits import Hit, HitTable
from alnwright.formats.family.pfam_tables import read_pfam_scores, read_pfamout
from alnwright.formats.family.rfam_tables import read_outlist, read_rfam_scores, read_species, read_tblout
from alnwright.io.source import Source
from alnwright.model.annotation.databases import PFAM, RFAM
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import Mask

TableReader = Callable[[Source], HitTable]

TABLES: dict[str, TableReader] = {
    "scores": read_pfam_scores,
    "PFAMOUT": read_pfamout,
    "SEEDSCORES": read_rfam_scores,
    "SCORES": read_rfam_scores,
    "TBLOUT": read_tblout,
    "outlist": read_outlist,
}
_FOR_ROWS = {PFAM: ("scores", "PFAMOUT"), RFAM: ("SEEDSCORES", "outlist", "SCORES", "TBLOUT")}
"""The first table that has a hit for a row gives its score."""
_FULLEST_FIRST = {PFAM: ("PFAMOUT", "scores"), RFAM: ("TBLOUT", "outlist", "SCORES")}


def without_version(sequence: str) -> str:
    return re.sub(r"\.[0-9]+$", "", sequence)


def n_shared(one: Range, other: Range) -> int:
    """The positions that both cover. Opposite strands share none."""
    if one.step != other.step and one.length > 1 and other.length > 1:
        return 0
    return max(0, min(max(one), max(other)) - max(min(one), min(other)) + 1)


def hits_of_rows(names: Sequence[str], hits: Iterable[Hit], progress: Progress = no_progress) -> list[Hit | None]:
    """For each name, the hit in that very row or of that very name, or else the one that overlaps it most."""
    by_sequence: dict[str, list[Hit]] = defaultdict(list)
    for hit in hits:
        by_sequence[without_version(hit.sequence)].append(hit)

    def best_for(name: str) -> Hit | None:
        sequence, span = split_name(name)
        if within_row := by_sequence.get(without_version(name)):
            return max(within_row, key=lambda hit: hit.bits)
        if span is None:
            return None
        overlapping = [hit for hit in by_sequence.get(without_version(sequence), ()) if n_shared(span, hit.span)]
        return max(
            overlapping,
            key=lambda hit: (hit.sequence == sequence, hit.span == span, n_shared(span, hit.span), hit.bits),
            default=None,
        )

    return [best_for(name) for name in paced(names, len(names), progress)]


def are_among(names: Sequence[str], others: Sequence[str]) -> Mask:
    """Whether each region overlaps one of the others, which check-in would refuse in a SEED."""
    regions = [Hit(sequence, span, 0) for sequence, span in map(split_name, others) if span]
    known = set(others)
    overlaps = hits_of_rows(names, regions)
    return np.array([name in known or hit is not None for name, hit in zip(names, overlaps, strict=True)], np.bool_)


class FolderScores(NamedTuple):
    of_rows: list[float | None]
    organisms: dict[str, str]
    """By the name of a sequence."""
    of_search: list[float]
    """Those of all hits."""
    search_file: str


def folder_scores(folder: FamilyFolder, names: Sequence[str], progress: Progress = no_progress) -> FolderScores:
    tables = {name: folder.read_if_sound(name, TABLES[name], progress) for name in _FOR_ROWS[folder.database]}
    hits = {name: table.hits for name, table in tables.items() if table and table.hits}
    scores: list[float | None] = [None] * len(names)
    for own in reversed(hits.values()):
        for row, hit in enumerate(hits_of_rows(names, own, progress)):
            if hit:
                scores[row] = hit.bits
    organisms = {split_name(hit.sequence)[0]: hit.organism for hit in hits.get("outlist", ()) if hit.organism}
    organisms |= folder.read_if_sound("species", read_species, progress) or {}
    fullest = next((name for name in _FULLEST_FIRST[folder.database] if name in hits), "")
    return FolderScores(
        of_rows=scores,
        organisms=organisms,
        of_search=[hit.bits for hit in hits.get(fullest, ())],
        search_file=fullest,
    )


def thresholds_in(notes: Iterable[tuple[str, str]]) -> dict[str, float]:
    """Of Pfam's two values the second, which is for domains, as the scores are."""
    values = {tag: numbers(text) for tag, text in notes if tag in ("GA", "TC", "NC")}
    return {tag: own[-1] for tag, own in values.items() if own}
