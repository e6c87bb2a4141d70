"""The gaps and insertions of a target against a template, and the helix or strand that each falls in."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.pir_entries import target_rows
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, Cells, runs_of

ELEMENTS = dict.fromkeys(b"HGI", "helix") | {ord("E"): "strand"}
GAP, INSERTION = "gap", "insertion"


class Indel(NamedTuple):
    target: int
    template: int
    columns: range
    kind: str
    element: str
    """Empty in a loop."""
    anchors: tuple[int, int]
    """The nearest columns on either side in which both rows have a residue."""


def secondary_tracks(alignment: Alignment) -> dict[int, Cells]:
    """By row, the SS tracks that an alignment with PIR headers has stored."""
    tracks = alignment.residue_tracks
    if not len(tracks) or not alignment.n_rows or alignment.pir_header(0) is None:
        return {}
    owners = enumerate(alignment.sequences.indices_of(tracks.owners).tolist())
    return {row: tracks.cells[position] for position, row in owners if tracks.labels[position] == "SS"}


def indels_of(alignment: Alignment, secondary: Mapping[int, Cells]) -> Iterator[Indel]:
    """Against the templates whose SS tracks are given, by row."""
    targets = target_rows(alignment) if secondary else []
    for template, states in secondary.items():
        if template not in targets:
            for target in targets:
                yield from indels_between(alignment.sequences.cells[[target, template]], states, target, template)


def indels_between(pair: Cells, states: Cells, target: int, template: int) -> Iterator[Indel]:
    """`pair` are the two rows. What hangs over at the end of a chain is none."""
    own, theirs = IS_LETTER[pair]
    used = np.flatnonzero(own | theirs)
    matched = np.flatnonzero(own & theirs)
    for kind, lacking in ((GAP, ~own[used]), (INSERTION, ~theirs[used])):
        for first, stop in runs_of(lacking):
            after = int(np.searchsorted(matched, used[first]))
            if after in (0, len(matched)):
                continue
            left, right = matched[after - 1 : after + 1].tolist()
            if ord(CHAIN_BREAK) in pair[0, left:right]:
                continue
            if kind == GAP:
                element = next(
                    (ELEMENTS[state] for state in states[used[first:stop]].tolist() if state in ELEMENTS), ""
                )
            else:
                before, following = states[used[[first - 1, stop]]].tolist()
                element = ELEMENTS.get(before, "") if before == following else ""
            columns = range(int(used[first]), int(used[stop - 1]) + 1)
            yield Indel(target, template, columns, kind, element, (left, right))
