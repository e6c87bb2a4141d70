import random
from itertools import permutations

import pytest

from alnwright.analysis.search import NamePattern, ResiduePattern
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.model.annotation.wuss import parse_wuss

from support import loads, stockholm

CANONICAL = {"AU", "UA", "GC", "CG", "GU", "UG"}


def test_pair_support_equals_a_plain_loop():
    generator = random.Random(2)
    texts = ["".join(generator.choices("ACGUtn-", k=8)) for _ in range(25)]
    (alignment,) = loads(stockholm(*(f"s{row} {text}" for row, text in enumerate(texts)))).alignments
    base_pairs = parse_wuss(b"<<A.>>.a")
    support = PairSupport.of(alignment.sequences, base_pairs.partners)
    for left, right in ((0, 5), (1, 4), (2, 7)):
        pairs = [pair for text in texts if (pair := (text[left] + text[right]).upper().replace("T", "U")) != "--"]
        changes = [
            (one[0] != other[0]) / 2 + (one[1] != other[1]) / 2 if {one, other} <= CANONICAL else 0
            for one, other in permutations(pairs, 2)
        ]
        assert support.canonical_fraction()[right] == pytest.approx(
            sum(pair in CANONICAL for pair in pairs) / len(pairs)
        )
        assert support.covariation()[left] == pytest.approx(sum(changes) / len(changes))


@pytest.mark.parametrize(
    ("row", "pattern", "spans"),
    [
        ("CCGA--AACCGUGACC", "GNRA", [(2, 8), (10, 14)]),
        ("CCGA--AACCGUGACC", "g[yg]g", [(10, 13)]),
        ("MKC..WWCLNDE", "C.{2,4}C", [(2, 8)]),
        ("MKC..WWCLNDE", "xB{2}Z$", [(8, 12)]),
    ],
)
def test_patterns_match_across_gaps(row, pattern, spans):
    (alignment,) = loads(stockholm(f"a {row}")).alignments
    found = ResiduePattern(pattern, alignment.alphabet).matches_in_row(alignment, 0)
    assert [(match.start, match.stop) for match in found] == spans


def test_name_patterns():
    assert NamePattern("k?n*hum").matches("sp|KIN2_HUMAN/1-9")
    assert not NamePattern("a.c").matches("abc")
    assert not NamePattern("hum*k?n").matches("sp|KIN2_HUMAN/1-9")
    assert not NamePattern("a*" * 30 + "b").matches("a" * 200)
