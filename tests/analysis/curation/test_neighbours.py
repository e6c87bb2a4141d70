"""The searches in tiles and pieces, by either set of kernels, against plain loops."""

import random
from functools import cache

import numpy as np
import pytest

from alnwright.analysis.curation import neighbours
from alnwright.analysis.curation.neighbours import best_identities, find_removers
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.kernels.choosing import PLAIN, fastest_kernels
from alnwright.analysis.statistics import identity, similar_pairs
from alnwright.analysis.statistics.first_tests import BestCase, FewMismatches, Sieve, Spans, quickest_sieve
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.base.extras import NUMBA
from alnwright.model.symbols import IS_GAP

from support import aligned, random_rows

N_ROWS = 50


@pytest.fixture(autouse=True, params=["NumPy", "Numba"])
def kernels_in_small_pieces(request, monkeypatch):
    if request.param == "Numba" and not NUMBA.is_installed:
        pytest.skip("Numba is not installed")
    kernels = fastest_kernels() if request.param == "Numba" else PLAIN
    monkeypatch.setattr(similar_pairs, "kernels_for", lambda seconds, progress: kernels)
    monkeypatch.setattr(similar_pairs, "_MOST_TILE_ROWS", 8)
    monkeypatch.setattr(similar_pairs, "_PIECE_PAIRS", 100)
    monkeypatch.setattr(identity, "_CHUNK_CELLS", 2000)
    monkeypatch.setattr(identity, "_SAMPLED_CELLS", 2000)


@cache
def family(seed):
    """With inserts that one or two rows share, a copy, a row without residues, and a symbol that only one row has."""
    generator = random.Random(seed)
    texts = [list(text) for text in random_rows(seed, N_ROWS, 64)]
    for _ in range(12):
        owners, place = generator.sample(range(N_ROWS), 3), generator.randrange(1, 64)
        for row, text in enumerate(texts):
            text[place:place] = "acdefghiklmn" if row in owners else "." * 12
    texts[1][70] = "*"
    texts[20] = texts[7]
    texts[9] = "." * len(texts[0])
    return ["".join(text) for text in texts]


@cache
def identity_table(seed, penalise_gaps):
    def of_pair(one, other):
        pairs = [pair for pair in zip(one.upper(), other.upper(), strict=True) if pair.count(".") <= penalise_gaps]
        return 100 * sum(a == b for a, b in pairs) / max(1, len(pairs))

    return [[of_pair(one, other) for other in family(seed)] for one in family(seed)]


def is_inside(text, other):
    return len(text.lstrip(".")) <= len(other.lstrip(".")) and len(text.rstrip(".")) <= len(other.rstrip("."))


@pytest.mark.parametrize(
    "sieve",
    [
        quickest_sieve,
        lambda packed, percent, spans: Sieve(BestCase(packed)),
        lambda packed, percent, spans: Sieve(FewMismatches(packed, 1, spans)),
        lambda packed, percent, spans: Sieve(FewMismatches(packed, 4, spans)),
        lambda packed, percent, spans: Sieve(FewMismatches(packed, 0, spans)),
    ],
    ids=["chosen", "best case", "one word", "all words", "spans alone"],
)
@pytest.mark.parametrize("penalise_gaps", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_each_row_is_removed_by_the_first_that_can(seed, penalise_gaps, sieve, monkeypatch):
    monkeypatch.setattr(neighbours, "quickest_sieve", sieve)
    texts, table = family(seed), identity_table(seed, penalise_gaps)
    generator = np.random.default_rng(seed)
    protected, order = generator.random(N_ROWS) < seed / 10, generator.permutation(N_ROWS)
    context = FilterContext(aligned(*texts), protected, penalise_gaps, order=order)
    for percent in (0, 30, 50, 75, 90, 100):
        expected = {}
        for row in order:
            if row not in expected:
                for other in set(np.flatnonzero(~protected)) - {row, *expected}:
                    if table[row][other] > percent and is_inside(texts[other], texts[row]):
                        expected[other] = row, table[row][other]
        removers, identities = find_removers(context, percent)
        assert {row: (removers[row], identities[row]) for row in np.flatnonzero(removers >= 0)} == expected


@pytest.mark.parametrize("penalise_gaps", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_best_identity_is_exact_below_what_is_enough(seed, penalise_gaps):
    table = np.array(identity_table(seed, penalise_gaps))
    np.fill_diagonal(table, 0)
    context = FilterContext(aligned(*family(seed)), penalise_gaps=penalise_gaps)
    for enough in (0, 40, 80, 100):
        found = best_identities(context, enough)
        assert np.minimum(found, enough).tolist() == np.minimum(table.max(axis=1), enough).tolist()


def test_the_first_test_leaves_out_the_inserts():
    packed = PackedRows.of(aligned(*family(0)))
    assert packed.n_core_words < packed.words.shape[1] == 4


def test_distant_rows_are_told_apart_on_few_columns_if_the_cutoff_is_high():
    cells = np.random.default_rng(0).choice(np.frombuffer(b"ACDEFGHIKLMNPQRSTVWY", np.uint8), (100, 640))
    packed = PackedRows(cells, IS_GAP)
    whole = Spans(np.zeros(100, np.int64), np.full(100, 639))
    assert [quickest_sieve(packed, percent, whole).test.n_words for percent in (95, 80, 20)] == [1, 4, 10]
    assert isinstance(quickest_sieve(packed, 20, whole).test, BestCase)
    assert quickest_sieve(packed, 20, Spans(np.arange(100), 500 + np.arange(100))).test.n_words == 1


def test_pairs_that_only_a_full_count_tells_apart_weigh_in_the_choice_of_kernels(monkeypatch):
    estimates = []
    monkeypatch.setattr(similar_pairs, "kernels_for", lambda seconds, progress: estimates.append(seconds) or PLAIN)
    generator = np.random.default_rng(0)
    letters = generator.choice(list("ACDEFGHIKLMNPQRSTVWY"), (60, 300))
    for changed_share in (1, 0.13):
        rows = np.where(generator.random(letters.shape) < changed_share, letters, letters[0])
        find_removers(FilterContext(aligned(*map("".join, rows))), 80)
    distant, close = estimates
    assert close > 5 * distant


@pytest.mark.parametrize("n_symbols", [1, 2, 4, 16, 17, 100])
def test_symbols_that_the_sample_misses_are_told_apart(n_symbols):
    cells = np.full((200, 100), ord("-"), np.uint8)
    cells[1] = cells[2] = 128 + np.arange(100) % n_symbols
    cells[2] = np.roll(cells[2], 16)
    assert PackedRows(cells, IS_GAP).identities(1)[:3].tolist() == [0, 100, np.count_nonzero(cells[1] == cells[2])]


@pytest.mark.parametrize("search", [find_removers, best_identities])
def test_a_search_can_be_cancelled_half_way(search):
    shares = []

    def cancel(share):
        shares.append(share)
        if share > 0.4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        search(FilterContext(aligned(*family(0)), progress=cancel), 95)
    assert shares == sorted(shares)
