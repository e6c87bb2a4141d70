"""The paths of sequences through a profile."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.entries import fasta_entries
from alnwright.io.source import open_source
from alnwright.model.symbols import IS_LETTER, IS_LOWER, Cells, Indices, Mask, as_cells


class Path(NamedTuple):
    """For each residue: how many match states lie before it, whether it is in the next one, and its PP symbol."""

    symbols: Cells
    states: Indices
    is_match: Mask
    confidence: Cells

    def part(self, residues: slice) -> "Path":
        return Path(self.symbols[residues], self.states[residues], self.is_match[residues], self.confidence[residues])

    def with_ends_matched(self, n_states: int) -> "Path":
        """The residues before the first match and after the last take the states that are left there, without gaps."""
        matched = np.flatnonzero(self.is_match)
        if not len(matched):
            return self
        first, last = int(matched[0]), int(matched[-1])
        states = self.states.copy()
        states[:first] = states[first] - first + np.arange(first)
        states[last:] = states[last] + np.arange(len(states) - last)
        is_match = self.is_match.copy()
        is_match[:first] = states[:first] >= 0
        is_match[last:] = states[last:] < n_states
        return self._replace(states=np.clip(states, 0, n_states), is_match=is_match)


class Entry(NamedTuple):
    name: str
    description: str
    symbols: Cells


def paths_from(sequences: Sequence[Cells], text: bytes) -> list[Path]:
    """From what hmmalign or cmalign has written in one block, of sequences that are named by number."""
    rows = re.findall(rb"(?m)^[0-9]+ +(\S+)\n#=GR \S+ +PP +(\S+)", text)
    if [np.count_nonzero(IS_LETTER[as_cells(row)]) for row, _ in rows] != [len(each) for each in sequences]:
        raise EditError("The aligned sequences are not those that were given.")
    return [_path_from(symbols, *lines) for symbols, lines in zip(sequences, rows, strict=True)]


def _path_from(symbols: Cells, row: bytes, confidence: bytes) -> Path:
    cells = as_cells(row)
    is_residue = IS_LETTER[cells]
    is_state = ~IS_LOWER[cells] & (cells != ord("."))
    states = np.cumsum(is_state) - is_state
    return Path(symbols, states[is_residue], is_state[is_residue], as_cells(confidence)[is_residue])


def read_entries(path: str, progress: Progress = no_progress) -> Iterator[Entry]:
    entries = fasta_entries(open_source(path, progress))
    return (Entry(name, description, as_cells(letters)) for name, description, letters in entries if letters)
