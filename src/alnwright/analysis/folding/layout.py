"""The places of a structure's bases in the plane."""

import time

import numpy as np

from alnwright.analysis.folding.folds import LONGEST, SHORTEST_LOOP, ask_viennarna
from alnwright.base.errors import EditError
from alnwright.base.extras import VIENNA
from alnwright.base.progress import Progress, no_progress
from alnwright.model.symbols import Floats, Indices

PUZZLER_SECONDS = 5.0
"""RNApuzzler keeps branches apart, but may search for long on a large RNA. NAView then draws it, with overlaps."""


def skeleton(ends: Indices, columns: Indices) -> str:
    """In dot-bracket form over `columns`, those of the (pairs, 2) `ends` that nest with all that were taken before."""
    text = ["."] * len(columns)
    loops = np.zeros(len(columns), np.int64)
    for number, (left, right) in enumerate(np.searchsorted(columns, ends).tolist(), 1):
        if right - left > SHORTEST_LOOP and text[left] == text[right] == "." and loops[left] == loops[right]:
            text[left], text[right] = "()"
            inside = loops[left + 1 : right]
            inside[inside == loops[left]] = number
    return "".join(text)


def plane_places(structure: str, progress: Progress = no_progress) -> Floats:
    """Shape (bases, 2), with neighbours about one apart, and y running down."""
    if "(" not in structure:
        raise EditError("The structure has no nested pairs to draw.")
    if len(structure) > LONGEST:
        raise EditError(f"The structure is too long to draw: {len(structure):,} bases, and the limit is {LONGEST:,}.")
    VIENNA.require()
    deadline = time.monotonic() + PUZZLER_SECONDS

    def impatient(share: float) -> None:
        progress(share)
        if time.monotonic() > deadline:
            raise EditError("RNApuzzler takes too long.")

    try:
        return _laid_out(structure, "PUZZLER", impatient)
    except EditError:
        return _laid_out(structure, "NAVIEW", progress)


def _laid_out(structure: str, layout: str, progress: Progress) -> Floats:
    places = np.array(ask_viennarna({"draw": structure, "layout": layout}, progress))
    step = np.median(np.hypot(*np.diff(places, axis=0).T))
    if not np.isfinite(places).all() or not step > 0:
        raise EditError("ViennaRNA failed: it found no places for the bases")
    return np.asarray(places / step * [1, -1])
