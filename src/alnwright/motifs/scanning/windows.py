"""Scores every window of a long text against many motifs at once.

A table over triples of letters does three motif columns in one look-up, and the totals of several motifs ride in the
lanes of one 64-bit integer, so one addition serves them all.
"""

import math

import numpy as np
from numpy.typing import NDArray

from alnwright.model.symbols import Cells, Indices
from alnwright.motifs.scanning.scoring import LETTERS, RANGE

N_CODES = len(LETTERS) + 2
ROW_END, CHAIN_END = len(LETTERS), len(LETTERS) + 1
_STEP = 1 << 15
"""Windows scored at a time: few enough that the sums stay in the processor's cache."""


class WindowScorer:
    """Owns the look-up tables over triples of letters, each packed for several motifs."""

    def __init__(self, tables: list[Indices]) -> None:
        """`tables` are of shape (width, LETTERS)."""
        highest_total = max(map(len, tables)) * RANGE
        self._lane: type[np.uint16] | type[np.uint32] = np.uint16 if highest_total < 1 << 16 else np.uint32
        self._n_lanes = 8 // np.dtype(self._lane).itemsize
        self._n_tables = len(tables)
        self._packs = [
            self._pack(tables[first : first + self._n_lanes]) for first in range(0, len(tables), self._n_lanes)
        ]

    def _pack(self, tables: list[Indices]) -> NDArray[np.uint64]:
        """Shape (triples of columns, N_CODES ** 3)."""
        n_triples = math.ceil(max(map(len, tables)) / 3)
        lanes = np.zeros((3 * n_triples, N_CODES, self._n_lanes), self._lane)
        for lane, table in enumerate(tables):
            lanes[: len(table), : len(LETTERS), lane] = table
        first, second, third = lanes.view(np.uint64).reshape(-1, 3, N_CODES).transpose(1, 0, 2)
        sums = first[:, :, None, None] + second[:, None, :, None] + third[:, None, None, :]
        return np.asarray(sums.reshape(len(sums), -1))

    def totals(self, text: Cells) -> list[NDArray[np.uint16 | np.uint32]]:
        """For each table, the total of the window at each place. Windows that run past an end hold nonsense."""
        reach = 3 * max(map(len, self._packs))
        padded = np.append(text, np.full(reach, ROW_END, np.uint8)).astype(np.uint16)
        triples = (padded[:-2] * N_CODES + padded[1:-1]) * N_CODES + padded[2:]
        sums = np.empty((len(self._packs), len(text)), np.uint64)
        term = np.empty(_STEP, np.uint64)
        for start in range(0, len(text), _STEP):
            size = min(_STEP, len(text) - start)
            keys = triples[start : start + size + reach].astype(np.intp)
            for pack, total in zip(self._packs, sums[:, start : start + size], strict=True):
                pack[0].take(keys[:size], out=total, mode="wrap")
                for number in range(1, len(pack)):
                    total += pack[number].take(keys[3 * number : 3 * number + size], out=term[:size], mode="wrap")
        lanes = sums.view(self._lane).reshape(len(sums), len(text), self._n_lanes)
        return [
            np.ascontiguousarray(lanes[index // self._n_lanes, :, index % self._n_lanes])
            for index in range(self._n_tables)
        ]
