"""Clears each bracket of SS_cons in turn, and counts how often the Fix brings back all other pairs.

python tests/benchmarks/lone_brackets.py FILE...
"""

import sys
from pathlib import Path

import numpy as np

from alnwright.files.whole import parse
from alnwright.io.source import make_source
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.edit.pairing import unpair_lone_brackets
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import LineKind


def trial(alignment):
    """The number of brackets, and for how many of them the Fix and a plain stack blame the right one."""
    position = alignment.column_tracks.labels.index("SS_cons")
    cells = alignment.column_tracks.cells[position]
    original = cells.copy()
    partners = parse_wuss(original.tobytes()).partners
    counts = np.zeros(3, np.int64)
    for column in np.flatnonzero(partners != UNPAIRED):
        cells[column] = ord(".")
        by_stack = parse_wuss(cells.tobytes()).unmatched[partners[column]]
        perform(alignment, unpair_lone_brackets(alignment, LineKind.COLUMN_TRACKS, position))
        counts += [1, cells[partners[column]] == ord("."), by_stack]
        cells[:] = original
    return counts


if __name__ == "__main__":
    results = []
    for path in sys.argv[1:]:
        alignment = parse(make_source(Path(path).read_bytes(), path), None).alignments[0]
        if alignment.alphabet.is_nucleic and "SS_cons" in alignment.column_tracks.labels:
            results.append(trial(alignment))
            print(*results[-1], path, sep="\t", flush=True)
    print(*np.sum(results, axis=0), f"{len(results)} alignments: brackets, right by the Fix, by a stack", sep="\t")
