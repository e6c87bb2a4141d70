"""The colour names that Belvu accepts in `#=GS LO` lines and colour-code files."""

import re

_BASIC = {
    "WHITE": 0xFFFFFF, "BLACK": 0x000000, "GRAY": 0x969696, "RED": 0xFF0000, "GREEN": 0x00FF00, "BLUE": 0x0000FF,
    "YELLOW": 0xFFFF00, "CYAN": 0x00FFFF, "MAGENTA": 0xFF00FF, "BROWN": 0xA05000, "ORANGE": 0xFF8000,
    "PURPLE": 0xC000FF, "VIOLET": 0xC8AAFF, "CERISE": 0xFF0080, "MIDBLUE": 0x56B2DE,
}  # fmt: skip
_SHADES = {
    "LIGHTGRAY": 0xC8C8C8, "LIGHTRED": 0xFFA0A0, "LIGHTGREEN": 0xA0FFA0, "LIGHTBLUE": 0xA0C8FF,
    "DARKGRAY": 0x646464, "DARKRED": 0xAF0000, "DARKGREEN": 0x00AF00, "DARKBLUE": 0x0000AF,
    "PALERED": 0xFFE6D2, "PALEGREEN": 0xD2FFD2, "PALEBLUE": 0xD2EBFF, "PALEYELLOW": 0xFFFFC8, "PALECYAN": 0xC8FFFF,
    "PALEMAGENTA": 0xFFC8FF, "PALEORANGE": 0xFFDC6E, "PALEVIOLET": 0xEBD7FF, "PALEGRAY": 0xEBEBEB,
}  # fmt: skip
COLOUR_NAMES = _BASIC | _SHADES


def colour_named(text: str) -> int | None:
    """0xRRGGBB for one of the names, in any case, or for '#rrggbb'."""
    word = text.strip().upper().replace("GREY", "GRAY")
    return int(word[1:], 16) if re.fullmatch("#[0-9A-F]{6}", word) else COLOUR_NAMES.get(word)
