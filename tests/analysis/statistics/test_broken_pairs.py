import random

import pytest

from alnwright.analysis.statistics.broken_pairs import broken_counts, broken_mask
from alnwright.model.consensus_structure import helical_pairs

from support import loads, rows, run, stockholm, written


def rna(texts, *tracks):
    lines = [f"s{number} {text}" for number, text in enumerate(texts)]
    return loads(stockholm(*lines, *(f"#=GC {track}" for track in tracks))).alignments[0]


@pytest.mark.parametrize(
    ("row", "broken"),
    [
        ("GGAAAACC", [False, False]),
        ("gtAAAAGu", [False, False]),
        ("GAAAAACC", [False, True]),
        ("G-AAAACC", [False, True]),
        ("G-AAAA.C", [False, False]),
        ("NRAAAAYA", [False, False]),
        ("RNAAAA-A", [True, True]),
        ("---AAACC", [False, False]),
        ("GAAAAAC-", [False, True]),
        ("G~AAAACC", [False, False]),
        ("--------", [False, False]),
    ],
)
def test_what_is_broken(row, broken):
    alignment = rna([row, "GGAUAUCC", "GGAUAUCC"], "SS_cons <<....>>")
    assert broken_mask(alignment.sequences.cells[:1], helical_pairs(alignment)).tolist() == [broken]


def test_counts_equal_a_plain_loop_over_the_helical_tracks():
    generator = random.Random(1)
    texts = ["A" + "".join(generator.choices("ACGU-", k=10)) + "U" for _ in range(60)]
    alignment = rna(texts, "SS_cons .<<...>>....", "SS_cons_1 ....<.....>.", "SS_cons_nc_1 ...<.....>..")
    sound = {"GC", "CG", "AU", "UA", "GU", "UG", "--"}
    expected = [sum(row[i] + row[j] not in sound for i, j in [(1, 7), (2, 6), (4, 10)]) for row in rows(alignment)]
    assert broken_counts(alignment).tolist() == expected


def test_without_a_structure_nothing_is_broken():
    assert broken_counts(rna(["GGAUAUCC"])).tolist() == [0]


def test_the_filter_removes_rows_with_more_than_so_many(tmp_path):
    text = stockholm("a GGAUAUCC", "b GAAUAUCC", "c AAAUAUCC", "#=GC SS_cons <<....>>")
    result = run("filter", written(tmp_path, "in.sto", text), "-", "--max-broken-pairs", "1", "--explain")
    assert (result.stdout, result.stderr) == (text.replace("c AAAUAUCC\n", ""), "removed c: 2 broken pairs\n")
