"""Neighbour joining, UPGMA and the bootstrap."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial, reduce
from operator import xor

import numpy as np

from alnwright.analysis.trees.distances import distances
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.io.limits import memory_shortage
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.tree import Node, midpoint_rooted
from alnwright.model.symbols import Cells, Floats

METHODS = {"nj": "Neighbour joining", "upgma": "UPGMA"}
BELVU_UPGMA = "belvu-upgma"
"""Belvu averages two clusters without regard to their sizes, and takes the whole distance as a node's height."""
_MATRICES_HELD = 7


@dataclass(frozen=True)
class TreeOptions:
    method: str = "nj"
    correction: str | None = None
    """By default Scoredist for protein and none for nucleotides, as the corrections are made for protein."""
    penalise_gaps: bool = False
    n_samples: int = 0
    seed: int = 1


def neighbour_joining(matrix: Floats, names: list[str], progress: Progress = no_progress) -> Node:
    """The textbook joins, found without looking at every pair each time.

    `floors[i]` is never above the least of d(i, j) - u(j), so a row whose floor cannot beat the best is passed over.
    The libraries' versions look at every pair, and take over ten times as long on 2,000 rows.
    """
    matrix = matrix.copy()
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
        best = np.inf
        left, right = 0, 1
        batch = 8
        while len(rows := np.flatnonzero(floor - offsets < best - 1e-12)):
            rows = rows[np.argsort((floor - offsets)[rows], kind="stable")[:batch]]
            values = matrix[rows, :size] - offsets
            floor[rows] = values.min(axis=1)
            scores = floor[rows] - offsets[rows]
            if scores.min() < best:
                best = scores.min()
                winner = scores.argmin()
                left, right = sorted((int(rows[winner]), int(values[winner].argmin())))
            batch *= 4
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


def upgma(matrix: Floats, names: list[str], as_belvu: bool = False) -> Node:
    from scipy.cluster.hierarchy import linkage

    # Each is its first row, its height and its node.
    clusters = [(row, 0.0, Node(name)) for row, name in enumerate(names)]
    joins = linkage(matrix[np.triu_indices(len(names), 1)], "weighted" if as_belvu else "average")
    for left, right, apart, _ in joins.tolist():
        height = apart if as_belvu else apart / 2
        pair = sorted((clusters[int(left)], clusters[int(right)]))
        for _, own_height, node in pair:
            node.length = height - own_height
        clusters.append((pair[0][0], height, Node(children=[node for _, _, node in pair])))
    return clusters[-1][2]


def distance_matrix(
    alignment: Alignment, options: TreeOptions, progress: Progress = no_progress, cells: Cells | None = None
) -> Floats:
    if alignment.n_rows < 2 or not alignment.n_columns:
        raise EditError("A tree needs at least two sequences.")
    if shortage := memory_shortage(_MATRICES_HELD * 8 * alignment.n_rows**2):
        raise EditError(f"A tree of {alignment.n_rows:,} sequences is too large: {shortage}. Reduce the rows first.")
    correction = options.correction or ("raw" if alignment.alphabet.is_nucleic else "scoredist")
    cells = alignment.sequences.cells if cells is None else cells
    return distances(cells, alignment.is_gap, correction, options.penalise_gaps, progress)


def _one_tree(alignment: Alignment, options: TreeOptions, progress: Progress, cells: Cells | None = None) -> Node:
    matrix = distance_matrix(alignment, options, lambda share: progress(share / 2), cells)
    if options.method == "nj":
        return neighbour_joining(matrix, alignment.names, lambda share: progress(0.5 + share / 2))
    return upgma(matrix, alignment.names, options.method == BELVU_UPGMA)


def replicates(alignment: Alignment, options: TreeOptions, progress: Progress = no_progress) -> Iterator[Node]:
    """Trees of columns drawn with replacement. The same seed gives the same trees."""

    def report(n_done: int, share: float) -> None:
        progress((n_done + share) / options.n_samples)

    generator = np.random.default_rng(options.seed)
    for number in range(options.n_samples):
        cells = alignment.sequences.cells[:, generator.integers(0, alignment.n_columns, alignment.n_columns)]
        yield _one_tree(alignment, options, partial(report, number), cells)


def splits(root: Node) -> dict[Node, int]:
    """For each inner node, a number that stands for how its branch divides the leaves, whichever way it is rooted."""
    codes: dict[Node, int] = {}
    for node in reversed(root.walk()):
        codes[node] = reduce(xor, (codes[child] for child in node.children)) if node.children else hash(node.label)
    return {node: min(code, code ^ codes[root]) for node, code in codes.items() if node.children and node is not root}


def build_tree(alignment: Alignment, options: TreeOptions, progress: Progress = no_progress) -> Node:
    """With bootstrap samples, each inner node's label is the percentage of them that have its branch."""
    if not options.n_samples:
        return _one_tree(alignment, options, progress)
    root = _one_tree(alignment, options, lambda share: progress(0))
    seen = Counter(code for tree in replicates(alignment, options, progress) for code in set(splits(tree).values()))
    for node, code in splits(root).items():
        node.label = str(round(100 * seen[code] / options.n_samples))
    return root
