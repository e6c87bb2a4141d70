"""Orders of rows, as Belvu sorts."""

import numpy as np

from alnwright.base.progress import Progress, no_progress, paced
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Floats, Indices

_LONGEST_KEY = 200
"""NumPy would make every name as long as the longest."""


def organism_code(name: str) -> str:
    """The HUMAN of KIN1_HUMAN/1-90."""
    return split_name(name)[0].partition("_")[2]


def organisms(alignment: Alignment, tag: str = "OS") -> list[str]:
    """From a GS line if the row has one, else from the family's tables, else from its name."""
    items = alignment.sequences.ids.tolist()
    has_tables = bool(alignment.known_organisms)
    return [
        alignment.note_text(tag, item) or (has_tables and alignment.known_organism(row)) or organism_code(name)
        for row, (item, name) in enumerate(zip(items, alignment.names, strict=True))
    ]


def by_name(alignment: Alignment, progress: Progress = no_progress) -> Indices:
    """Sorted by NumPy, which unlike `sorted` lets the window's thread run meanwhile."""
    bare_names = []
    starts = []
    ends = []
    for bare, span in map(split_name, paced(alignment.names, alignment.n_rows, progress)):
        bare_names.append(bare[:_LONGEST_KEY])
        starts.append(span.start if span else -1)
        ends.append(span.end if span else -1)
    return np.lexsort((np.array(ends), np.array(starts), np.array(bare_names, str)))


def by_organism(alignment: Alignment, organisms: list[str]) -> Indices:
    """Then by name. Rows without an organism come last."""
    return np.array(sorted(by_name(alignment).tolist(), key=lambda row: (not organisms[row], organisms[row])), np.int64)


def by_similarity(values: Floats, model: int) -> Indices:
    """The model first, and then the most like it."""
    order = np.argsort(-values, kind="stable")
    return np.append(model, order[order != model])
