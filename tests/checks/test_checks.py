import json
from unittest.mock import ANY

import pytest

from alnwright.checks.table import CHECKS, Reach
from alnwright.files.checking import all_problems, check_context, problems_of
from alnwright.model.edit.primitives import perform

from support import PIR_PAIR, diff, dumps, loads, run, stockholm, written

ROWS = ("a/1-4 MKVL", "b/8-5 MRVL")


def found(text, profile=None):
    return [(problem.line, problem.severity.value, problem.cause) for problem in problems_of(loads(text), 0, profile)]


def assert_one(problems, line, severity, words):
    assert [problem[:2] for problem in problems] == [(line, severity)], problems
    assert words in problems[0][2]


@pytest.mark.parametrize(
    ("line", "severity", "words"),
    [
        ("c MKV", "error", "c has 3 columns, but a/1-4 has 4"),
        ("#=GC RF xxxxx", "error", "RF has 5 columns"),
        ("a/1-4 MKIL", "error", "first seen on line 2"),
        ("c MK L", "error", "c has a blank in column 3"),
        ("c MK#L", "error", "'#' in column 3"),
        ("c/1-9 MKVL", "warning", "4 residues, but its range spans 9"),
        ("#=GR a/1-4 PP 9*Z9", "warning", "'Z' in column 3"),
        ("#=GC tWW <..A", "warning", "unbalanced"),
        ("#=GF SQ 3", "warning", "SQ is 3"),
        ("#=GF ID two words", "error", "one word"),
        ("#=GF GA 1 2 3", "warning", "one or two numbers"),
        ("#=GF TC nan", "error", "one or two numbers"),
        ("#=GF FR 1.5", "warning", "from 0 to 1"),
        ("#=GF RT A title", "warning", "no reference"),
        ("#=GF NH (a,(b);", "warning", "2 '(' and 1 ')'"),
        ("#=GF TN lonely", "warning", "no #=GF NH"),
        ("#=GF NE PF00001;", "warning", "no NL"),
        ("#=GS a/1-4 DR PDB 1abc", "warning", "database; accession;"),
        ("#=GS a/1-4 LO mauve", "warning", "colour"),
    ],
)
def test_one_fault_gives_one_problem_at_its_line(line, severity, words):
    assert_one(found(stockholm(*ROWS, line)), 4, severity, words)


def test_faults_that_take_two_lines():
    assert_one(found(stockholm("#=GF DE a", "#=GF DE b", "#=GF AU a", "#=GF AU b", *ROWS)), 3, "warning", "once")
    assert_one(found(stockholm("#=GS a/1-4 WT 1", *ROWS)), 4, "error", "b/8-5 has none")
    assert_one(found(stockholm("#=GS a/1-4 WT 1", "#=GS b/8-5 WT 0", *ROWS)), 3, "warning", "positive")
    assert_one(found(stockholm("#=GF TN t", "#=GF NH (a,", "#=GF NH b);", "#=GF NH (b,a);", *ROWS)), 5, "warning", "TN")


def test_a_fault_in_a_later_block_is_reported_there():
    assert_one(found(stockholm("a MK", "b MR", "", "a VL", "b V?")), 6, "error", "column 4")
    assert_one(
        found(stockholm("a MK", "b MR", "c MR", "", "a VL", "b VLL", "c VL", "", "a W", "b W", "c W")),
        7,
        "error",
        "6 columns",
    )


def test_unaligned_sequences_get_one_warning_with_both_lengths():
    assert_one(found(">a\nMKVL\n>b\nMK\n>c\nM\n"), 3, "warning", "b has 2 columns and a has 4")


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        (stockholm("#=GF SQ   9", *ROWS), ["-#=GF SQ   9", "+#=GF SQ   2"]),
        (stockholm(*ROWS, "c     MK"), ["-c     MK", "+c     MK--"]),
        (stockholm(*ROWS, "c MK L"), ["-c MK L", "+c MK-L"]),
        (stockholm(*ROWS, ROWS[0]), ["-a/1-4 MKVL"]),
        (stockholm("a GAUC", "#=GC SS_cons <<.>"), ["-#=GC SS_cons <<.>", "+#=GC SS_cons <..>"]),
        (stockholm(*ROWS, "#=GS z DE x"), ["-#=GS z DE x", "+# #=GS z DE x"]),
        ("# stockholm 1.0\na MK\n//\n", ["-# stockholm 1.0", "+# STOCKHOLM 1.0"]),
        ("# STOCKHOLM 1.0\na MK", ["+//"]),
        (">P1;a\nsequence:a\nMK\n\n>P1;b\nsequence:b\nMR*\n", ["+*"]),
        (">P1;a\nsequence:a\nMKV*\n>P1;b\nsequence:b\nMR*\n", ["-MR*", "+MR-*"]),
    ],
)
def test_a_fix_mends_its_problem_changes_nothing_else_and_undoes(text, changes):
    file = loads(text)
    (problem,) = all_problems(file)
    inverse = perform(file.alignments[0], problem.fix.make()).inverse
    assert diff(text, dumps(file)) == changes
    assert all_problems(file) == all_problems(loads(dumps(file))) == []
    inverse.apply(file.alignments[0])
    assert (dumps(file), len(all_problems(file))) == (text, 1)


