"""A tree of an alignment by either method, and the bootstrap."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial, reduce
from operator import xor

import numpy as np

from alnwright.analysis.trees.distances import distances
from alnwright.analysis.trees.joining import neighbour_joining
from alnwright.base.errors import EditError
from alnwright.base.extras import SCIPY
from alnwright.base.progress import Progress, no_progress
from alnwright.io.limits import memory_shortage
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.tree import Node
from alnwright.model.symbols import Cells, Floats

METHODS = {"nj": "Neighbour joining", "upgma": "UPGMA"}
BELVU_UPGMA = "belvu-upgma"
"""Belvu averages two clusters without regard to their sizes, and takes the whole distance as a node's height."""


@dataclass(frozen=True)
class TreeOptions:
    method: str = "nj"
    correction: str | None = None
    """By default Scoredist for protein and none for nucleotides, as the corrections are made for protein."""
    penalise_gaps: bool = False
    n_samples: int = 0
    seed: int = 1


def upgma(matrix: Floats, names: list[str], as_belvu: bool = False) -> Node:
    SCIPY.require()
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    # Each is its first row, its height and its node.
    clusters = [(row, 0.0, Node(name)) for row, name in enumerate(names)]
    joins = linkage(squareform(matrix, checks=False), "weighted" if as_belvu else "average")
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
    n_matrices = 1 if options.method == "nj" else 2  # SciPy's UPGMA takes half of one, and copies that.
    if shortage := memory_shortage(n_matrices * 8 * alignment.n_rows**2):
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
