"""The white space around and among symbols: taking it out, and putting it back."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from alnwright.formats.layout.lines import Breaks, Style, count_line_ends
from alnwright.model.symbols import Cells, as_cells

BLANKS = re.compile(rb"([\s\0]+)")


def split_margins(line: bytes) -> tuple[bytes, Style]:
    """The text of a line, and the white space around it."""
    text = line.strip()
    start = line.find(text)
    return text, Style(line[:start], (), line[start + len(text) :])


def split_residues(text: bytes, blanks: re.Pattern[bytes] = BLANKS) -> tuple[bytes, Style]:
    """The symbols of a line or of several, and what `blanks` finds around and among them, in its one group."""
    parts = blanks.split(text)
    words, spaces = parts[::2], parts[1::2]
    tail = lead = b""
    if spaces and not words[-1]:
        tail = spaces.pop()
    if spaces and not words[0]:
        lead = spaces.pop(0)
        del words[0]
    breaks = []
    count = 0
    for word, space in zip(words, spaces, strict=False):
        count += len(word)
        breaks.append((count, space))
    symbols = b"".join(words)
    return symbols, Style(lead, (), tail, tuple(breaks), len(symbols))


def with_breaks(symbols: bytes, breaks: Breaks) -> bytes:
    parts: list[bytes] = []
    start = 0
    for stop, blanks in breaks:
        parts += symbols[start:stop], blanks
        start = stop
    return b"".join((*parts, symbols[start:])) if parts else symbols


def join_residues(symbols: bytes, style: Style) -> bytes:
    """The inverse of `split_residues`."""
    return style.lead + with_breaks(symbols, style.breaks) + style.tail


def breaks_for(n_symbols: int, style: Style, widest: Style) -> Breaks:
    """The style's own, or for another number of symbols their pattern carried on.

    A line that was too short to show the pattern takes that of the file's `widest`.
    """
    if n_symbols == style.n_symbols:
        return style.breaks
    is_like_widest = style.breaks == tuple(each for each in widest.breaks if each[0] < style.n_symbols)
    return _carried_on(widest.breaks if is_like_widest else style.breaks, n_symbols)


@lru_cache(maxsize=64)
def _carried_on(breaks: Breaks, n_symbols: int) -> Breaks:
    """What stood between the last two line ends is repeated; on a single line, the last group."""
    breaks = tuple((count, blanks.replace(b".", b"")) for count, blanks in breaks if blanks.strip(b"."))
    if not breaks:
        return ()
    ends = [count for count, blanks in breaks if count_line_ends(blanks)] or [count for count, _ in breaks]
    previous, last = [0, *ends][-2:]
    # A comment is not repeated.
    cycle = [(count, re.sub(rb"\[.*\]", b"", blanks)) for count, blanks in breaks if previous < count <= last]
    shifts = range(last - previous, n_symbols - previous, last - previous)
    more = [(count + shift, blanks) for shift in shifts for count, blanks in cycle]
    return tuple(each for each in [*(each for each in breaks if each[0] <= last), *more] if each[0] < n_symbols)


class Spacing:
    """One style, for taking many lines of it apart or putting them together at once."""

    def __init__(self, style: Style) -> None:
        self.n_symbols = style.n_symbols
        self.template = as_cells(join_residues(b"x" * style.n_symbols, style))
        is_symbol = self.template == ord("x")
        self.blank_places = np.flatnonzero(~is_symbol)
        self.group_places = np.flatnonzero(is_symbol & np.diff(is_symbol, prepend=False))
        """Where each run of symbols begins."""
        counts = [0, *(count for count, _ in style.breaks), style.n_symbols]
        widths = [stop - start for start, stop in pairwise(counts)]
        spaces = [*(len(blanks) for _, blanks in style.breaks), 0]
        self._lead = len(style.lead)
        self._runs = [(*shape, len(list(run))) for shape, run in groupby(zip(widths, spaces, strict=True))]

    def _views(self, text: Cells, cells: Cells) -> Iterator[tuple[Cells, Cells]]:
        """For each run of like groups, where it is in both, in the shape (lines, groups, symbols)."""
        offset, column = self._lead, 0
        for width, space, count in self._runs:
            size = (width + space) * count
            in_text = text[:, offset : offset + size].reshape(len(text), count, width + space)[:, :, :width]
            yield in_text, cells[:, column : column + width * count].reshape(len(text), count, width)
            offset += size
            column += width * count

    def symbols_of(self, text: Cells) -> Cells:
        cells = np.empty((len(text), self.n_symbols), np.uint8)
        for in_text, in_cells in self._views(text, cells):
            in_cells[...] = in_text
        return cells

    def text_of(self, cells: Cells) -> Cells:
        text = np.tile(self.template, (len(cells), 1))
        for in_text, in_cells in self._views(text, cells):
            in_text[...] = in_cells
        return text


def wrapped(text: bytes, width: int) -> Iterator[bytes]:
    """Lines of `width` symbols; one line when that is 0."""
    step = width or len(text) or 1
    return (text[start : start + step] + b"\n" for start in range(0, len(text), step))


def grouped(text: bytes) -> bytes:
    """In tens, with a blank between."""
    return b" ".join(text[start : start + 10] for start in range(0, len(text), 10))


def with_field(line: bytes, field: re.Pattern[bytes], value: bytes) -> bytes:
    """With `value` in the place of the pattern's group. What follows stays in its column, if the blanks allow.

    A number is set to the right, and other text to the left.
    """
    found = field.search(line)
    if found is None or found[1] == value:
        return line
    before, after = line[: found.start(1)], line[found.end(1) :]
    growth = len(value) - len(found[1])
    if value.isdigit() and before.endswith(b"  "):
        n_blanks = len(before) - len(before.rstrip(b" "))
        before = before.rstrip(b" ") + b" " * max(1, n_blanks - growth)
    elif not value.isdigit() and after.startswith(b"  "):
        n_blanks = len(after) - len(after.lstrip(b" "))
        after = b" " * max(1, n_blanks - growth) + after.lstrip(b" ")
    return before + value + after
