"""Renaming and pruning, against Biopython's reading of the result."""

import io
import random
from itertools import combinations

import numpy as np
import pytest
from Bio import Phylo

from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import delete_rows, rename_row
from alnwright.model.edit.trees import prune_tree

from support import diff, dumps, loads, stockholm


def with_tree(*lines, names=("aaa", "bbb", "1")):
    return loads(stockholm(*(f"#=GF NH {line}" for line in lines), *(f"{name} ACDEFG" for name in names)))


def lines_of(alignment):
    return [note.text for note in alignment.notes_of() if note.tag == "NH"]


@pytest.mark.parametrize(
    ("tree", "row", "name", "expected"),
    [
        (["((aaa:0.1,bbb:0.2):1,1:1);"], 0, "1abc:A", ["(('1abc:A':0.1,bbb:0.2):1,1:1);"]),
        (["((aaa:1,bbb:1)1:1,1:1[1]);"], 2, "x", ["((aaa:1,bbb:1)1:1,x:1[1]);"]),
        (["('aaa', bbb, 1);"], 0, "it's", ["('it''s', bbb, 1);"]),
        (["(1,aa", "a:1,", "bbb);"], 0, "long(er)", ["(1,'long(er)'", ":1,", "bbb);"]),
        (["(aaa,bbb);", "(bbb,aaa);"], 0, "x", ["(x,bbb);", "(bbb,x);"]),
    ],
)
def test_only_the_leaf_is_renamed(tree, row, name, expected):
    (alignment,) = with_tree(*tree).alignments
    perform(alignment, rename_row(alignment, row, name))
    assert lines_of(alignment) == expected


def test_a_trim_renames_quoted_leaves_and_leaves_bare_ones():
    (alignment,) = with_tree("('chr1:5/1-6':0.1,bbb:0.2);", names=["chr1:5/1-6", "bbb/1-6"]).alignments
    perform(alignment, keep_columns(alignment, range(1, 6)))
    perform(alignment, rename_row(alignment, 1, "ccc/2-6"))
    assert lines_of(alignment) == ["('chr1:5/2-6':0.1,ccc:0.2);"]


def test_a_tree_that_cannot_be_read_is_left_and_reported():
    (alignment,) = with_tree("((aaa,bbb);").alignments
    (remark,) = perform(alignment, rename_row(alignment, 0, "x")).remarks
    assert "keeps the old names" in remark
    assert lines_of(alignment) == ["((aaa,bbb);"]


def test_pruning_changes_only_the_lines_concerned():
    file = with_tree("((aaa:0.10,", "gone:0.2)95:0.25,", "(bbb:1e-3,1:0.3)80:0.1);")
    before = dumps(file)
    perform(file.alignments[0], prune_tree(file.alignments[0], 0))
    assert diff(before, dumps(file)) == [
        "-#=GF NH ((aaa:0.10,",
        "-#=GF NH gone:0.2)95:0.25,",
        "+#=GF NH (aaa:0.35",
        "+#=GF NH ,",
    ]


def distances(text):
    tree = Phylo.read(io.StringIO(text), "newick")
    names = sorted(leaf.name for leaf in tree.get_terminals())
    return {pair: round(tree.distance(*pair), 6) for pair in combinations(names, 2)}


@pytest.mark.parametrize("seed", range(40))
def test_pruning_keeps_the_distances_among_the_rest(seed):
    generator = random.Random(seed)
    names = [f"s{number}" for number in range(generator.randint(3, 12))]
    nodes = [f"{name}:0.{generator.randint(1, 99)}" for name in names]
    while len(nodes) > 1:
        generator.shuffle(nodes)
        count = generator.randint(2, 3)
        nodes[:count] = [f"({','.join(nodes[:count])}):0.{generator.randint(1, 99)}"]
    text, width = nodes[0] + ";", generator.randint(5, 40)
    (alignment,) = with_tree(*(text[at : at + width] for at in range(0, len(text), width)), names=names).alignments
    perform(alignment, delete_rows(alignment, np.array(generator.sample(range(len(names)), len(names) // 2))))
    perform(alignment, prune_tree(alignment, 0))
    expected = {pair: length for pair, length in distances(text).items() if set(pair) <= set(alignment.names)}
    assert distances("".join(lines_of(alignment))) == expected
