"""The colours of each kind of track, and their legend."""

import string
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.annotation import track_kinds as markup
from alnwright.model.annotation.track_kinds import TrackKind
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.symbols import GAPS, IS_LETTER, Cells, Indices, codes
from alnwright.viewing.theme import Colour, Ink, Theme, ink_number, ink_of, mix

InkNumbers = NDArray[np.uint16]

SS_COLOURS = {"H": 0xF0776A, "G": 0xF29BC0, "I": 0xC58AE0, "E": 0xF2BE3C}
_HELIX_COLOURS = (0x6AA5E8, 0xF7AB45, 0x55C596, 0xE88BC4, 0xD9D44A, 0x5CCFE0, 0xF2795C, 0xAE9BF0, 0xA3CC6B, 0xC9A57C)
_KNOT_COLOURS = (0x7B3FC4, 0x00786B, 0xB0245E, 0x2450B8, 0x8A5A00)
_SITES = "*" + string.ascii_letters


class Key(NamedTuple):
    """One row of a legend."""

    symbols: str
    inks: tuple[Ink, ...]
    meaning: str


def _ramp(theme: Theme, symbols: str, *stops: Colour) -> dict[str, Ink]:
    inks = {}
    for index, symbol in enumerate(symbols):
        position = index / (len(symbols) - 1) * (len(stops) - 1)
        low = min(int(position), len(stops) - 2)
        inks[symbol] = theme.tint(mix(stops[low], stops[low + 1], position - low), 1)
    return inks


def _inks_by_symbols(kind: TrackKind, theme: Theme) -> dict[str, Ink]:
    tint = theme.tint
    match kind:
        case markup.PROTEIN_SS:
            loops = {"B": tint(0xF2BE3C, 0.4), "T": tint(0x55C596, 0.5), "S": tint(0x5CCFE0, 0.4)}
            loops["P"] = tint(0xAE9BF0, 0.4)
            return {symbol: tint(colour, 0.8) for symbol, colour in SS_COLOURS.items()} | loops
        case markup.ACCESSIBILITY:
            return _ramp(theme, string.digits, 0x2F5FB0, 0x56B4D3, 0xD5F7E3)
        case markup.PLDDT:
            bands = {"01234": 0xFF7D45, "56": 0xFFDB13, "78": 0x65CBF3, "9": 0x0053D6}  # As in AlphaFold DB.
            return {digits: tint(colour, 1) for digits, colour in bands.items()}
        case markup.B_FACTOR:
            return _ramp(theme, string.digits, 0x6AA5E8, 0xF3EFE6, 0xFBA14B, 0xD92B2B)
        case markup.POSTERIOR:
            return _ramp(theme, string.digits + "*", 0xD92B2B, 0xFBA14B, theme.band) | {"*": Ink(None, theme.muted)}
        case markup.MEMBRANE:
            return {"M": tint(0xD9A441, 0.9), "i": tint(0x6AA5E8, 0.45), "o": tint(0xE88BC4, 0.45)}
        case markup.LIGAND:
            return {_SITES: Ink(0x00786B, 0xFFFFFF)}
        case markup.ACTIVE_SITE:
            return {_SITES: Ink(0xB0245E, 0xFFFFFF)}
        case markup.PREDICTED_SITE:
            return {_SITES: Ink(0xB85C00, 0xFFFFFF)}
        case markup.SWISSPROT_SITE:
            return {_SITES: Ink(0x7B3FC4, 0xFFFFFF)}
        case markup.INTRON:
            return {"0": tint(0xA3CC6B, 1), "1": tint(0xF7AB45, 1), "2": tint(0xAE9BF0, 1)}
        case markup.REFERENCE:
            strong, weak, *_ = kind.meanings
            return {strong: tint(0x7F93B8, 0.6), weak: tint(0x7F93B8, 0.3), "~": tint(0xC9A57C, 0.3)}
        case markup.MODEL_MASK:
            return {"m": Ink(0x4B5563, 0xFFFFFF)}
    return {}


@cache
def symbol_inks(kind: TrackKind, theme: Theme, cartoons: bool = False) -> InkNumbers:
    """The ink of each of the 256 symbols. One that the kind does not allow is drawn in the alarm colour."""
    neutral = theme.tint(0x9AA4B1, 0.25) if kind is markup.OTHER else Ink(None, theme.muted)
    table = np.where(kind.allowed, ink_number(neutral), ink_number(theme.alarm_ink)).astype(np.uint16)
    table[codes(GAPS + "\0")] = ink_number(Ink(None, theme.faint))
    if kind.paired:
        table[codes("_-~")] = ink_number(neutral)
    for symbols, ink in _inks_by_symbols(kind, theme).items():
        table[codes(symbols)] = ink_number(ink)
    if cartoons and kind is markup.PROTEIN_SS:
        table[codes("".join(SS_COLOURS))] = ink_number(Ink(None, theme.text))
    return table


def track_inks(
    kind: TrackKind, cells: Cells, columns: Indices, theme: Theme, colours: Indices | None = None
) -> InkNumbers:
    """The inks of some columns of one track. `cells` is the whole track, as a pair may reach out of sight.

    `colours` has the number of each column's helix colour. Without it, helices are coloured in their order.
    """
    visible = cells[columns]
    inks = symbol_inks(kind, theme)[visible]
    if kind.paired:
        base_pairs = parse_wuss(cells.tobytes())
        helices = (base_pairs.helices if colours is None else colours)[columns]
        paired = base_pairs.partners[columns] != UNPAIRED
        helix_inks, knot_inks = _pair_inks(theme, kind is markup.TERTIARY)
        inks[paired] = helix_inks[helices[paired] % len(helix_inks)]
        knots = paired & IS_LETTER[visible]
        letter_numbers = (visible[knots] & 0x1F) - 1  # 0 for A or a.
        inks[knots] = knot_inks[letter_numbers % len(knot_inks)]
        inks[base_pairs.unmatched[columns]] = ink_number(theme.alarm_ink)
    return inks


@cache
def _pair_inks(theme: Theme, is_tertiary: bool) -> tuple[InkNumbers, InkNumbers]:
    knots = [Ink(colour, 0xFFFFFF) for colour in _KNOT_COLOURS]
    helices = knots[::-1] if is_tertiary else [theme.tint(colour, 0.8) for colour in _HELIX_COLOURS]
    return np.array([*map(ink_number, helices)], np.uint16), np.array([*map(ink_number, knots)], np.uint16)


def legend(kind: TrackKind, theme: Theme) -> list[Key]:
    ramps = {
        markup.ACCESSIBILITY: [(string.digits, "buried to exposed, in tenths"), ("X", "unknown")],
        markup.PLDDT: [
            ("01234", "very low, under 50"),
            ("56", "low"),
            ("78", "confident"),
            ("9", "very high, from 90"),
        ],
        markup.B_FACTOR: [(string.digits, "still to mobile, in tens of Å²")],
        markup.POSTERIOR: [(string.digits + "*", "doubtful to certain")],
    }
    if kind.paired:
        samples = [("<>()[]{}", "base pairs, a colour per helix"), ("AaBb", "pseudoknots"), ("_-,:.", "unpaired")]
        samples.append(("<", "without a partner"))
    elif kind.meanings:
        samples = ramps.get(kind) or [(symbols[0], meaning) for symbols, meaning in kind.meanings.items()]
    else:
        samples = [("abc", "any symbol")]
    keys = []
    for symbols, meaning in samples:
        inks = track_inks(kind, codes(symbols), np.arange(len(symbols)), theme)
        keys.append(Key(symbols, tuple(map(ink_of, inks.tolist())), meaning))
    return keys
