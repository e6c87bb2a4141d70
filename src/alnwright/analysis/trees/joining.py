"""Neighbour joining."""

import numpy as np

from alnwright.base.progress import Progress, no_progress
from alnwright.model.annotation.tree import Node, midpoint_rooted
from alnwright.model.symbols import Floats, Indices

_CACHED_VALUES = 1 << 14
_FIRST_BATCH = 8


def _lowest(values: Floats, count: int) -> Indices:
    """The first `count` places of a stable sort, without sorting the rest."""
    if len(values) <= count:
        return values.argsort(kind="stable")
    places: Indices = (values <= np.partition(values, count - 1)[count - 1]).nonzero()[0]
    return places[values[places].argsort(kind="stable")[:count]]


def _row_minima(matrix: Floats, rows: Indices, offsets: Floats) -> Floats:
    """The least of d(i, j) - u(j) in each row. It waits for memory, so a compiled loop is no faster."""
    minima = np.empty(len(rows))
    step = max(1, _CACHED_VALUES // len(offsets))
    for first in range(0, len(rows), step):
        values = matrix[rows[first : first + step], : len(offsets)]
        values -= offsets
        values.min(axis=1, out=minima[first : first + step])
    return minima


def _closest_pair(matrix: Floats, offsets: Floats, floors: Floats) -> tuple[int, int]:
    """Looks at the most promising rows first, in growing batches, and makes their floors exact."""
    bounds = floors - offsets
    hopeful = np.arange(len(offsets))
    best = np.inf
    best_row = 0
    batch = _FIRST_BATCH
    while len(hopeful):
        rows = hopeful[_lowest(bounds[hopeful], batch)]
        floors[rows] = minima = _row_minima(matrix, rows, offsets)
        bounds[rows] = scores = minima - offsets[rows]
        winner = scores.argmin()
        if scores[winner] < best:
            best = scores[winner]
            best_row = int(rows[winner])
        hopeful = (bounds < best - 1e-12).nonzero()[0]
        batch *= 4
    partner = int((matrix[best_row, : len(offsets)] - offsets).argmin())
    return min(best_row, partner), max(best_row, partner)


def neighbour_joining(matrix: Floats, names: list[str], progress: Progress = no_progress) -> Node:
    """The textbook joins, found without looking at every pair each time. It uses up `matrix`.

    `floors[i]` is never above the least of d(i, j) - u(j), so a row whose floor cannot beat the best is passed over.
    The libraries' versions look at every pair, and take over ten times as long on 2,000 rows.
    """
    nodes = [Node(name) for name in names]
    sums = matrix.sum(axis=1)
    floors = np.full(len(nodes), -np.inf)
    previous = np.zeros(len(nodes))
    np.fill_diagonal(matrix, np.inf)
    for size in range(len(nodes), 2, -1):
        progress(1 - size / len(names))
        offsets = sums[:size] / (size - 2)
        floor = floors[:size]
        floor -= (offsets - previous[:size]).max()
        left, right = _closest_pair(matrix, offsets, floor)
        apart = matrix[left, right]
        nodes[left].length = float(apart + offsets[left] - offsets[right]) / 2
        nodes[right].length = float(apart - offsets[left] + offsets[right]) / 2
        nodes[left] = Node(children=[nodes[left], nodes[right]])
        matrix[left, left] = matrix[right, right] = 0
        joined = (matrix[left, :size] + matrix[right, :size] - apart) / 2
        sums[:size] += joined - matrix[left, :size] - matrix[right, :size]
        sums[left] = joined.sum()
        previous[:size] = offsets
        previous[left] = sums[left] / max(1, size - 3)
        joined[left] = np.inf
        matrix[left, :size] = matrix[:size, left] = joined
        np.minimum(floor, joined - previous[left], out=floor)
        floor[left] = -np.inf
        # The last row takes the place of the one that is gone.
        last = size - 1
        matrix[right, :size] = matrix[:size, right] = matrix[last, :size].copy()
        matrix[right, right] = np.inf
        nodes[right] = nodes[last]
        sums[right] = sums[last]
        floors[right] = floors[last]
        previous[right] = previous[last]
    nodes[0].length = nodes[1].length = float(matrix[0, 1]) / 2
    return midpoint_rooted(Node(children=nodes[:2]))
