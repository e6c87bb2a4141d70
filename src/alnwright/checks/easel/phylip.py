"""Easel's rules for PHYLIP. Names have a field of one width, which is ten unless it has to find the format out."""

import string
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from alnwright.checks.easel.reading import Line, Reading, RefusalError

USUAL_WIDTH = 10
_IGNORED = b" \t012345678"
_SYMBOLS = (string.ascii_uppercase + "-*?.").encode()
_WIDEST_NAMES = 200


class Variant(NamedTuple):
    is_interleaved: bool
    name_width: int = USUAL_WIDTH

    def letters(self, lines: list[Line]) -> Iterator[bytes]:
        return (line.text[self.name_width :] for line in lines[1:])

    def read(self, lines: list[Line], reading: Reading) -> None:
        header, *body = lines
        n_rows, n_columns = (int(word[0]) for word in header.words[:2])
        body = body[next((at for at, line in enumerate(body) if not line.is_blank), len(body)) :]
        reading.legal = reading.legal.translate(None, b"~_") + b"?O"
        n_read = (self._interleaved if self.is_interleaved else self._sequential)(body, reading, n_rows, n_columns)
        if len(reading.rows) != n_rows or {len(row) for row in reading.rows} != {n_columns}:
            cause = f"with names of {self.name_width} characters, the rows do not have the size that the header gives"
            raise RefusalError(header.number, cause)
        if rest := [line for line in body[n_read:] if not line.is_blank]:
            raise RefusalError(rest[0].number, "text follows the rows")
        reading.rows = [row.replace(b"?", b"~") for row in reading.rows]

    def _add(self, reading: Reading, row: int, line: Line) -> None:
        text = line.text
        if row == len(reading.rows):
            name, text = text[: self.name_width], text[self.name_width :]
            if len(name) < self.name_width or not (name.isascii() and name.decode().isprintable()):
                raise RefusalError(line.number, f"a name must fill {self.name_width} characters, without tabs")
        reading.extend(row, text.translate(None, _IGNORED), line)

    def _interleaved(self, body: list[Line], reading: Reading, n_rows: int, n_columns: int) -> int:
        at = 0
        while at < len(body) and n_rows and (not reading.rows or len(reading.rows[0]) < n_columns):
            block = body[at : at + n_rows]
            if len(block) < n_rows or any(line.is_blank for line in block):
                raise RefusalError(block[0].number, f"a block must have {n_rows} lines, with no blank one among them")
            for row, line in enumerate(block):
                self._add(reading, row, line)
                if len(reading.rows[row]) != len(reading.rows[0]):
                    cause = f"after a name of {self.name_width} characters, this line is not as long as the one above"
                    raise RefusalError(line.number, cause)
            at = next((place for place in range(at + n_rows, len(body)) if not body[place].is_blank), len(body))
        return at

    def _sequential(self, body: list[Line], reading: Reading, n_rows: int, n_columns: int) -> int:
        for at, line in enumerate(body):
            is_whole = not reading.rows or len(reading.rows[-1]) >= n_columns
            if is_whole and len(reading.rows) == n_rows:
                return at
            if not line.is_blank:
                self._add(reading, len(reading.rows) if is_whole else len(reading.rows) - 1, line)
        return len(body)


def _fitting(lines: list[Line], is_interleaved: bool) -> Variant | None:
    """It counts only upper-case symbols while it is finding out."""
    first = next((line for line in lines[1:] if not line.is_blank), lines[0])
    widths = [USUAL_WIDTH, *(word.start() for word in first.words[1:])]
    if is_interleaved:  # Of sequential rows it measures only the first.
        widths += range(1, min(len(first.text), _WIDEST_NAMES))
    for width in dict.fromkeys(widths):
        with suppress(RefusalError):
            Variant(is_interleaved, width).read(lines, Reading(_SYMBOLS + _SYMBOLS.lower()))
            return Variant(is_interleaved, width)
    return None


def variant_of(lines: list[Line]) -> Variant:
    interleaved = _fitting(lines, is_interleaved=True)
    if interleaved and sum(not line.is_blank for line in lines[1:]) == int(lines[0].words[0][0]):
        return interleaved
    sequential = _fitting(lines, is_interleaved=False)
    if interleaved and sequential:
        raise RefusalError(lines[0].number, "the rows fit both kinds of PHYLIP; name the file .phy or .phys")
    return interleaved or sequential or Variant(is_interleaved=True)
