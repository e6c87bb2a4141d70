"""The symbols and inks of a rectangle of an alignment."""

from collections import defaultdict

import numpy as np

from alnwright.drawing.colours.residue_colours import residue_inks
from alnwright.drawing.colours.track_colours import InkNumbers, symbol_inks, track_inks
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.track_kinds import TrackKind, track_kind_for
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import IS_GAP, TO_UPPER, Cells, Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import OLD_ROW, ShownLines
from alnwright.viewing.structure_marks import MarkKind, structure_marks
from alnwright.viewing.theme import Ink, ink_number, text_on

_SAME = ord("·")


def _gathered(cells: Cells, positions: Indices, columns: Indices) -> Cells:
    is_unbroken = len(columns) and columns[-1] - columns[0] == len(columns) - 1
    return cells[positions, columns[0] : columns[-1] + 1] if is_unbroken else cells[np.ix_(positions, columns)]


def _tracks_by_kind(scene: Scene, lines: ShownLines) -> dict[tuple[LineKind, TrackKind], list[int]]:
    groups: dict[tuple[LineKind, TrackKind], list[int]] = defaultdict(list)
    for line, (line_kind, position) in enumerate(lines):
        if line_kind is not LineKind.SEQUENCES:
            groups[line_kind, scene.track_kind(line_kind, position)].append(line)
    return groups


def _old_row_inks(scene: Scene, row: int, columns: Indices, old: Cells) -> InkNumbers:
    """What is as it was recedes."""
    now = scene.alignment.sequences.cells[row, columns]
    is_same = (TO_UPPER[old] == TO_UPPER[now]) | IS_GAP[old]
    faint, strong = Ink(None, scene.theme.faint), scene.theme.tint(scene.theme.alarm, 0.25)
    return np.where(is_same, ink_number(faint), ink_number(strong)).astype(np.uint16)


def shade(scene: Scene, lines: ShownLines, columns: Indices, cartoons: bool = False) -> tuple[Cells, InkNumbers]:
    """Both of shape (lines, columns)."""
    symbols = np.empty((len(lines), len(columns)), np.uint8)
    inks = np.empty(symbols.shape, np.uint16)
    is_sequence = lines.line_kinds == LineKind.SEQUENCES
    residues = _gathered(scene.alignment.sequences.cells, lines.rows, columns)
    if residues.size:
        symbols[is_sequence] = residues
        inks[is_sequence] = residue_inks(scene, lines.rows, columns, residues)
    for (line_kind, kind), own in _tracks_by_kind(scene, lines).items():
        cells = scene.alignment.matrices[line_kind].cells
        positions = lines.positions[own]
        symbols[own] = shown = _gathered(cells, positions, columns)
        if kind.paired:
            helices = scene.helix_colours.of_tracks(scene.alignment, line_kind, positions.tolist())
            each_track = zip(cells[positions], helices, strict=True)
            colours = np.array([track_inks(kind, track, columns, scene.theme, helix) for track, helix in each_track])
        else:
            colours = symbol_inks(kind, scene.theme, cartoons).take(shown)
        for symbol, colour in scene.style.symbol_colours.items():
            colours[shown == ord(symbol)] = ink_number(Ink(colour, text_on(colour)))
        inks[own] = colours
    for line, row, tag in lines.virtual():
        symbols[line] = scene.virtual_cells(row, tag)[columns]
        if tag == OLD_ROW:
            inks[line] = _old_row_inks(scene, row, columns, symbols[line])
        else:
            inks[line] = symbol_inks(track_kind_for(tag, Alphabet.PROTEIN), scene.theme, cartoons).take(symbols[line])
    for mark in structure_marks(scene):
        if mark.kind is MarkKind.MISMATCH:
            own_lines = lines.sequences[lines.rows == mark.row]
            inks[np.ix_(own_lines, columns == mark.columns.start)] = ink_number(scene.theme.alarm_ink)
    if scene.implied:
        for line in lines.sequences.tolist():
            if text := scene.implied.get(scene.alignment.row_id(lines.positions[line])):
                symbols[line] = np.frombuffer(text.ljust(scene.alignment.n_columns, b"\0"), np.uint8)[columns]
                inks[line] = ink_number(Ink(None, scene.theme.muted))
    if scene.style.only_differences and residues.size:
        model = scene.reference_row()
        is_same = (TO_UPPER[symbols] == TO_UPPER[scene.alignment.sequences.cells[model, columns]]) & ~IS_GAP[symbols]
        is_same &= (is_sequence & (lines.positions != model))[:, np.newaxis]
        symbols[is_same] = _SAME
        inks[is_same] = ink_number(Ink(None, scene.theme.muted))
    return symbols, inks
