"""Orders of rows, as Belvu sorts."""

import numpy as np

from alnwright.analysis.identity import Floats
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices


def organism_code(name: str) -> str:
    """The HUMAN of KIN1_HUMAN/1-90."""
    return split_name(name)[0].partition("_")[2]


def organisms(alignment: Alignment, tag: str = "OS") -> list[str]:
    """From a GS line if the row has one, else from its name."""
    items = alignment.sequences.ids.tolist()
    return [
        alignment.note_text(tag, item) or organism_code(name) for item, name in zip(items, alignment.names, strict=True)
    ]


def by_name(alignment: Alignment) -> Indices:
    keys = [(bare, span or ()) for bare, span in map(split_name, alignment.names)]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)


def by_organism(alignment: Alignment, organisms: list[str]) -> Indices:
    """Then by name. Rows without an organism come last."""
    return np.array(sorted(by_name(alignment).tolist(), key=lambda row: (not organisms[row], organisms[row])), np.int64)


def by_likeness(values: Floats, model: int) -> Indices:
    """The model first, and then the most like it."""
    order = np.argsort(-values, kind="stable")
    return np.append(model, order[order != model])
