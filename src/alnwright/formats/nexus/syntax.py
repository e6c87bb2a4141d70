"""Comments, quotes and commands."""

import re
from collections.abc import Iterator
from typing import NamedTuple

WORD = re.compile(rb"'(?:[^'\r\n]|'')*'|[^\s;]+")
_QUOTED = rb"(?<![^\s(,=\]])'(?:[^'\r\n]|'')*'"
_QUOTED_OR_COMMENT = re.compile(_QUOTED + rb"|\[")
_QUOTED_OR_END = re.compile(_QUOTED + rb"|;")
_BRACKET = re.compile(rb"[\[\]]")
_NEXT_COMMENT = re.compile(rb"[ \t]*\[")
_LIST_OR_LINE_END = re.compile(rb"[ \t]*[\r\n;]")
_FIRST_WORD = re.compile(rb"\s*(?:#NEXUS\b\s*)?([A-Za-z]*)", re.IGNORECASE)
_PUNCTUATION = re.compile(r"""[\s()\[\]{}/\\,;:=*'"`+\-<>]""")


class Command(NamedTuple):
    name: bytes
    """In upper case."""
    start: int
    """Where the one before it ended."""
    body: int
    """Where its name ends."""
    stop: int
    """After its ';'."""


def without_comments(data: bytes) -> bytes:
    """With blanks in their place, so that all else keeps its offset. Comments may nest."""
    text = bytearray(data)
    offset = 0
    while found := _QUOTED_OR_COMMENT.search(data, offset):
        offset = found.end()
        if found[0] != b"[":
            continue
        end = comment_end(data, found.start())
        if end is None:
            break  # One that is never closed would hide all the rest.
        offset = end
        text[found.start() : offset] = b" " * (offset - found.start())
    return bytes(text)


def comment_end(data: bytes, start: int) -> int | None:
    """Of the comment that opens at `start`; None if it is never closed."""
    depth = 0
    for bracket in _BRACKET.finditer(data, start):
        depth += 1 if bracket[0] == b"[" else -1
        if not depth:
            return bracket.end()
    return None


def label_end(data: bytes, text: bytes, offset: int) -> int:
    """After the comments that belong to the word which ends here: all that end its line, or else those joined to it."""
    end = joined_end = offset
    while (opening := _NEXT_COMMENT.match(data, end)) and text[opening.end() - 1] != ord("["):
        is_joined = end == joined_end and opening[0] == b"["
        end = comment_end(data, opening.end() - 1) or len(data)
        if is_joined:
            joined_end = end
    if _LIST_OR_LINE_END.match(data, end):
        return end
    # A comment that alone parts two words must stay between them.
    return joined_end if data[joined_end : joined_end + 1].isspace() else offset


def commands(text: bytes) -> Iterator[Command]:
    """Of a text without comments. What follows the last ';' is a command too."""
    start = 0
    ends = [found.end() for found in _QUOTED_OR_END.finditer(text) if found[0] == b";"]
    for stop in dict.fromkeys([*ends, len(text)]):
        first = _FIRST_WORD.match(text, start, stop)
        assert first is not None
        yield Command(first[1].upper(), start, first.end(), stop)
        start = stop


def setting(text: bytes, name: bytes) -> bytes | None:
    """The value of NAME=value in a command; empty for the name alone, and None without it."""
    found = re.search(rb"\b" + name + rb"\b(?:\s*=\s*['\"]?([^\s;'\"]+))?", text, re.IGNORECASE)
    return None if found is None else found[1] or b""


def unquoted(word: bytes) -> bytes:
    return word[1:-1].replace(b"''", b"'") if len(word) > 1 and word[:1] == word[-1:] == b"'" else word


def quoted(name: str) -> str:
    """Only if it must be."""
    return "'{}'".format(name.replace("'", "''")) if _PUNCTUATION.search(name) or not name else name


def taxon_key(name: str) -> str:
    """Case does not count, and an underscore is a blank."""
    return name.lower().replace("_", " ")
