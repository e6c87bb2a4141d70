"""Residue colour schemes, read from resources/schemes."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.profile import LETTER_INDEX, N_SYMBOLS
from alnwright.bundled import resource
from alnwright.drawing.theme import Colour
from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import codes


@dataclass(frozen=True)
class Group:
    letters: str
    colour: Colour
    label: str
    separate: bool
    """Whether each letter counts alone towards conservation, and not with the others of its group."""


@dataclass(frozen=True, eq=False)
class Scheme:
    name: str
    title: str
    order: int
    alphabets: tuple[Alphabet, ...]
    groups: tuple[Group, ...]
    method: str = "groups"
    """Which function of `residue_colours` applies the scheme."""

    @cached_property
    def kinship(self) -> NDArray[np.float32]:
        """Shape (N_SYMBOLS, N_SYMBOLS): 1 where two letters count as alike."""
        alike = np.identity(N_SYMBOLS, np.float32)
        for group in self.groups:
            if not group.separate:
                members = LETTER_INDEX[codes(group.letters)]
                alike[np.ix_(members, members)] = 1
        return alike


@cache
def all_schemes() -> dict[str, Scheme]:
    schemes = [_load(path) for path in sorted(resource("schemes").glob("*.toml"))]
    return {scheme.name: scheme for scheme in sorted(schemes, key=lambda scheme: scheme.order)}


def scheme_for(alphabet: Alphabet, preferred: str | None = None) -> Scheme:
    """The preferred scheme if it suits the alphabet, else the first that does."""
    suitable = {name: scheme for name, scheme in all_schemes().items() if alphabet in scheme.alphabets}
    return suitable.get(preferred or "") or next(iter(suitable.values()))


def _load(path: Path) -> Scheme:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    groups = tuple(
        Group(group.get("letters", ""), int(group["colour"][1:], 16), group["label"], group.get("separate", False))
        for group in data["group"]
    )
    return Scheme(
        path.stem,
        data["title"],
        data["order"],
        tuple(map(Alphabet, data["alphabets"])),
        groups,
        data.get("method", "groups"),
    )
