"""`alnwright belvu` against Belvu itself, on random alignments without markup."""

import random
import re
import subprocess

import numpy as np
import pytest

from alnwright.analysis.trees.building import splits
from alnwright.model.annotation.newick import parse_newick

from support import program, random_rows, run, written

SEEDS = range(12)


def random_file(folder, seed, **shape):
    generator = random.Random(seed)
    lines = []
    for number, row in enumerate(random_rows(seed, **shape)):
        start, organism = generator.randint(1, 50), generator.choice(["HUMAN", "YEAST", "ECOLI"])
        name = f"{generator.choice('abAB')}{number}_{organism}/{start}-{start + len(row.replace('.', '')) - 1}"
        lines.append(f"{name:24}{row}\n")
    return written(folder, "random.mul", "".join(lines))


def both(path, *flags):
    theirs = subprocess.run([program("belvu"), *flags, path], capture_output=True, check=True).stdout
    ours = run("belvu", path, *flags)
    assert ours.exit_code == 0, ours.output
    return ours.stdout, theirs.decode(errors="replace")


def words(text):
    return [line.split() for line in text.splitlines() if line.strip()]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "flags",
    ["", "-n 80", "-n 60", "-G -n 60", "-P", "-q 20", "-P -n 75", "-S a", "-S o", "-S i", "-G -S i", "-S S", "-C"],
)
def test_rows_are_the_same(tmp_path, seed, flags):
    ours, theirs = both(random_file(tmp_path, seed), *flags.split(), "-o", "mul")
    assert words(ours) == words(theirs)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("flags", ["-Q 25", "-n 70 -Q 30 -q 15"])
def test_columns_are_the_same_though_belvu_miscounts_starts(tmp_path, seed, flags):
    ours, theirs = both(random_file(tmp_path, seed), *flags.split(), "-C", "-o", "mul")
    assert words(ours) == words(theirs)


@pytest.mark.parametrize("seed", SEEDS[:4])
@pytest.mark.parametrize("flags", ["-c", "-i -c", "-p", "-o fasta", "-o fastaalign", "-o mul"])
def test_reports_are_the_same_text(tmp_path, seed, flags):
    ours, theirs = both(random_file(tmp_path, seed), *flags.split())
    assert ours == theirs


@pytest.mark.parametrize("seed", SEEDS[:3])
@pytest.mark.parametrize("flags", [f"-T {each}" for each in "bjksr"] + [f"-G -T {each}" for each in "jksr"])
def test_distances_are_the_same(tmp_path, seed, flags):
    """Not Scoredist with -G, where Belvu does not follow its own rule of 0.6 for each one-sided gap."""
    texts = both(random_file(tmp_path, seed), *flags.split(), "-T", "p", "-o", "tree")
    ours, theirs = (np.array(words(text)[1:], float) for text in texts)
    assert ours == pytest.approx(theirs, abs=0.002)


@pytest.mark.parametrize("seed", SEEDS[:6])
@pytest.mark.parametrize("method", "nu")
def test_trees_have_the_same_branches(tmp_path, seed, method):
    texts = both(random_file(tmp_path, seed, n_columns=300), "-T", method, "-o", "tree")
    ours, theirs = (set(splits(parse_newick(text)).values()) for text in texts)
    leaves = {hash(leaf.label) for leaf in parse_newick(texts[0]).leaves()}
    assert ours - leaves == theirs - leaves


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_subfamilies_are_the_same(tmp_path, seed):
    texts = both(random_file(tmp_path, seed, n_columns=300), "-X", "60")
    ours, theirs = (sorted(sorted(group.split()) for group in re.split(r"Group nr \d+:", text)) for text in texts)
    assert ours == theirs


def test_scores_sort_alike(tmp_path):
    path = random_file(tmp_path, 1)
    names = [line[0] for line in words(path.read_text())]
    scores = written(tmp_path, "scores", "".join(f"{(n * 37) % 23 + 1.5} {name}\n" for n, name in enumerate(names)))
    ours, theirs = both(path, "-s", str(scores), "-S", "s", "-o", "mul")
    assert words(ours) == words(theirs)


def test_rows_that_share_a_name_keep_it():
    output = run("belvu", "-o", "fasta", "-", stdin=">a/1-4\nMKVL\n>a/1-4\nMRVL\n").stdout
    assert output == ">a/1-4\nMKVL\n>a/1-4\nMRVL\n"
