"""Wording for messages."""

from collections.abc import Iterable
from itertools import islice


def printable(text: str) -> str:
    """Spell out control characters, so that text from a file cannot drive a terminal."""
    return text if text.isprintable() else "".join(each if each.isprintable() else _spelled(each) for each in text)


def _spelled(character: str) -> str:
    """A byte that could not be decoded is kept as a surrogate, and is spelled as that byte."""
    return ascii(character)[1:-1].replace("\\udc", "\\x")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def some(words: Iterable[str], most: int = 3, total: int | None = None) -> str:
    """The first few words, with a count of the rest. Given their `total`, the rest are not looked at."""
    listed = list(words if total is None else islice(words, most))
    n_more = (len(listed) if total is None else total) - most
    return ", ".join(listed[:most]) + (f" and {n_more:,} more" if n_more > 0 else "")
