"""The symbols and inks of a rectangle of an alignment."""

import numpy as np

from alnwright.drawing.lines import Lines
from alnwright.drawing.residue_colours import residue_inks
from alnwright.drawing.scene import Scene
from alnwright.drawing.theme import Ink, ink_number, text_on
from alnwright.drawing.track_colours import InkNumbers, track_inks
from alnwright.model.sheet import Part
from alnwright.model.symbols import IS_GAP, TO_UPPER, Cells, Indices

_SAME = ord("·")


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
        for symbol, colour in scene.symbol_colours.items():
            inks[line, symbols[line] == ord(symbol)] = ink_number(Ink(colour, text_on(colour)))
    for line in np.flatnonzero(is_sequence).tolist() if scene.implied else ():
        if text := scene.implied.get(scene.alignment.row_id(lines.positions[line])):
            symbols[line] = np.frombuffer(text.ljust(scene.alignment.n_columns, b"\0"), np.uint8)[columns]
            inks[line] = ink_number(Ink(None, scene.theme.muted))
    if scene.only_differences and residues.size:
        model = scene.reference_row()
        is_same = (TO_UPPER[symbols] == TO_UPPER[scene.alignment.sequences.cells[model, columns]]) & ~IS_GAP[symbols]
        is_same &= (is_sequence & (lines.positions != model))[:, np.newaxis]
        symbols[is_same], inks[is_same] = _SAME, ink_number(Ink(None, scene.theme.muted))
    return symbols, inks
