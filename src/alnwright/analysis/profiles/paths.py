"""The paths of sequences through a profile."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.entries import fasta_entries
from alnwright.io.source import open_source
from alnwright.model.symbols import IS_LETTER, IS_LOWER, Cells, Indices, Mask, as_cells, looked_up

_NON_LETTERS = np.flatnonzero(~IS_LETTER).astype(np.uint8).tobytes()
_NOT_AS_GIVEN = "The aligned sequences are not those that were given."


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
    if not rows and not sequences:
        return []
    if [len(row.translate(None, _NON_LETTERS)) for row, _ in rows] != [len(each) for each in sequences]:
        raise EditError(_NOT_AS_GIVEN)
    if len({len(line) for pair in rows for line in pair}) > 1:
        raise EditError(_NOT_AS_GIVEN)
    # All rows at once: this holds Python's lock, which the threads that align are waiting for.
    cells = as_cells(b"".join(row for row, _ in rows)).reshape(len(rows), -1)
    confidence = as_cells(b"".join(line for _, line in rows)).reshape(cells.shape)
    is_residue = looked_up(IS_LETTER, cells)
    is_state = ~looked_up(IS_LOWER, cells) & (cells != ord("."))
    states = is_state.cumsum(axis=1) - is_state
    cuts = np.cumsum([len(each) for each in sequences])[:-1]
    fields = (np.split(each[is_residue], cuts) for each in (states, is_state, confidence))
    return [Path(*own) for own in zip(sequences, *fields, strict=True)]


def read_entries(path: str, progress: Progress = no_progress) -> Iterator[Entry]:
    entries = fasta_entries(open_source(path, progress))
    return (Entry(name, description, as_cells(letters)) for name, description, letters in entries if letters)
