"""Cells of tab-separated tables."""

import math

from alnwright.base.wording import printable


def text_cell(text: str) -> str:
    """Text from a file, which a spreadsheet must not take for a formula or for two cells."""
    guard = "'" if text.startswith(("=", "+", "-", "@", '"')) else ""
    return guard + printable(text)


def number_cell(value: float, style: str, unknown: str = "NA") -> str:
    return unknown if math.isnan(value) else format(value, style)
