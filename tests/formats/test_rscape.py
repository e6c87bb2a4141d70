import math
from collections import Counter

import pytest
from covariation import COV, HEADER, RNA, cov_line

from alnwright.analysis.covariation.significant import SignificantPairs, misfit
from alnwright.base.errors import FormatError
from alnwright.files.reading import load
from alnwright.formats.rscape import parse_cov, read_cov

from support import loads, shared, shared_json

REAL = {
    "Arisong/updated_Arisong_1.cov": "Arisong/updated_Arisong.sto",
    "RF00005/RF00005_tRNA.cov": "RF00005/RF00005.sto",
    "RF00014/SEED_1.cov": "RF00014/SEED",
    "manA/manA_1.cacofold.cov": "manA/manA.sto",
    "manA/manA_1.cov": "manA/manA.sto",
    "manA/manA_1.sorted.cov": "manA/manA.sto",
}


@pytest.mark.parametrize("name", REAL)
def test_real_files_have_the_known_pairs_and_fit_their_alignments(name):
    cov = read_cov(str(shared(f"families/rscape/{name}")))
    verdict = shared_json("families/verdicts.json")[f"rscape/{name}"]
    assert len(cov.pairs) == verdict["pairs"]
    assert Counter(pair.mark or "blank" for pair in cov.pairs) == verdict["by_given_mark"]
    assert misfit(cov, load(shared(f"families/rscape/{REAL[name]}")).alignments[0]) is None


@pytest.mark.parametrize(
    ("line", "mark", "power"),
    [
        (b"*\t   3\t  11\t52.10\t0.001", "*", math.nan),
        (b"~\t   3\t  11\t52.10\t0.001\t12\t\t0.35", "~", 0.35),
        (b" \t   3\t  11\t52.10\t0.001\t2e-7\t12\t\t0.35", "", 0.35),
        (b"c~\t   3\t  11\t52.10\t0.001\t2e-7\t12\t\t0.35\t87.61 (92.2%)\t99.0", "c~", 0.35),
        (b"*\t \t   3\t  11\t52.10\t0.001\t12\t\t0.35", "", 0.35),
        (b" \t*\t   3\t  11\t52.10\t0.001\t12\t\t0.35", "*", 0.35),
        (b"* 3 11 52.10 0.001\r", "*", math.nan),
        (b"# \xff\xfe\x00\n*\xa7\x01\t   3\t  11\t52.10\t0.001", "*", math.nan),
    ],
)
def test_every_layout(line, mark, power):
    (pair,) = parse_cov(line + b"\n", "x.cov").pairs
    assert (pair.left, pair.right, pair.evalue, pair.mark) == (2, 10, 0.001, mark)
    assert pair.power == pytest.approx(power, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEADER + "*\t3\t11\t52.1\n", 4, "expected two columns, a score and an E-value"),
        (HEADER + "*\t3\t11\t52.1\tnan\n", 4, "expected two columns"),
        (HEADER + cov_line("*", 0, 11, 0.1), 4, "count from 1"),
        ("\n# Power analysis of given structure \n*\t1\t116\t202\t1.00\n", 2, ".power file"),
        (RNA, 1, "Stockholm file"),
        ("# A remark\n", None, "no .cov file"),
    ],
)
def test_other_files_are_refused_with_line_and_cause(text, line, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        parse_cov(text.encode(), "x.cov")
    assert caught.value.line == line


@pytest.mark.parametrize(("limit", "n_significant"), [("0.05", 2), ("1", 3), ("2000", 2)])
def test_the_stated_limit_holds_unless_it_lists_every_pair(limit, n_significant):
    (alignment,) = loads(RNA).alignments
    cov = parse_cov((COV.replace("0.05", limit) + cov_line(" ", 4, 18, 0.7)).encode(), "x.cov")
    assert len(SignificantPairs(cov, alignment).placed(alignment).ends) == n_significant
