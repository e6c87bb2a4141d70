"""The paths of sequences through a profile."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alnwright.analysis.profiles.hmm import BATCH, ProfileHmm, using_hmmer
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.entries import fasta_entries
from alnwright.io.source import open_source
from alnwright.model.symbols import IS_LETTER, IS_LOWER, Cells, Indices, Mask, as_cells

_LONGEST_ALIGNED = 100_000
"""HMMER's own limit."""


class Path(NamedTuple):
    """For each residue: how many match states lie before it, whether it is in the next one, and its PP symbol."""

    symbols: Cells
    states: Indices
    is_match: Mask
    confidence: Cells

    def part(self, residues: slice) -> "Path":
        return Path(self.symbols[residues], self.states[residues], self.is_match[residues], self.confidence[residues])


class Entry(NamedTuple):
    name: str
    description: str
    symbols: Cells


def paths_of(profile: ProfileHmm, sequences: Sequence[Cells], progress: Progress = no_progress) -> list[Path]:
    """As hmmalign finds them."""
    if max(map(len, sequences), default=0) > _LONGEST_ALIGNED:
        raise EditError(f"HMMER aligns at most {_LONGEST_ALIGNED:,} residues; search the sequence for its domains.")
    paths = []
    with using_hmmer():
        from pyhmmer import plan7

        for first in range(0, len(sequences), BATCH):
            progress(first / len(sequences))
            batch = sequences[first : first + BATCH]
            aligner = plan7.TraceAligner()
            text = io.BytesIO()
            block = profile.digital(batch)
            traces = aligner.compute_traces(profile.hmm, block)
            aligner.align_traces(profile.hmm, block, traces, all_consensus_cols=True).write(text, "pfam")
            rows = re.findall(rb"(?m)^[0-9]+ +(\S+)\n#=GR \S+ +PP +(\S+)", text.getvalue())
            for symbols, (row, confidence) in zip(batch, rows, strict=True):
                cells = as_cells(row)
                is_residue = IS_LETTER[cells]
                is_state = ~IS_LOWER[cells] & (cells != ord("."))
                states = np.cumsum(is_state) - is_state
                paths.append(Path(symbols, states[is_residue], is_state[is_residue], as_cells(confidence)[is_residue]))
    return paths


def read_entries(path: str, progress: Progress = no_progress) -> Iterator[Entry]:
    entries = fasta_entries(open_source(path, progress))
    return (Entry(name, description, as_cells(letters)) for name, description, letters in entries if letters)
