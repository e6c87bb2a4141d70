"""Takes the symbols out of the bodies of entries. Bodies of one size and spacing are done together, as arrays."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alnwright.formats.layout.lines import Style, StyleTable
from alnwright.formats.layout.spacing import BLANKS, Spacing, split_residues
from alnwright.io import limits
from alnwright.io.source import Source
from alnwright.model.room import Room
from alnwright.model.symbols import PAD, Cells, Indices, Mask, as_cells, as_slice

FEWEST_ALIKE = 4
"""Fewer bodies are quicker one by one."""
BLANKS_AND_DOTS = re.compile(rb"([\s\0.]+)")
# Among residues a '#' is more likely a stray symbol, so there it needs a blank after it.
INTERRUPTION = re.compile(rb"(?<![^\r\n\0])(?:\0+|(?:;|# |(?<=\0)#)[^\r\n]*(?:\r\n?|\n)?)")
"""A comment, or the NUL that ends an MMseqs2 entry."""
_MOST_SPACINGS = 3
"""How many are tried on the bodies of one size."""
_STEP_BYTES = 1 << 18


def interruptions(body: bytes) -> list[re.Match[bytes]]:
    return list(INTERRUPTION.finditer(body)) if b";" in body or b"#" in body or b"\0" in body else []


class Bodies:
    """Owns the matrix that the symbols go to, and the style of each body. An interrupted body has the style -1."""

    def __init__(self, source: Source, spans: Indices, styles: StyleTable, blanks: re.Pattern[bytes] = BLANKS) -> None:
        """`spans` has the start and stop of each body in a row."""
        self._source = source
        self._starts = spans[:, 0]
        self._sizes = spans[:, 1] - spans[:, 0]
        self._style_table = styles
        self._blanks = blanks
        self._n_tiny_lines = 0
        self._has_stored = False
        self.styles = np.zeros(len(spans), np.int64)
        self.lengths = np.zeros(len(spans), np.int64)
        self.room = Room.around(np.zeros((len(spans), 0), np.uint8))
        order = np.argsort(self._sizes, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(self._sizes[order])) + 1)
        for group in reversed(groups):  # The longest first, so that the matrix seldom has to grow.
            self._read_group(group)

    def _body(self, entry: int) -> bytes:
        return self._source.data[self._starts[entry] : self._starts[entry] + self._sizes[entry]]

    def _split(self, body: bytes) -> tuple[bytes, Style]:
        n_lines = body.count(self._source.newline)
        if n_lines * limits.TINY_LINE_BYTES > len(body) > 0:
            self._n_tiny_lines += n_lines
        if self._n_tiny_lines > limits.MAX_TINY_LINES:
            self._n_tiny_lines = -len(self._source.data)  # It is asked only once.
            self._source.check_lines()
        return split_residues(body, self._blanks)

    def _read_group(self, entries: Indices) -> None:
        for _ in range(_MOST_SPACINGS):
            if len(entries) < FEWEST_ALIKE or self._blanks is not BLANKS:
                break
            middle = int(entries[len(entries) // 2])
            _, style = self._split(self._body(middle))
            if interruptions(self._body(middle)) or not style.n_symbols:
                self._read_one(middle)
                entries = entries[entries != middle]
            else:
                entries = np.concatenate(list(self._read_alike(entries, style)))
        for entry in entries.tolist():
            self._read_one(entry)

    def _read_one(self, entry: int) -> None:
        self._source.progress(entry / len(self.styles))
        body = self._body(entry)
        is_interrupted = bool(interruptions(body))
        symbols, style = self._split(INTERRUPTION.sub(b"", body) if is_interrupted else body)
        number = -1 if is_interrupted or not symbols else self._style_table.number(style)
        self._store(np.array([entry]), as_cells(symbols)[np.newaxis], number)

    def _read_alike(self, entries: Indices, style: Style) -> Iterator[Indices]:
        """Yields those that turn out to be spaced otherwise."""
        spacing, number = Spacing(style), self._style_table.number(style)
        texts = sliding_window_view(as_cells(self._source.data), len(spacing.template))
        step = max(1, _STEP_BYTES // len(spacing.template))
        for first in range(0, len(entries), step):
            some = entries[first : first + step]
            self._source.progress(int(some[0]) / len(self.styles))
            text = texts[self._starts[some]]
            cells = spacing.symbols_of(text)
            fits = _fits(text, cells, spacing)
            if fits.any():
                self._store(some[fits], cells if fits.all() else cells[fits], number)
            yield some[~fits]

    def _store(self, entries: Indices, cells: Cells, style: int) -> None:
        length, old = cells.shape[1], self.room.cells
        if length > old.shape[1]:
            self._source.check_size_at(len(old), length, int(self._starts[entries[0]]) - 1)
            self.room = Room.for_shape((len(old), length))
            if self._has_stored:
                self.room.cells[:] = PAD
                self.room.cells[:, : old.shape[1]] = old
        self._has_stored = True
        rows = as_slice(entries)
        self.room.cells[rows, :length] = cells
        self.room.cells[rows, length:] = PAD
        self.styles[rows] = style
        self.lengths[rows] = length


def _fits(text: Cells, cells: Cells, spacing: Spacing) -> Mask:
    """Whether each has the template's white space and no other, and no line that may be a comment."""
    blanks = spacing.blank_places
    firsts = text[:, spacing.group_places]
    fits = (text[:, blanks] == spacing.template[blanks]).all(axis=1)
    fits &= ((firsts != ord(";")) & (firsts != ord("#"))).all(axis=1)
    if cells.min() <= ord(" "):
        fits &= cells.min(axis=1) > ord(" ")
    return np.asarray(fits)
