"""Reads and writes DESC. Any bytes can be read, and come back as they were."""

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

from alnwright.model.annotation.databases import RAW_TAG

_LINE = re.compile(r"(\S\S)   (.*)", re.DOTALL)


class DescLayout(NamedTuple):
    newline: bytes = b"\n"
    mark: bytes = b""
    """A byte-order mark."""
    is_ended: bool = True
    """Whether the last line has its line end."""


def split_line(line: str) -> tuple[str, str]:
    """The tag and the text, untrimmed."""
    found = _LINE.fullmatch(line)
    return (found[1], found[2]) if found else (RAW_TAG, line)


def joined_line(tag: str, text: str) -> str:
    return text if tag == RAW_TAG else f"{tag}   {text}"


def line_bytes(tag: str, text: str) -> bytes:
    return joined_line(tag, text).encode(errors="surrogateescape")


def read_desc(data: bytes) -> tuple[list[tuple[str, str]], DescLayout]:
    """A tag and a text for each line. Where line ends are mixed, a CR is left in the text."""
    mark = codecs.BOM_UTF8 if data.startswith(codecs.BOM_UTF8) else b""
    newline = b"\n"
    if b"\r" in data and data.count(b"\n") == data.count(b"\r\n"):
        newline = b"\r\n" if b"\n" in data else b"\r"
    lines = data.removeprefix(mark).split(newline)
    is_ended = not lines[-1]
    if is_ended:
        lines.pop()
    return [split_line(line.decode(errors="surrogateescape")) for line in lines], DescLayout(newline, mark, is_ended)


def desc_bytes(lines: Iterable[tuple[str, str]], layout: DescLayout) -> bytes:
    text = layout.mark + b"".join(line_bytes(tag, text) + layout.newline for tag, text in lines)
    return text if layout.is_ended else text.removesuffix(layout.newline)
