"""The symbols and inks of a rectangle of an alignment."""

import numpy as np

from alnwright.drawing.lines import Lines
from alnwright.drawing.residue_colours import residue_inks
from alnwright.drawing.scene import Scene
from alnwright.drawing.track_colours import InkNumbers, track_inks
from alnwright.model.sheet import Part
from alnwright.model.symbols import Cells, Indices


def shade(scene: Scene, lines: Lines, columns: Indices, cartoons: bool = False) -> tuple[Cells, InkNumbers]:
    """Both of shape (lines, columns)."""
    symbols = np.empty((len(lines), len(columns)), np.uint8)
    inks = np.empty(symbols.shape, np.uint16)
    is_sequence = lines.parts == Part.SEQUENCES
    if (residues := scene.alignment.sequences.cells[np.ix_(lines.positions[is_sequence], columns)]).size:
        symbols[is_sequence] = residues
        inks[is_sequence] = residue_inks(scene, lines.positions[is_sequence], columns, residues)
    for line in np.flatnonzero(~is_sequence).tolist():
        part, position = lines.at(line)
        cells = scene.alignment.sheets[part].cells[position]
        symbols[line] = cells[columns]
        inks[line] = track_inks(scene.markup(part, position), cells, columns, scene.theme, cartoons)
    return symbols, inks
