import subprocess
import sys
import threading
from functools import cache

import numpy as np
import pytest

from alnwright.analysis.kernels import choosing
from alnwright.analysis.kernels.choosing import PLAIN, fastest_kernels, kernels_for
from alnwright.base.extras import NUMBA
from alnwright.base.progress import no_progress

needs_numba = pytest.mark.skipif(not NUMBA.is_installed, reason="Numba is not installed")
SHAPES = [(2, 1, 1), (3, 0, 5), (3, 5, 300), (6, 3, 67), (9, 1100, 4)]
"""Planes, words and rows. The last has more columns than 16 bits can count."""


def random_words(shape):
    """Rows that differ little from the first, with some words empty."""
    generator = np.random.default_rng(1)
    first, *noise = generator.integers(0, 2**64, (5, *shape), np.uint64)
    words = first[:, :, :1] ^ np.bitwise_and.reduce(noise)
    words[0] = ~np.bitwise_and.reduce(noise)[0] * (generator.random(shape[1:]) > 1 / (4 + shape[1]))
    return words


@needs_numba
@pytest.mark.parametrize("penalise_gaps", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_first_test_is_the_same(shape, penalise_gaps):
    words = random_words(shape)
    generator = np.random.default_rng(2)
    rest = generator.integers(0, 20, shape[2])
    lengths = np.bitwise_count(words[0]).sum(axis=0, dtype=np.int64) + rest
    floors = np.linspace(0, 100, shape[2]).round()
    arguments = words, words[:, :, ::-1].copy(), rest, rest[::-1].copy(), floors, lengths, lengths[::-1].copy()
    assert fastest_kernels() is not PLAIN
    expected = PLAIN.may_exceed(*arguments, penalise_gaps)
    assert np.array_equal(fastest_kernels().may_exceed(*arguments, penalise_gaps), expected)
    assert expected.any()


@pytest.mark.parametrize("kernels", [lambda: PLAIN, pytest.param(fastest_kernels, marks=needs_numba)])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_mismatches_are_those_of_a_plain_loop(shape, kernels):
    words = random_words(shape)[:3]
    rows = [[int.from_bytes(plane.tobytes()) for plane in row] for row in words.transpose(2, 0, 1)]
    counts = np.array(
        [[(a[0] & b[0] & (a[1] ^ b[1] | a[-1] ^ b[-1])).bit_count() for b in rows[::-1]] for a in rows], np.int64
    )
    limits = np.random.default_rng(2).choice([*np.unique(counts), 2**40], len(rows))
    found = kernels().differ_little(words, words[:, :, ::-1].copy(), limits, limits[::-1].copy())
    assert np.array_equal(found, counts <= np.minimum(limits[:, np.newaxis], limits[::-1]))


def test_numpy_is_left_as_it_was_set():
    size = np.getbufsize()
    PLAIN.differ_little(*[random_words((3, 1, 2))] * 2, *[np.ones(2, np.int64)] * 2)
    assert np.getbufsize() == size


@needs_numba
@pytest.mark.parametrize("shape", SHAPES)
def test_the_counts_are_the_same(shape):
    words = random_words(shape)
    rows, others = np.random.default_rng(2).integers(0, shape[2], (2, 500))
    assert np.array_equal(fastest_kernels().count_pairs(words, rows, others), PLAIN.count_pairs(words, rows, others))


def run_python(code):
    command = [sys.executable, "-c", f"import sys\nfrom alnwright.analysis.kernels.choosing import *\n{code}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_small_work_does_not_load_numba():
    assert run_python("print(kernels_for(0.1, print) is PLAIN, 'numba' in sys.modules)") == "True False\n"


def test_a_numba_that_refuses_to_load_leaves_the_work_to_numpy(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('Numba needs an older NumPy')")
    code = f"sys.path.insert(0, {str(tmp_path)!r}); print(kernels_for(1000, bool) is PLAIN)"
    assert run_python(code) == "True\n"


@needs_numba
def test_large_work_gets_numba():
    assert kernels_for(1000, no_progress) is not PLAIN


@needs_numba
def test_cancelling_does_not_wait_for_the_compiler(monkeypatch):
    has_begun, may_end = threading.Event(), threading.Event()
    ended = []

    def compile_slowly():
        has_begun.set()
        ended.append(may_end.wait(60))

    def cancel(share):
        if has_begun.is_set():
            raise KeyboardInterrupt

    monkeypatch.setattr(choosing, "fastest_kernels", cache(compile_slowly))
    with pytest.raises(KeyboardInterrupt):
        kernels_for(1000, cancel)
    assert ended == []
    may_end.set()