def family(rows=ROWS, **changed):
    fields = {"AC": "PF00001.2", "ID": "x", "DE": "x", "AU": "x", "SE": "x", "BM": "x", "SM": "x", "TP": "Domain"}
    fields |= {"GA": "25 25;", "TC": "26 26;", "NC": "24 24;", "SQ": "2"} | changed
    return stockholm(*(f"#=GF {tag} {text}" for tag, text in fields.items() if text), *rows)


def test_the_pfam_and_rfam_profiles():
    assert found(family(), "pfam") == []
    assert found(family(AC="RF00001", TP="Gene; tRNA;", SS="x", GA="25", TC="26", NC="24"), "rfam") == []
    assert_one(found(family(AU=None), "pfam"), 1, "error", "needs #=GF AU")
    assert_one(found(family(AC="PF1"), "pfam"), 2, "error", "five digits")
    assert_one(found(family(TP="Thing"), "pfam"), 9, "error", "Family, Domain")
    assert_one(found(family(NC="24 25.5;"), "pfam"), 12, "error", "NC <= GA <= TC")
    assert_one(found(family(rows=("a/1-4 MKVL", "a/7-4 MRVL")), "pfam"), 15, "error", "overlaps a/1-4 on line 14")
    assert found(family(AU=None)) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        (">P1;target", ">P1;tmpl", 7, "repeated"),
        ("structureX", "structureZ", 3, "field 1"),
        ("structureX:tmpl", "structureX:", 3, "field 2"),
        ("  10 ", "ten", 3, "field 5"),
        (" 1.90", "good", 3, "field 9"),
        ("LWD.*", "LWD.", 9, "'*'"),
        ("SSG/", "SS//", 9, "doubled chain break"),
    ],
)
def test_the_modeller_profile(old, new, line, words):
    sound = PIR_PAIR.replace("sequence:target", "sequence:target::::::::")
    unchecked = (3, "warning", ANY)  # There is no atom file.
    assert found(sound, "modeller") == [unchecked]
    assert_one([each for each in found(sound.replace(old, new), "modeller") if each != unchecked], line, "error", words)


def test_the_command_goes_on_past_a_refused_file_and_fails_only_for_errors(tmp_path):
    warned = written(tmp_path, "warned.sto", stockholm("#=GF SQ 3", *ROWS))
    result = run("check", warned)
    assert (result.exit_code, result.stdout.startswith(f"{warned}:2: warning: ")) == (0, True)
    result = run("check", written(tmp_path, "empty", ""), warned, "--json")
    assert result.exit_code == 1
    assert [(problem["line"], problem["severity"]) for problem in json.loads(result.stdout)] == [
        (1, "error"),
        (2, "warning"),
    ]


def test_the_alphabet_can_be_overridden():
    text = stockholm("a GATTACAGATTACA", "#=GC SS_cons HHHHHHHHHHHHHH")
    assert "SS_cons is unbalanced" in run("check", "-", stdin=text).stdout
    assert "SS_cons" not in run("check", "-", "--alphabet", "protein", stdin=text).stdout


def test_no_check_of_a_plain_stockholm_file_needs_all_cells_again_after_an_edit():
    context = check_context(loads(stockholm(*ROWS)), 0, None)
    assert [each.code for each in CHECKS if each.applies_to(context) and each.reach is Reach.ALL_CELLS] == []


def test_no_fix_wipes_out_a_protein_that_is_read_as_nucleotides():
    problems = problems_of(loads(stockholm("a MKVLEFPQ", "b ACGUACGE", "#=GC SS_cons ........")), 0, "infernal")
    assert [problem.fix is not None for problem in problems if problem.code == "stray-symbol"] == [False, True]
