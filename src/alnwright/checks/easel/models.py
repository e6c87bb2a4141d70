"""What hmmbuild and cmbuild ask of rows that have been read."""

import re
from collections.abc import Iterator

import numpy as np

from alnwright.analysis.statistics.weights import position_based_weights
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.symbols import IS_LETTER, Cells, Mask, looked_up

_MISSING = ord("~")
_WUSS = re.compile(rb"[<>()\[\]{}A-Za-z:,_.~-]*")
_BRACKETS = re.compile(rb"[<>()\[\]{}]")
_FRAGMENT, _OCCUPIED = 0.5, 0.5
"""A row with at most this share of the columns is a fragment; a column with this share of residues is a match."""


def inner_tildes(cells: Cells) -> Mask:
    """Where '~', which stands for missing data, is not at an end of its row."""
    is_other = (cells != _MISSING) & (cells != 0)
    has_other_before = np.logical_or.accumulate(is_other, axis=-1)
    has_other_after = np.logical_or.accumulate(is_other[..., ::-1], axis=-1)[..., ::-1]
    return np.asarray((cells == _MISSING) & has_other_before & has_other_after)


def rows_with_inner_tildes(alignment: Alignment) -> Iterator[int]:
    for first, cells in alignment.sequences.chunks():
        if (is_missing := cells == _MISSING).any():
            rows = np.flatnonzero(is_missing.any(axis=1))
            yield from (first + rows[inner_tildes(cells[rows]).any(axis=1)]).tolist()


def has_consensus_column(alignment: Alignment, spares_fragments: bool) -> bool:
    """With `spares_fragments`, the gaps at the ends of a fragment do not count against a column."""
    weights = position_based_weights(alignment)
    residues = np.zeros(alignment.n_columns)
    present = np.zeros(alignment.n_columns)
    for first, cells in alignment.sequences.chunks():
        is_residue = looked_up(IS_LETTER, cells)
        counts = (cells != _MISSING) & (cells != ord("*"))
        if spares_fragments:
            is_within = np.logical_or.accumulate(is_residue, axis=1)
            is_within &= np.logical_or.accumulate(is_residue[:, ::-1], axis=1)[:, ::-1]
            counts &= is_within | (is_residue.mean(axis=1, keepdims=True) > _FRAGMENT)
        residues += weights[first : first + len(cells)] @ is_residue
        present += weights[first : first + len(cells)] @ counts
    return bool(((residues > 0) & (residues >= _OCCUPIED * present - 1e-9)).any())


def is_wuss_symbols(text: bytes) -> bool:
    return bool(_WUSS.fullmatch(text))


def brackets_nest(text: bytes) -> bool:
    """Infernal pairs all kinds of bracket on one stack. Only letters may cross them."""
    waiting = []
    for bracket in _BRACKETS.findall(text):
        if bracket in b"<([{":
            waiting.append(bracket)
        elif not waiting or waiting.pop() + bracket not in (b"<>", b"()", b"[]", b"{}"):
            return False
    return not waiting


def is_wuss(text: bytes) -> bool:
    return is_wuss_symbols(text) and brackets_nest(text) and not parse_wuss(text).unmatched.any()
