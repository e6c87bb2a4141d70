import gzip

import pytest

from alnwright.formats.stockholm.splitting import split_alignments
from alnwright.model.annotation.newick import parse_newick

from support import FAMILY, diff, loads, numbered, read_with_easel, rows, run, shared, stockholm, written

ANNOTATED = stockholm(
    "#=GS a/1-10 AC A1",
    "#=GS b/1-10 AC B1",
    "a/1-10         ACDEFGHIKL",
    "#=GR a/1-10 SS CCHHHHHHCC",
    "b/1-10         ACDEFGHIKV",
    "#=GR b/1-10 SS CCHHHHHHCC",
    "c/1-8          ..WWWWWWWW",
    "#=GC SS_cons   CCHHHHHHCC",
)


def filtered(text, *options):
    result = run("filter", "-", "-", *options, stdin=text)
    assert result.exit_code == 0, result.output
    return result


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ("--max-identity 80", "ac"),
        ("--max-identity 80 --protect b", "bc"),
        ("--max-identity 80 --protect-structures", "abc"),
        ("--drop-partial", "ab"),
        ("--row-gaps 20", "ab"),
        ("--outliers 20", "ab"),
        ("--reduce-to 2", "ac"),
    ],
)
def test_row_filters(options, kept):
    assert "".join(name[0] for name in loads(filtered(ANNOTATED, *options.split()).stdout).alignments[0].names) == kept


def test_a_removed_row_takes_its_own_lines_and_no_others():
    result = filtered(ANNOTATED, "--max-identity", 80, "--explain")
    assert diff(ANNOTATED, result.stdout) == ["-" + line for line in ANNOTATED.splitlines() if "b/1-10" in line]
    assert result.stderr == "removed b/1-10: 90.0% identical to a/1-10\n"


@pytest.mark.parametrize("options", ["--column-gaps 30", "--trim-ends 100"])
def test_a_leading_run_of_columns_moves_the_starts(options):
    assert loads(filtered(ANNOTATED, *options.split()).stdout).alignments[0].names == ["a/3-10", "b/3-10", "c/1-8"]


def test_scores_choose_rows(tmp_path):
    scores = written(tmp_path, "scores", "30 a/1-10\n5 b/1-10\n")
    assert loads(filtered(ANNOTATED, "--scores", scores, "--min-score", 10).stdout).alignments[0].names == ["a/1-10"]


def test_a_bad_score_names_its_line(tmp_path):
    result = run("filter", "-", "-", "--scores", written(tmp_path, "s", "1 a\nx b\n"), "--min-score", 1, stdin=FAMILY)
    assert result.exit_code == 1
    assert "s:2:" in result.stderr


def test_every_alignment_of_a_file_is_filtered(tmp_path):
    source = written(tmp_path, "many.sto.gz", gzip.compress(((ANNOTATED + FAMILY) * 3).encode()))
    assert run("filter", source, tmp_path / "out.sto", "--max-identity", 85).exit_code == 0
    assert (tmp_path / "out.sto").read_text() == (filtered(ANNOTATED, "--max-identity", 85).stdout + FAMILY) * 3


@pytest.mark.parametrize("size", [1, 2, 7, 100, 10_000])
def test_splitting_does_not_depend_on_the_chunks(size):
    data = (FAMILY + "\n" + ANNOTATED + FAMILY).encode()
    pieces = list(split_alignments((data[at : at + size] for at in range(0, len(data), size)), lambda size: None))
    parts = [piece.text for piece in pieces]
    assert (b"".join(parts), [piece.is_last for piece in pieces]) == (data, [False, False, True])
    assert [len(loads(part).records) for part in parts] == [1, 1, 1]


def test_tree_prints_one_line_for_each_alignment():
    lines = run("tree", "-", "--method", "upgma", "--bootstrap", 5, stdin=ANNOTATED + FAMILY).stdout.splitlines()
    assert [len(parse_newick(line).leaves()) for line in lines] == [3, 3]


def test_a_tree_of_one_row_is_refused():
    result = run("tree", "-", stdin=numbered("ACD"))
    assert (result.exit_code, "at least two" in result.stderr) == (1, True)


def belvu(text, *flags):
    return run("belvu", *flags, "-", stdin=text)


def test_belvu_keeps_the_markup_that_belvu_deletes():
    result = run("belvu", shared("corpus/stockholm/hmmer_Pkinase.sto"), "-n", 80, "-o", "Mul")
    assert (result.stdout.count("#=GR"), result.stdout.count("#=GC")) == (78, 2)
    assert len(read_with_easel("# STOCKHOLM 1.0\n" + result.stdout).names) == 38


def test_belvu_counts_starts_rightly():
    assert belvu("a/1-6 ACDEFG\nb/1-2 ..DE..\n", "-Q", 50, "-o", "mul").stdout == "a/3-4 DE\nb/1-2 DE\n//\n"


def test_belvu_prints_only_the_end_when_nothing_is_left():
    result = belvu("a .CDEF\nb .CDEW\n", "-P", "-o", "mul")
    assert (result.exit_code, result.stdout) == (0, "//\n")


@pytest.mark.parametrize("flags", [["-T", "R"], ["-b", "-3"], ["-y"]])
def test_a_flag_that_is_not_supported_says_so(flags):
    result = belvu("a ACDE\nb ACDF\n", *flags, "-o", "mul")
    assert (result.exit_code, "not supported" in result.stderr) == (2, True)


@pytest.mark.parametrize("in_footer", [False, True])
def test_a_match_becomes_the_top_row(tmp_path, in_footer):
    text, match = "a/1-9 ACDEFGHIK.\n", "q/5-12 21.5\nACDXXEFG\n1 3 1 3 6 8 4 6\n"
    flags = [] if in_footer else ["-m", written(tmp_path, "match", match)]
    result = belvu(text + f"# matchFooter\n{match}" * in_footer, *flags, "-o", "mul")
    assert rows(loads(result.stdout).alignments[0]) == ["ACDXXEFG....", "ACD..EFGHIK."]


def test_belvu_takes_another_separator_and_prints_bootstrap_trees():
    text = "a=1-4 .ACDE\nb=1-5 WACDF\nc=1-5 WACKF\n"
    assert belvu(text, "-z", "=", "-Q", 30, "-o", "mul").stdout.split()[:6:2] == ["a=1-4", "b=2-5", "c=2-5"]
    assert belvu(text, "-b", 3, "-B").stdout.count(";") == 3


@pytest.mark.parametrize("option", ["--max-identity", "--min-score", "--trim-ends"])
def test_nan_is_no_cutoff(option):
    result = run("filter", "-", "-", option, "nan", stdin=FAMILY)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "'nan' is not a number" in result.stderr


def test_an_identity_just_over_the_cutoff_is_not_rounded_to_it():
    rows = numbered("A" * 2001, "A" * 1601 + "C" * 400)
    assert "80.01% identical" in filtered(rows, "--max-identity", 80, "--explain").stderr


def test_rows_that_go_for_want_of_a_score_are_counted(tmp_path):
    result = filtered(ANNOTATED, "--min-score", 5, "--scores", written(tmp_path, "s", "9 a/1-10\n1 b/1-10\n"))
    assert "Removed 1 sequence without a score, which counts as 0." in result.stderr
