"""Pfam's rules for the text of SEED and ALIGN, which are stricter than any reader of it."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from alnwright.io.source import Source

_ROW = re.compile(rb"(\S+)([ \t]+)(\S+)\s*")
_NAME = re.compile(rb"[A-Z0-9_]+\.[0-9]+/([0-9]{1,15})-([0-9]{1,15})")
_LETTERS = bytes(code for code in range(128) if chr(code).isalpha())
_MARKUP = (b"#=GF", b"#=GS", b"#=GR", b"#=GC")


class Breach(Enum):
    MARKUP = auto()
    OTHER_LINE = auto()
    MARGIN = auto()
    LINE_END = auto()
    NAME = auto()
    SYMBOL = auto()
    COUNT = auto()


class MulFault(NamedTuple):
    breach: Breach
    line: int
    cause: str
    name: str | None = None
    """That of the row on this line."""


def _other_line(number: int, line: bytes) -> MulFault:
    word = b"".join(line.split()[:1])
    if line.split()[:2] == [b"#=GC", b"RF"]:
        return MulFault(Breach.MARKUP, number, "Pfam spells the mask '#=RF', and refuses '#=GC RF'")
    if word in _MARKUP:
        return MulFault(Breach.MARKUP, number, f"Pfam allows only rows and a mask, and refuses {word.decode()} lines")
    if not word:
        kind = "an empty line"
    elif word.startswith(b"//"):
        kind = "the end mark '//'"
    elif word.startswith(b"#"):
        kind = "a Stockholm header" if b"STOCKHOLM" in line else "a comment"
    else:
        kind = "a line that is not a name, blanks and a whole row"
    return MulFault(Breach.OTHER_LINE, number, f"Pfam allows only rows and a mask, and refuses {kind}")


def _row_faults(number: int, name: bytes, row: bytes) -> Iterator[MulFault]:
    shown = name.decode(errors="surrogateescape")
    span = _NAME.fullmatch(name)
    others = row.translate(None, _LETTERS)
    if span is None and _NAME.fullmatch(name.replace(b"/", b".1/")):
        cause = f"{shown} lacks the sequence's version, as in {shown.replace('/', '.1/')}"
        yield MulFault(Breach.NAME, number, cause, shown)
    elif span is None:
        cause = f"{shown} is not ACCESSION.version/start-end, with capitals, digits and '_' in the accession"
        yield MulFault(Breach.NAME, number, cause, shown)
    elif not 1 <= int(span[1]) < int(span[2]):
        yield MulFault(Breach.NAME, number, f"the range of {shown} must keep 1 <= start < end", shown)
    elif (n_letters := len(row) - len(others)) != int(span[2]) - int(span[1]) + 1:
        yield MulFault(Breach.COUNT, number, f"{shown} has {n_letters:,} residues, which its range does not", shown)
    if strays := others.translate(None, b".-"):
        cause = f"{shown} has {chr(strays[0])!a}; Pfam allows only letters, '.' and '-'"
        yield MulFault(Breach.SYMBOL, number, cause, shown)


def mul_faults(lines: Iterable[bytes]) -> Iterator[MulFault]:
    """`lines` have their ends. Whether rows and mask are of one length is left to the checks of the alignment."""
    first_margin = None
    for number, line in enumerate(lines, 1):
        row = _ROW.fullmatch(line)
        if b"#=RF" in line:
            pass
        elif row is None or line.startswith((b"#", b"//")):
            yield _other_line(number, line)
        else:
            yield from _row_faults(number, row[1], row[3])
            first_margin = first_margin or row.start(3)
            if row.start(3) != first_margin:
                name = row[1].decode(errors="surrogateescape")
                cause = f"{name} begins in text column {row.start(3) + 1}, and the first row in {first_margin + 1}"
                yield MulFault(Breach.MARGIN, number, f"{cause}; Pfam wants one margin", name)
        if not line.endswith(b"\n"):
            yield MulFault(Breach.LINE_END, number, "Pfam needs LF at the end of every line, the last one too")
            return


class MulSummary(NamedTuple):
    n_rows: int
    first_fault: MulFault | None


def summarise_mul(source: Source) -> MulSummary:
    n_rows = sum(not line.startswith(b"#") and not line.isspace() for line in source.lines())
    return MulSummary(n_rows, next(mul_faults(source.lines()), None))
