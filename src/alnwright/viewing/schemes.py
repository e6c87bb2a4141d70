"""Residue colour schemes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, N_SYMBOLS
from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import codes
from alnwright.viewing.theme import Colour

LEVEL_METHODS = ("similarity", "identity", "identity-similarity")
"""Those whose groups are levels of conservation and not sets of letters."""
METHODS = ("groups", "rules", "helix", "compensation", "PP", "SA", *LEVEL_METHODS)


@dataclass(frozen=True)
class Group:
    letters: str
    colour: Colour
    label: str = ""
    separate: bool = False
    """Whether each letter counts alone towards conservation, and not with the others of its group."""
    above: float = 0
    """For a level: the value that conservation must pass."""
    when: tuple[str, ...] = ()
    """Conditions on the column, any of which will do: 'KR>60' for K and R together, 'K|R>85' for either alone."""


@dataclass(frozen=True, eq=False)
class Scheme:
    name: str
    title: str
    order: int
    alphabets: tuple[Alphabet, ...]
    groups: tuple[Group, ...]
    method: str = "groups"
    flat: bool = False
    """Whether colours are used as they are, and never shaded by conservation."""
    family: str = ""
    """The program whose schemes have a menu of their own, if this is one of them."""

    @property
    def short_title(self) -> str:
        """For that menu."""
        title = self.title.removeprefix(f"{self.family}: ")
        return title[:1].upper() + title[1:]

    @cached_property
    def kinship(self) -> NDArray[np.float32]:
        """Shape (N_SYMBOLS, N_SYMBOLS): 1 where two letters count as alike."""
        alike = np.identity(N_SYMBOLS, np.float32)
        for group in self.groups:
            if not group.separate:
                members = LETTER_INDEX[codes(group.letters)]
                alike[np.ix_(members, members)] = 1
        return alike
