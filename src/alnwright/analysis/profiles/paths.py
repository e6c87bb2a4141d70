"""Sequences through a profile: aligning them, and finding domains."""

import io
import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from alnwright.analysis.profiles.hmm import BATCH, ProfileHmm, using_hmmer
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.entries import fasta_entries
from alnwright.io.source import open_source
from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import IS_LETTER, IS_LOWER, Cells, Indices, Mask, as_cells, translation

_SEARCH_BATCH = 2000
_LONGEST_ALIGNED = 100_000
"""HMMER's own limit."""


class Path(NamedTuple):
    """For each residue: how many match states lie before it, whether it is in the next one, and its PP symbol."""

    symbols: Cells
    states: Indices
    is_match: Mask
    confidence: Cells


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


def domains_in(
    profile: ProfileHmm, entries: Sequence[Entry], progress: Progress, known: Collection[str]
) -> list[Entry]:
    """The aligned stretches that reach the profile's GA, or else HMMER's inclusion thresholds, and are not `known`."""
    domains = []
    alphabet = profile.hmm.alphabet
    options: dict[str, Any] = {"bit_cutoffs": "gathering"} if "GA" in profile.thresholds else {}
    with using_hmmer():
        from pyhmmer import plan7

        for first in range(0, len(entries), _SEARCH_BATCH):
            progress(first / len(entries))
            batch = entries[first : first + _SEARCH_BATCH]
            block = profile.digital([entry.symbols for entry in batch])
            if alphabet.is_nucleotide():
                hits = plan7.LongTargetsPipeline(alphabet, **options).search_hmm(profile.hmm, block)
            else:
                hits = plan7.Pipeline(alphabet, Z=len(entries), **options).search_hmm(profile.hmm, block)
            for hit in hits.included:
                spans = (Range(each.alignment.target_from, each.alignment.target_to) for each in hit.domains.included)
                domains += [_subsequence(batch[int(hit.name)], span) for span in spans]
    names = set(known)
    return [domain for domain in domains if domain.name not in names]


def _subsequence(entry: Entry, span: Range) -> Entry:
    symbols = entry.symbols[min(span) - 1 : max(span)]
    if span.step < 0:
        symbols = as_cells(symbols[::-1].tobytes().translate(COMPLEMENT))
        if re.search(rb"[Uu]", entry.symbols.tobytes()):
            symbols = translation("Tt", "Uu")[symbols]
    bare, whole = split_name(entry.name)
    span = Range(whole.number(span.start - 1), whole.number(span.end - 1)) if whole else span
    return Entry(join_name(bare, span), entry.description, symbols)
