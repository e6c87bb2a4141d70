"""The stretches of a sequence that a MAST result prints."""

from bisect import bisect
from collections.abc import Iterator


class Segments:
    """Text by position, counted from 1. Stretches are added in order, and those that touch are joined."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._texts: list[bytearray] = []

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return zip(self._starts, (text.decode() for text in self._texts), strict=True)

    def add(self, start: int, text: str) -> None:
        if not self._starts or start != self._starts[-1] + len(self._texts[-1]):
            self._starts.append(start)
            self._texts.append(bytearray())
        self._texts[-1] += text.encode("ascii", "replace")

    def starting_at(self, position: int, most: int) -> bytes:
        index = bisect(self._starts, position) - 1
        if index < 0:
            return b""
        offset = position - self._starts[index]
        return bytes(self._texts[index][offset : offset + most]) if offset >= 0 else b""

    def between(self, start: int, end: int) -> bytes:
        """All of it in upper case, or nothing if any is missing."""
        text = self.starting_at(start, end - start + 1)
        return text.upper() if len(text) == end - start + 1 else b""
