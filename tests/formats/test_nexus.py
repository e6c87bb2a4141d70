"""NEXUS: the matrix is read, all else is kept, and Biopython takes what is written."""

import io

import numpy as np
import pytest
from Bio import AlignIO
from Bio.Nexus.Nexus import NexusError

from alnwright import FormatError
from alnwright.files.checking import all_problems
from alnwright.formats.export.choices import Choices
from alnwright.model.alignment import REPAIRED, Flag
from alnwright.model.edit.columns import delete_columns, insert_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.rows import delete_rows, insert_rows, rename_row, reorder_rows

from support import TRIO, TRIO_NAMES, TRIO_ROWS, diff, dumps, loads, output_of, rows

NAMES, ROWS = ["ant", "bee", "cat"], ["ACGTACGT", "ACG-ACGA", "TCGTAC?T"]
MATRIX = "ant  ACGTACGT\nbee  ACG-ACGA\ncat  TCGTAC?T\n"
TREES = "BEGIN TREES;\n  TREE best = [&U] (ant,(bee,cat));\nEND;\n"
SETS = "BEGIN SETS;\n  CHARSET first = 1-4;\nEND;\n"


def data(matrix=MATRIX, options=""):
    head = f"#NEXUS\nBEGIN DATA;\nDIMENSIONS NTAX=3 NCHAR=8;\nFORMAT DATATYPE=DNA MISSING=? GAP=-{options};\n"
    return f"{head}MATRIX\n{matrix};\nEND;\n"


LAYOUTS = {
    "data": data(),
    "characters": "#NEXUS\nBEGIN TAXA;\n  DIMENSIONS NTAX=3;\n  TAXLABELS ant bee cat;\nEND;\n"
    f"BEGIN CHARACTERS;\n  DIMENSIONS NCHAR=8;\n  FORMAT DATATYPE=DNA MISSING=? GAP=-;\n  MATRIX\n{MATRIX};\nEND;\n",
    "interleaved": data("ant  ACGTA\nbee  ACG-A\ncat  TCGTA\n\nant  CGT\nbee  CGA\ncat  C?T\n", " INTERLEAVE"),
    "wrapped": data("ant  ACGTA\nCGT\nbee  ACG-A\nCGA\ncat  TCGTA\nC?T\n"),
    "matchchar": data("ant  ACGTACGT\nbee  ...-...A\ncat  T.....?.\n", " MATCHCHAR=."),
    "comments": data("[a; [nested] one]\nant  ACGT[4]ACGT\nbee  ACG- ACGA [doubtful]\ncat  TCGTAC?T\n"),
    "lower case": data().lower().replace(MATRIX.lower(), MATRIX),
    "crlf": data().replace("\n", "\r\n"),
    "other blocks": data() + TREES + SETS,
}
every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def opened(text):
    file = loads(text)
    return file, file.alignments[0]


def by_biopython(text):
    records = AlignIO.read(io.StringIO(text), "nexus")
    return [record.id for record in records], [str(record.seq) for record in records]


@every_layout
def test_each_layout_is_read_and_saved_unchanged(layout):
    file, alignment = opened(LAYOUTS[layout])
    assert (file.format.name, alignment.names, rows(alignment)) == ("nexus", NAMES, ROWS)
    assert (dumps(file), all_problems(file)) == (LAYOUTS[layout], [])


EDITS = {
    "drop the first": (lambda each: delete_rows(each, np.array([0])), NAMES[1:], ROWS[1:]),
    "drop the last": (lambda each: delete_rows(each, np.array([2])), NAMES[:2], ROWS[:2]),
    "rename": (lambda each: rename_row(each, 1, "bumble-bee"), ["ant", "bumble-bee", "cat"], ROWS),
    "reverse": (lambda _: reorder_rows(np.array([2, 1, 0])), NAMES[::-1], ROWS[::-1]),
    "cut": (lambda each: delete_columns(each, np.array([1, 5])), NAMES, ["AGTAGT", "AG-AGA", "TGTA?T"]),
    "widen": (lambda each: insert_columns(each, 2, 3), NAMES, [f"{row[:2]}---{row[2:]}" for row in ROWS]),
    "type": (lambda each: overtype(each, np.array([0]), 1, "G"), NAMES, ["AGGTACGT", *ROWS[1:]]),
}


