"""What the rules for each of Easel's formats share."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

_WORD = re.compile(rb"[^ \t]+")


class RefusalError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line = line
        self.cause = cause


class Line(NamedTuple):
    number: int
    text: bytes

    @property
    def is_blank(self) -> bool:
        return not self.text.strip(b" \t\0")

    @property
    def words(self) -> list[re.Match[bytes]]:
        return list(_WORD.finditer(self.text))

    @property
    def after_name(self) -> bytes:
        first = _WORD.search(self.text)
        return self.text[first.end() :] if first else b""


def lines_of(text: bytes) -> list[Line]:
    """A CR alone ends no line."""
    texts = text.replace(b"\r\n", b"\n").removesuffix(b"\n").split(b"\n")
    return [Line(number, each) for number, each in enumerate(texts, 1)]


@dataclass
class Reading:
    """The rows as Easel would have them."""

    legal: bytes
    rows: list[bytearray] = field(default_factory=list)
    first_lines: list[int] = field(default_factory=list)
    consensus_pairs: bytes | None = None

    def extend(self, row: int, symbols: bytes, line: Line) -> None:
        if illegal := symbols.translate(None, self.legal):
            raise RefusalError(line.number, f"{illegal[:1].decode('latin-1')!r} is no residue or gap to it")
        if row == len(self.rows):
            self.rows.append(bytearray())
            self.first_lines.append(line.number)
        self.rows[row] += symbols
