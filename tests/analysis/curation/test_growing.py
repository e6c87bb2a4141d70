"""Extending ends with a limit, and growing them."""

import pytest

from support import loads, program, rows, run, written

LEFT, MIDDLE, RIGHT = "MKWHDEYCRF", "ACDEFGHIKL", "PWNQYHTCMV"
FULL = f">a\n{LEFT}{MIDDLE}{RIGHT}\n>b\n{LEFT[:5]}{LEFT[7:]}{MIDDLE}{RIGHT[:4]}GG{RIGHT[4:]}\n>c\n{LEFT}{MIDDLE}\n"


def extended(tmp_path, text, *options, full=FULL):
    result = run("filter", "-", "-", "--full-sequences", written(tmp_path, "full.fa", full), *options, stdin=text)
    assert result.exit_code == 0, result.stderr
    (alignment,) = loads(result.stdout, format="mul").alignments
    assert alignment.is_bare
    return dict(zip(alignment.names, rows(alignment), strict=True))


def test_each_end_is_filled_wholly_or_not_at_all(tmp_path):
    text = "a/14-18 ...EFGHI..\nb/11-15 ..DEFGH...\nc/11-20 ACDEFGHIKL\n"
    assert extended(tmp_path, text, "--max-pad", 2) == {
        "a/14-20": "...EFGHIKL",
        "b/9-15": "ACDEFGH...",
        "c/11-20": MIDDLE,
    }


@pytest.mark.parametrize("aligner", ["mafft", "muscle", "kalign"])
def test_new_flanks_are_aligned_and_the_middle_stays(tmp_path, aligner):
    program(aligner)
    text = "a/11-20 ACDEFGHIK.L\nb/9-18  AC.DEFGHIKL\nc/13-20 ..DEFGHIK.L\n"
    assert extended(tmp_path, text, "--grow", 10, 10, "--aligner", aligner) == {
        "a/1-30": "MKWHDEYCRF" + "ACDEFGHIK.L" + "PWNQ..YHTCMV",
        "b/1-28": "MKWHD..CRF" + "AC.DEFGHIKL" + "PWNQGGYHTC..",
        "c/3-20": "..WHDEYCRF" + "ACDEFGHIK.L" + "............",
    }


def test_growing_makes_no_two_rows_of_one_name(tmp_path):
    found = extended(tmp_path, "a/2-4 .LMN\na/1-3 KLM.\n", "--max-pad", 5, full=">a\nKLMN\n")
    assert found == {"a/1-4": "KLMN", "a/1-3": "KLM."}


def test_a_reverse_strand_row_grows_by_its_complement(tmp_path):
    found = extended(tmp_path, "r/8-3 gguuac\n", "--from", "mul", "--grow", 2, 1, full=">r\nCAGTAACCTG\n")
    assert found == {"r/10-2": "cagguuacu"}
