"""Gaps and insertions of a target that fall inside a helix or strand of a template."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_LETTER, runs_of

_ELEMENTS = dict.fromkeys(b"HGI", "helix") | {ord("E"): "strand"}


class Indel(NamedTuple):
    target: int
    template: int
    columns: range
    kind: str
    element: str


def indels_in_elements(alignment: Alignment) -> Iterator[Indel]:
    """By the templates' SS tracks, so that it follows the editing without the atom files."""
    tracks = alignment.residue_tracks
    if not len(tracks) or not alignment.n_rows or alignment.pir_header(0) is None:
        return
    headers = [alignment.pir_header(row) for row in range(alignment.n_rows)]
    targets = [row for row, header in enumerate(headers) if header and not header.is_structure]
    for position, template in enumerate(alignment.sequences.indices_of(tracks.owners).tolist()):
        if tracks.labels[position] == "SS" and template not in targets:
            for target in targets:
                yield from _between(alignment, target, template, bytes(tracks.cells[position]))


def _between(alignment: Alignment, target: int, template: int, states: bytes) -> Iterator[Indel]:
    own, theirs = IS_LETTER[alignment.sequences.cells[[target, template]]]
    used = np.flatnonzero(own | theirs)
    for kind, lacking in (("gap", ~own[used]), ("insertion", ~theirs[used])):
        for first, stop in runs_of(lacking):
            if first == 0 or stop == len(used):
                continue
            columns = range(int(used[first]), int(used[stop - 1]) + 1)
            if kind == "gap":
                element = next((_ELEMENTS[states[at]] for at in used[first:stop] if states[at] in _ELEMENTS), None)
            else:
                before, after = states[used[first - 1]], states[used[stop]]
                element = _ELEMENTS.get(before) if before == after else None
            if element:
                yield Indel(target, template, columns, kind, element)
