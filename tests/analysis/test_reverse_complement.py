from itertools import product

import pytest

from alnwright.analysis.search import ResiduePattern, reverse_complement
from alnwright.model.alphabet import Alphabet

from support import loads, stockholm


def test_codes_are_complemented_and_spelled_as_the_alignment_does():
    assert reverse_complement("acgtURYKMSWBDHVNX", Alphabet.RNA) == "NNBDHVWSKMRYAACGU"
    assert reverse_complement("AAU", Alphabet.DNA) == "ATT"


@pytest.mark.parametrize("with_wobble", [False, True])
def test_it_matches_just_the_stretches_that_pair(with_wobble):
    pairs = {"GC", "CG", "AU", "UA"} | ({"GU", "UG"} if with_wobble else set())
    words = ["".join(word) for word in product("ACGU", repeat=2)]
    (alignment,) = loads(stockholm(*(f"{word} {word}" for word in words))).alignments
    for word in words:
        pattern = ResiduePattern(reverse_complement(word, Alphabet.RNA, with_wobble), Alphabet.RNA)
        found = [other for row, other in enumerate(words) if pattern.matches_in_row(alignment, row)]
        assert found == [other for other in words if {word[0] + other[1], word[1] + other[0]} <= pairs]