@every_layout
@pytest.mark.parametrize("edit", EDITS)
def test_the_sizes_follow_an_edit_and_biopython_reads_the_result(layout, edit):
    make, names, texts = EDITS[edit]
    file, alignment = opened(LAYOUTS[layout])
    perform(alignment, make(alignment))
    saved = dumps(file)
    assert (f"NTAX={len(names)}" in saved.upper(), f"NCHAR={len(texts[0])}" in saved.upper()) == (True, True)
    again, alignment = opened(saved)
    assert (alignment.names, rows(alignment), all_problems(again)) == (names, texts, [])
    found_names, found_texts = by_biopython(saved)
    assert dict(zip(found_names, found_texts, strict=True)) == dict(zip(names, texts, strict=True))


def test_the_list_of_taxa_follows_the_rows():
    file, alignment = opened(LAYOUTS["characters"])
    perform(alignment, rename_row(alignment, 2, "dog"))
    perform(alignment, delete_rows(alignment, np.array([0])))
    assert "  DIMENSIONS NTAX=2;\n  TAXLABELS bee dog;\n" in dumps(file)


def test_a_match_symbol_is_spelled_out_only_where_the_first_row_changes():
    file, alignment = opened(LAYOUTS["matchchar"])
    perform(alignment, overtype(alignment, np.array([0]), 1, "G"))
    assert "ant  AGGTACGT\nbee  .C.-...A\ncat  TC....?.\n" in dumps(file)


def test_quoted_names_are_read_and_written():
    text = data("'Mus musculus'  ACGTACGT\n'it''s; [odd]'  ACG-ACGA\ncat             TCGTAC?T\n")
    file, alignment = opened(text)
    assert (alignment.names, rows(alignment), dumps(file)) == (["Mus musculus", "it's; [odd]", "cat"], ROWS, text)
    perform(alignment, rename_row(alignment, 2, "cat's(1)"))
    assert [line.split() for line in diff(text, dumps(file))] == [["-cat", ROWS[2]], ["+'cat''s(1)'", ROWS[2]]]


def test_a_polymorphism_is_one_column_and_stays_until_it_is_edited():
    text = data("ant  AC{AG}TAC(CT)T\nbee  ACG-ACGA\ncat  TCGTAC?T\n")
    file, alignment = opened(text)
    assert (alignment.row(0), all_problems(file), dumps(file)) == ("ACRTACYT", [], text)
    perform(alignment, delete_columns(alignment, np.array([0])))
    assert "ant  C{AG}TAC(CT)T\n" in dumps(file)
    perform(alignment, overtype(alignment, np.array([0]), 1, "A"))
    assert "ant  CATAC(CT)T\n" in dumps(file)


def test_comments_keep_their_place_through_an_edit():
    file, alignment = opened(LAYOUTS["comments"])
    perform(alignment, overtype(alignment, np.array([0, 1]), 0, "G"))
    assert dumps(file) == LAYOUTS["comments"].replace("  ACG", "  GCG")


@pytest.mark.parametrize(("edit", "block"), [("rename", "TREES"), ("cut", "SETS")])
def test_other_blocks_are_kept_and_named_when_an_edit_outdates_them(edit, block):
    file, alignment = opened(LAYOUTS["other blocks"])
    assert output_of(file).losses == []
    perform(alignment, EDITS[edit][0](alignment))
    (loss,) = output_of(file).losses
    assert (dumps(file).endswith(TREES + SETS), block in loss) == (True, True)


@pytest.mark.parametrize("text", [LAYOUTS["other blocks"], LAYOUTS["comments"], data(MATRIX.replace("GA", "GA [odd]"))])
def test_a_conversion_says_that_blocks_and_comments_are_left_out(text):
    assert any("left out" in loss for loss in output_of(loads(text), "afa").losses)


@pytest.mark.parametrize("width", [None, 0, 4])
@pytest.mark.parametrize("origin", TRIO)
def test_biopython_reads_what_is_converted(origin, width):
    output = output_of(loads(TRIO[origin]), "nexus", choices=Choices(block_width=width))
    names, texts = by_biopython(b"".join(output.chunks).decode())
    assert (names, [text.upper() for text in texts]) == (TRIO_NAMES, TRIO_ROWS)


