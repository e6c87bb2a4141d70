"""What Kalign, PAML and PHYLIP's own programs write."""

import pytest

from alnwright.files.checking import all_problems
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import rename_row

from support import dumps, loads, output_of, rows, run

ROWS = ["MKVLEFPQRSTW", "MRV-EFPQKSTW"]


def as_kalign_writes(format, titles):
    margin = max(map(len, titles)) + 5
    blocks = [
        "".join(f"{title:{margin}}{row[at : at + 8]}\n" for title, row in zip(titles, ROWS, strict=True))
        for at in (0, 8)
    ]
    head = "Kalign (3.3.5) multiple sequence alignment\n\n"
    if format == "msf":
        names = "".join(f" Name: {title}  Len:     12  Check: 1  Weight: 1.00\n" for title in titles)
        head = f"!!AA_MULTIPLE_ALIGNMENT 1.0\n\n x.msf  MSF: 12  Type: P  Check: 2  ..\n\n{names}\n//\n\n"
    return head + "\n\n".join(blocks)


@pytest.mark.parametrize("format", ["clustal", "msf"])
@pytest.mark.parametrize(
    "descriptions", [("kinase", "kinase"), ("a kinase", "a kinase"), ("Kinase 1 OS=Mus PE=1", ""), ("ACT", "ACT 2")]
)
def test_descriptions_are_no_residues_before_or_after_edits(format, descriptions):
    text = as_kalign_writes(format, [f"s{row} {each}".strip() for row, each in enumerate(descriptions)])
    file = loads(text)
    (alignment,) = file.alignments
    assert (file.format.name, rows(alignment), dumps(file)) == (format, ROWS, text)
    perform(alignment, keep_columns(alignment, range(1, 11)))
    perform(alignment, rename_row(alignment, 0, "a_much_longer_name"))
    (again,) = loads(dumps(file)).alignments
    assert (again.names, rows(again)) == (alignment.names, [row[1:11] for row in ROWS])
    assert tuple(again.note_text("DE", again.row_id(row)) or "" for row in range(2)) == descriptions
    assert output_of(file).losses == []


def test_dots_under_a_first_row_without_any_are_reported_and_can_be_spelled_out():
    file = loads("2 6\nHomo      ACGTAC\nPan       ..A-..\n")
    (problem,) = all_problems(file)
    assert (problem.code, problem.line, problem.fix.is_safe) == ("dots-for-residues", 3, False)
    perform(file.alignments[0], problem.fix.make())
    assert dumps(file) == "2 6\nHomo      ACGTAC\nPan       ACA-AC\n"
    assert all_problems(loads("2 6\nHomo      AC.TAC\nPan       ..A-..\n")) == []


def test_a_tree_below_the_rows_is_no_row_even_without_its_option():
    file = loads(text := "2 6\nHomo      ACGTAC\nPan       ACA-AC\n1\n(Homo,Pan);\n")
    assert (file.alignments[0].names, dumps(file)) == (["Homo", "Pan"], text)


@pytest.mark.parametrize(
    ("text", "target", "words"),
    [
        (">a\nMKV*\n>b\nMRV*\n", "a2m", "neither '*' nor O"),
        (">Müller\nMKV\n>b\nMRV\n", "clustal", "beyond ASCII (Müller)"),
        (">Müller\nMKV\n>b\nMRV\n", "phylip", "beyond ASCII (Müller)"),
    ],
)
def test_what_a_usual_reader_refuses_is_listed(text, target, words):
    assert [words in loss for loss in output_of(loads(text), target).losses] == [True]


def test_quotes_that_a_long_name_forces_on_others_are_listed():
    file = loads("2 4\nA BAD ID  ACGT\nPan       ACGA\n")
    perform(file.alignments[0], rename_row(file.alignments[0], 1, "a_very_long_name"))
    assert "quotes, which few readers take (A BAD ID)" in output_of(file).losses[-1]


def test_a_track_that_is_longer_than_the_rows_of_a2m_is_saved_as_it_was():
    text = ">ss_pred\nHHHHH\n>a\nMKV\n>b\nM-V\n"
    assert dumps(loads(text, "x.a2m")) == text


def test_lower_case_is_refused_where_it_means_insert():
    result = run("convert", "-", "-", "--to", "a3m", "--case", "lower", stdin=">a\nMKV\n>b\nM-V\n")
    assert (result.exit_code, result.stdout, "every column an insert" in result.stderr) == (1, "", True)


def test_nexus_that_is_laid_out_afresh_is_one_file_and_says_what_it_leaves_out():
    block = "begin data; dimensions ntax=2 nchar=4; format datatype=dna;\nmatrix\na ACGT\nb ACGA\n;\nend;\n"
    result = run("convert", "-", "-", "--block-width", 2, stdin=f"#NEXUS\n{block}{block}")
    assert (result.stdout.count("#NEXUS"), "only the first" in result.stderr) == (1, True)
