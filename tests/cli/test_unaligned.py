import pytest

from support import run, written

SITE = "GATTACAGGC"
MOTIF = ">M1 One\n" + "".join(" ".join("9" if each == base else "0" for each in "ACGT") + "\n" for base in SITE)


def test_anchor_lines_the_best_hits_up(tmp_path):
    rows = written(tmp_path, "rows.fa", f">a\nTT{SITE}T\n>b\n{SITE}TTTT\n")
    motifs = written(tmp_path, "one.pfm", MOTIF)
    assert run("filter", rows, "-", "--motifs", motifs, "--anchor", 1).stdout == f">a\nTT{SITE}T---\n>b\n--{SITE}TTTT\n"
    assert "no motif 2; the file has 1 motif." in run("filter", rows, "-", "--motifs", motifs, "--anchor", 2).stderr
    assert run("filter", rows, "-", "--anchor", 1).exit_code == 2
    assert run("filter", rows, "-", "--motifs", motifs).exit_code == 2


def test_realigning_to_a_profile_of_unaligned_rows_gets_a_warning(tmp_path):
    pytest.importorskip("pyhmmer")
    unaligned = written(tmp_path, "loose.fa", ">a\nMKVLAGWDEKRY\n>b\nGGMRVLAGSDWDQSKY\n")
    aligned = written(tmp_path, "tight.fa", ">a\nMKVLAG--WDEKRY\n>b\nMRVLAGSDWDQSKY\n")
    assert "built from unaligned rows" in run("filter", unaligned, "-", "--realign").stderr
    assert "unaligned" not in run("filter", aligned, "-", "--realign").stderr
