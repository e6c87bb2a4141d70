"""The light and dark themes, and inks: the pair of colours in which one cell is drawn."""

from threading import Lock
from typing import NamedTuple

Colour = int
"""0xRRGGBB."""


class Ink(NamedTuple):
    background: Colour | None
    text: Colour


def channels(colour: Colour) -> tuple[int, int, int]:
    return (colour >> 16) & 255, (colour >> 8) & 255, colour & 255


def mix(first: Colour, second: Colour, share: float) -> Colour:
    """`share` of the second colour in the first."""
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(channels(first), channels(second), strict=True))
    return red << 16 | green << 8 | blue


def luminance(colour: Colour) -> float:
    red, green, blue = (float((value / 255) ** 2.2) for value in channels(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def text_on(background: Colour) -> Colour:
    return 0x1D232B if luminance(background) > 0.2 else 0xF5F7FA


class Theme(NamedTuple):
    is_dark: bool
    paper: Colour
    band: Colour
    """Behind tracks, to set them apart from sequences."""
    text: Colour
    muted: Colour
    faint: Colour
    rule: Colour
    accent: Colour
    alarm: Colour

    def tint(self, colour: Colour, strength: float) -> Ink:
        """A colour thinned with the paper, and text that can be read on it."""
        # Full colours glare on a dark background, and would flip the text from light to dark between neighbours.
        background = mix(self.paper, colour, strength * (0.52 if self.is_dark else 1))
        return Ink(background, text_on(background))

    @property
    def alarm_ink(self) -> Ink:
        return Ink(self.alarm, text_on(self.alarm))


LIGHT = Theme(
    is_dark=False,
    paper=0xFFFFFF,
    band=0xF4F6F9,
    text=0x1D232B,
    muted=0x616B78,
    faint=0xAEB6C2,
    rule=0xD9DEE5,
    accent=0x1F6FEB,
    alarm=0xC81E3A,
)
DARK = Theme(
    is_dark=True,
    paper=0x191C21,
    band=0x22262D,
    text=0xE3E7EC,
    muted=0x9AA4B1,
    faint=0x58616E,
    rule=0x373D47,
    accent=0x62A8FF,
    alarm=0xFF6B7D,
)

_MOTIF_COLOURS = (0xD4145A, 0x0B5FD0, 0x00875A, 0x8A2BC2, 0xD96A00, 0x008DA6, 0x7A5230, 0x4B5563, 0x8C8C00, 0xE050B0)


def motif_colour(number: int, theme: Theme) -> Colour:
    colour = _MOTIF_COLOURS[(number - 1) % len(_MOTIF_COLOURS)]
    return mix(colour, 0xFFFFFF, 0.4) if theme.is_dark else colour


_NUMBERING = Lock()
_INKS: list[Ink] = []
_INK_NUMBERS: dict[Ink, int] = {}


def ink_number(ink: Ink) -> int:
    """A small number that stands for an ink, so that a screen of cells can be an array."""
    with _NUMBERING:  # Figures are drawn while the window goes on painting.
        if ink not in _INK_NUMBERS:
            _INK_NUMBERS[ink] = len(_INKS)
            _INKS.append(ink)
        return _INK_NUMBERS[ink]


def ink_of(number: int) -> Ink:
    return _INKS[number]
