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


@pytest.mark.parametrize(
    ("motif", "cause"),
    [
        (MOTIF, "No match reaches p < 0.0001."),
        (">M2\nA [9 0 0]\nC [0 9 0]\nG [0 0 9]\nT [0 0 0]\n", f"a perfect match has {0.25**3:.2g}."),
    ],
)
def test_a_scan_without_hits_advises_a_looser_threshold(qapp, tmp_path, motif, cause):
    rows = written(tmp_path, "rows.fa", ">a\nTTACGTTTTTTTTT\n")
    options = "--motifs", written(tmp_path, "one.pfm", motif), "--background", "file"
    for command in (["motifs", rows], ["render", rows, tmp_path / "out.svg"]):
        assert f"{cause} Loosen the threshold with --threshold." in run(*command, *options).stderr
        assert run(*command, *options, "--threshold", 0.9).stderr == ""
