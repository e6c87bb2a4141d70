import tracemalloc
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from biotite.sequence import phylo
from biotite.sequence.align import SubstitutionMatrix

from alnwright.analysis.trees import distances
from alnwright.analysis.trees.building import TreeOptions, build_tree, distance_matrix, upgma
from alnwright.analysis.trees.joining import neighbour_joining
from alnwright.base import parallel
from alnwright.model.annotation.newick import newick, parse_newick
from alnwright.model.annotation.stored_trees import stored_trees
from alnwright.model.annotation.tree import cut, rerooted
from alnwright.model.annotation.tree_links import Links, store_tree
from alnwright.model.edit.primitives import perform

from support import aligned, random_rows


def paths(root):
    """The length of the path between each two leaves."""
    parents, above = root.parents(), {}
    for node in root.walk():
        above[node] = {node, *above.get(parents.get(node), ())}
    leaves = sorted(root.leaves(), key=lambda leaf: leaf.label)
    return {(a.label, b.label): sum(node.length for node in above[a] ^ above[b]) for a, b in combinations(leaves, 2)}


def distance_in(tree, a, b):
    """Biotite 1 has a class of trees, and Biotite 2 functions on graphs."""
    return tree.get_distance(a, b) if hasattr(tree, "get_distance") else phylo.get_distance(tree, a, b)


def random_matrix(seed, size):
    points = np.random.default_rng(seed).random((size, 6))
    return np.abs(points[:, np.newaxis] - points).sum(axis=2)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("ours", "theirs"), [(neighbour_joining, phylo.neighbor_joining), (upgma, phylo.upgma)])
def test_trees_are_biotites(seed, ours, theirs):
    matrix = random_matrix(seed, size := 4 + 6 * seed)
    expected = theirs(matrix)
    for (a, b), length in paths(ours(matrix, [str(row) for row in range(size)])).items():
        assert length == pytest.approx(distance_in(expected, int(a), int(b)), abs=1e-4)


@pytest.mark.parametrize(
    ("correction", "distance"),
    [("raw", 0.2), ("jukes-cantor", 0.22457), ("kimura", 0.23319), ("storm", 0.23096), ("scoredist", 0.47375)],
)
def test_corrections_have_belvus_worked_values(correction, distance):
    matrix = distance_matrix(aligned("ACDEFGHIKL", "ACDEFGHIWW"), TreeOptions(correction=correction))
    assert matrix[0, 1] == pytest.approx(distance, abs=1e-5)


def plain_scoredist(one, other, penalise_gaps):
    blosum = SubstitutionMatrix.std_protein_matrix().get_score
    pairs = Counter(zip(one, other, strict=True))
    both = {pair: count for pair, count in pairs.items() if "." not in pair}
    score = sum(count * blosum(a, b) for (a, b), count in both.items())
    if penalise_gaps:
        score -= 0.6 * sum(count for pair, count in pairs.items() if pair.count(".") == 1)
    highest = sum(count * (blosum(a, a) + blosum(b, b)) / 2 for (a, b), count in both.items())
    expected = -0.5209 * sum(both.values())
    return min(3, -1.337 * np.log(np.clip((score - expected) / (highest - expected), 0.05, 1)))


@pytest.mark.parametrize("penalise_gaps", [False, True])
@pytest.mark.parametrize("n_columns", [40, 4000], ids=["short", "sums beyond 16 bits"])
def test_distances_in_blocks_match_a_plain_loop(monkeypatch, n_columns, penalise_gaps):
    monkeypatch.setattr(distances, "_BLOCK_ROWS", 3)
    texts = random_rows(4, 8, n_columns)
    scoredist = distance_matrix(aligned(*texts), TreeOptions(penalise_gaps=penalise_gaps))
    raw = distance_matrix(aligned(*texts), TreeOptions(correction="raw", penalise_gaps=penalise_gaps))
    for (row, one), (column, other) in permutations(enumerate(texts), 2):
        assert scoredist[row, column] == pytest.approx(plain_scoredist(one, other, penalise_gaps))
        pairs = [pair for pair in zip(one, other, strict=True) if pair.count(".") <= penalise_gaps]
        assert raw[row, column] == pytest.approx(sum(a != b for a, b in pairs) / len(pairs))


@pytest.mark.parametrize("correction", ["scoredist", "kimura"])
def test_a_tree_holds_one_matrix(monkeypatch, correction):
    monkeypatch.setattr(distances, "_BLOCK_ROWS", 2)
    monkeypatch.setattr(parallel, "_MOST_THREADS", 2)
    options = TreeOptions(correction=correction)
    build_tree(aligned("AC", "AD"), options)  # Loads the libraries.
    alignment = aligned(*random_rows(1, 600, 20))
    tracemalloc.start()
    try:
        build_tree(alignment, options)
        assert tracemalloc.get_traced_memory()[1] < 1.7 * 8 * 600**2
    finally:
        tracemalloc.stop()


def test_rerooting_anywhere_keeps_every_path():
    text = newick(neighbour_joining(random_matrix(1, 9), list("abcdefghi")), 9)
    for place in range(17):
        root = parse_newick(text)
        assert paths(rerooted(root, root.walk()[place])) == pytest.approx(paths(parse_newick(text)))


def test_the_bootstrap_follows_its_seed():
    alignment = aligned(*random_rows(2))
    first, again, other = (newick(build_tree(alignment, TreeOptions(n_samples=20, seed=seed))) for seed in (1, 1, 2))
    assert first == again != other


def test_a_clear_branch_has_full_support():
    alignment = aligned("AAAAAAAAAC", "AAAAAAAAAD", "WWWWWWWWWE", "WWWWWWWWWF")
    assert [node.label for node in build_tree(alignment, TreeOptions(n_samples=10)).children] == ["100", "100"]


def test_newick_keeps_quotes_and_nhx():
    text = "(('a b':0.1[&&NHX:S=x],'it''s':0.2)90:0.3,c);"
    assert newick(parse_newick(text), 1) == text


@pytest.mark.parametrize("text", ["((a,b);", "a,b", "(a:x,b);", ""])
def test_bad_newick_says_why(text):
    with pytest.raises(ValueError, match=r"\w"):
        parse_newick(text)


def test_a_tree_may_be_as_deep_as_it_has_leaves():
    text = "(" * 5000 + "a" + ",b)" * 5000 + ";"
    assert newick(parse_newick(text)) == text


def test_cutting_gives_the_subtrees_beyond_the_line():
    groups = cut(parse_newick("((a:1,b:1):2,(c:2,d:2):1);"), 1.5)
    assert [[leaf.label for leaf in group.leaves()] for group in groups] == [["a", "b"], ["c"], ["d"]]


def test_a_stored_tree_is_replaced_by_name_and_reads_back():
    alignment = aligned(*random_rows(1, 30))
    root = build_tree(alignment, TreeOptions())
    for name in ("one", "two", "one"):
        perform(alignment, store_tree(alignment, root, name))
    assert [(tree.name, tree.newick) for tree in stored_trees(alignment)] == [
        ("one", newick(root)),
        ("two", newick(root)),
    ]


def test_a_tree_says_how_it_differs_from_the_rows():
    alignment, root = aligned("AC", "AD", "AE"), parse_newick("(s2,s1,x,y);")
    links = Links.of(root, alignment)
    assert links.order(root, alignment).tolist() == [1, 0, 2]
    assert links.mismatch(root, alignment) == "2 of its leaves name no row, and 1 of the rows are not in it"