def test_biopython_reads_names_that_need_quotes():
    text = dumps(loads(">a/1-4\nACGU\n>b(2):x\nAC-U\n"), "nexus")
    assert by_biopython(text) == (["a/1-4", "b(2):x"], ["ACGU", "AC-U"])


@pytest.mark.parametrize(("stated", "wrong"), [("NTAX=3", "NTAX=4"), ("NCHAR=8", "NCHAR=9")])
def test_a_wrong_size_is_reported_at_its_line(stated, wrong):
    (problem,) = all_problems(loads(data().replace(stated, wrong)))
    assert (problem.line, problem.cause.startswith(wrong.replace("=", " is "))) == (3, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"#NEXUS\n{TREES}", "no DATA or CHARACTERS block"),
        (data().replace("DNA", "CONTINUOUS"), "CONTINUOUS characters"),
        (data(options=" TRANSPOSE"), "TRANSPOSE"),
    ],
)
def test_a_file_without_rows_of_sequences_is_refused(text, cause):
    with pytest.raises(FormatError, match=cause):
        loads(text)


SECOND = (
    "BEGIN CHARACTERS;\n  DIMENSIONS NCHAR=2;\n  FORMAT DATATYPE=DNA;\n  MATRIX\nant  AA\nbee  CC\ncat  GG\n;\nEND;\n"
)
TWO = LAYOUTS["characters"] + SECOND
TWO_OF_DATA = data() + SECOND.replace("CHARACTERS", "DATA").replace("NCHAR", "NTAX=3 NCHAR")


@pytest.mark.parametrize(
    "text", [TWO, TWO.replace("\n", "\r\n"), TWO.replace("END;\nBEGIN", "END; BEGIN"), TWO_OF_DATA]
)
def test_two_matrices_are_saved_unchanged(text):
    assert (dumps(loads(text)), output_of(loads(text)).losses) == (text, [])


@pytest.mark.parametrize("text", [TWO, TWO_OF_DATA])
@pytest.mark.parametrize(("index", "texts"), [(0, ROWS), (1, ["AA", "CC", "GG"])])
def test_one_of_two_matrices_is_written_as_a_whole_file(text, index, texts):
    file = loads(text).subset([index])
    assert (dumps(file)[:7], dumps(file)[-5:], by_biopython(dumps(file))) == ("#NEXUS\n", "END;\n", (NAMES, texts))
    perform(file.alignments[0], delete_rows(file.alignments[0], np.array([1])))
    assert (by_biopython(dumps(file)), output_of(file).losses) == ((NAMES[::2], texts[::2]), [])
    assert "bee" not in dumps(file)


def test_a_matrix_written_alone_takes_the_taxa_that_it_is_linked_to():
    others = "BEGIN TAXA;\n  TITLE others;\n  DIMENSIONS NTAX=1;\n  TAXLABELS dog;\nEND;\n"
    first = LAYOUTS["characters"].replace("TAXA;", "TAXA; TITLE 'my own';")
    saved = dumps(loads(first + others + SECOND.replace("TERS;", "TERS; LINK TAXA = My_own;")).subset([1]))
    assert ("TAXLABELS ant bee cat;" in saved, "dog" in saved) == (True, False)


def test_shared_taxa_follow_an_edit_of_every_matrix():
    output = output_of(loads(TWO), choices=Choices(rows=np.array([0, 2])))
    expected = TWO.replace("bee  ACG-ACGA\n", "").replace("bee  CC\n", "").replace(" bee", "").replace("X=3", "X=2")
    assert (b"".join(output.chunks).decode(), output.losses) == (expected, [])


@pytest.mark.parametrize("index", [0, 1])
def test_shared_taxa_stay_with_a_warning_when_the_matrices_differ(index):
    file = loads(TWO)
    perform(file.alignments[index], delete_rows(file.alignments[index], np.array([1])))
    assert "TAXLABELS ant bee cat;" in dumps(file)
    assert any("NTAX and TAXLABELS no longer match" in loss for loss in output_of(file).losses)


