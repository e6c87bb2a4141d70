"""Belvu's flags, once parsed."""

from dataclasses import dataclass, replace

import click

from alnwright.analysis.trees.building import BELVU_UPGMA, TreeOptions
from alnwright.cli.filter_options import ChosenFilters

_CORRECTIONS = {"b": "scoredist", "j": "jukes-cantor", "k": "kimura", "s": "storm", "r": "raw"}
_OTHER_TREE_FLAGS = "nuiIdcop"


@dataclass(frozen=True)
class Flags:
    path: str
    output: str | None
    conservation_table: bool
    frequencies: bool
    subfamilies: float
    n_samples: int
    print_samples: bool
    filters: ChosenFilters
    penalise_gaps: bool
    ignore_gaps: bool
    sort: str | None
    tree_flags: tuple[str, ...]
    scores: str | None
    match: str | None
    residue_colours: str | None
    markup_colours: str | None
    no_ranges: bool
    raw_names: bool
    separator: str
    organism_tag: str
    annotations: bool
    title: str | None
    uncoloured: bool
    seed: int

    def __post_init__(self) -> None:
        if unsupported := [flag for flag in self.tree if flag not in _CORRECTIONS and flag not in _OTHER_TREE_FLAGS]:
            raise click.UsageError(f"-T {unsupported[0]} is not supported.")
        if self.n_samples < 0:
            raise click.UsageError("A negative -b, which shows each bootstrap tree in a window, is not supported.")
        if len(self.separator) != 1:
            raise click.UsageError("-z takes one character.")

    @property
    def tree(self) -> str:
        return "".join(self.tree_flags)

    def tree_options(self, method: str = "") -> TreeOptions:
        """Of flags that conflict, the last counts."""
        method = method or next((flag for flag in reversed(self.tree) if flag in "nu"), "n")
        correction = next((_CORRECTIONS[flag] for flag in reversed(self.tree) if flag in _CORRECTIONS), "scoredist")
        options = TreeOptions("nj", correction, self.penalise_gaps, self.n_samples, self.seed)
        return replace(options, method=BELVU_UPGMA) if method == "u" else options
