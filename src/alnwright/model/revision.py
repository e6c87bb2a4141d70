"""Tells the states of an alignment apart, so that what is worked out from one can be known to be old."""

from itertools import count
from typing import NamedTuple

_NUMBERS = count(1)


class Revision(NamedTuple):
    """No number is used twice, even for another alignment. Undo brings the earlier revision back."""

    whole: int
    sequences: int
    """Stays the same through edits of names, order, tracks and notes."""

    @classmethod
    def new(cls) -> "Revision":
        number = next(_NUMBERS)
        return cls(number, number)

    def following(self, has_same_sequences: bool) -> "Revision":
        new = Revision.new()
        return new._replace(sequences=self.sequences) if has_same_sequences else new