@pytest.mark.parametrize("layout", ["data", "matchchar", "interleaved"])
@pytest.mark.parametrize("gap", "~:")
def test_the_declared_gap_is_read_as_a_gap_and_written_for_new_ones(layout, gap):
    text = LAYOUTS[layout].replace("-", gap)
    file, alignment = opened(text)
    assert (dumps(file), all_problems(file), dumps(file, "phylip").count("ACG-ACGA")) == (text, [], 1)
    perform(alignment, insert_columns(alignment, 2, 1))
    assert by_biopython(dumps(file))[1] == [f"{row[:2]}-{row[2:]}".replace("-", gap) for row in ROWS]
    assert output_of(file).losses == []
    assert any("GAP" in loss for loss in output_of(file, choices=Choices(gap="-")).losses)


@pytest.mark.parametrize("gap", "~:")
def test_a_dash_beside_another_declared_gap_stays(gap):
    text = data().replace("GAP=-", f"GAP={gap}").replace("C?T", f"C{gap}T")
    assert dumps(loads(text)) == text


@pytest.mark.parametrize("label", ["\n\t{0}[&note={0}]", "\n\t{0} [of {0}]", " {0}[&a][of [{0}]]", " [of {0}] {0}"])
def test_a_comment_on_a_taxon_goes_with_it(label):
    def with_labels(names):
        return "TAXLABELS" + "".join(map(label.format, names)) + "\n;"

    text = LAYOUTS["characters"].replace("TAXLABELS ant bee cat;", with_labels(NAMES))
    file, alignment = opened(text)
    assert (dumps(file), any("left out" in loss for loss in output_of(file, "afa").losses)) == (text, True)
    perform(alignment, delete_rows(alignment, np.array([0])))
    assert with_labels(NAMES[1:]) in dumps(file)
    perform(alignment, insert_rows(alignment, 2, opened(">dog\nACGTACGT\n")[1], ["dog"]))
    assert dumps(file).split(label.format("cat"))[1].split(";")[0].split() == ["dog"]
    perform(alignment, rename_row(alignment, 0, "wasp"))
    assert label.replace("[of {0}]", "[of bee]").replace("={0}", "=bee").replace("[{0}]", "[bee]").format(
        "wasp"
    ) in dumps(file)


@pytest.mark.parametrize(
    ("row", "symbol"), [("MJVLEFPQ", "J"), ("MuVLEFPQ", "U"), ("ACGTTTGU", "U"), ("ACGTACG*", "*")]
)
def test_a_conversion_names_residues_that_the_datatype_lacks(row, symbol):
    file = loads(f">a\n{row}\n")
    (loss,) = output_of(file, "nexus").losses
    assert f"has no {symbol!r}" in loss
    with pytest.raises(NexusError, match="Illegal character"):
        by_biopython(dumps(file, "nexus"))


def test_a_save_names_a_typed_residue_that_the_datatype_lacks():
    file, alignment = opened(data().replace("C?T", "CJT"))
    assert output_of(file).losses == []
    perform(alignment, overtype(alignment, np.array([0]), 1, "U"))
    (loss,) = output_of(file).losses
    assert "DATATYPE=DNA has no 'U'" in loss


@pytest.mark.parametrize("rest", ["", TREES])
def test_the_end_of_the_block_is_no_row_of_an_unclosed_matrix(rest):
    text = data().replace(";\nEND;", "END;") + rest
    file, alignment = opened(text)
    (problem,) = all_problems(file)
    assert (alignment.names, rows(alignment), dumps(file)) == (NAMES, ROWS, text)
    assert (problem.line, problem.cause) == (9, "the matrix does not end with ';' before END")
    alignment.flags |= {Flag(REPAIRED, 0)}
    assert dumps(file) == data() + rest


def test_residues_that_spell_end_are_residues():
    text = data("ant  MKVLF\nEND\nbee  MKVLF\nEND\ncat  MKVLF\nEND").replace("DNA", "PROTEIN")
    assert rows(opened(text)[1]) == ["MKVLFEND"] * 3


@pytest.mark.parametrize("matrix", [MATRIX.replace("\n", " "), MATRIX.replace("\n", " ", 1)])
def test_several_rows_on_a_line_are_refused(matrix):
    with pytest.raises(FormatError, match="several rows on one line") as caught:
        loads(data(matrix))
    assert caught.value.line == 6
