import pytest

from alnwright.base.errors import EditError
from alnwright.files.checking import all_problems
from alnwright.model.edit import notes as note_edits
from alnwright.model.line_matrix import WHOLE
from alnwright.model.pir_header import LAST_RESIDUE, SOURCE

from support import PIR_PAIR, diff, dumps, loads, rows


def test_fields_breaks_and_ligands():
    file = loads(PIR_PAIR)
    (alignment,) = file.alignments
    assert (file.format.name, all_problems(file)) == ("pir", [])
    assert rows(alignment) == ["MKVLA--G/IWD.", "MRVLASSG/LWD."]
    assert "|".join(alignment.pir_header(0).fields) == "structureX|tmpl|1|A|10|B|toy protein|E. coli|1.90|0.19"
    assert alignment.pir_header(1).fields == ["sequence", "target"] + [""] * 8
    assert alignment.residue_columns(0).tolist() == [0, 1, 2, 3, 4, 7, 9, 10, 11, 12]
    assert alignment.note_text("C") == "a toy pair"


def test_an_nbrf_entry_has_free_text_grouped_residues_and_remarks():
    text = ">DL;X1\nA gene: the first\nC;Species: none\n ACGT ACGT\n AC*\nA;Title: x\n"
    file = loads(text)
    (alignment,) = file.alignments
    assert (rows(alignment), alignment.alphabet, alignment.dot_is_residue) == (["ACGTACGTAC"], "DNA", False)
    assert not alignment.pir_header(0).has_fields
    assert dumps(file) == text


def test_an_entry_of_only_a_star_is_an_empty_row():
    assert rows(loads(">P1;a\nsequence:a\nMK*\n>P1;b\nstructure:b\n*\n").alignments[0]) == ["MK", ""]


@pytest.mark.parametrize(
    ("text", "row", "line", "words"),
    [
        (">P1;a\nsequence:a\nMK\nVL\n\n", "MKVL", 4, "does not end with '*'"),
        (">P1;a\nMKVL*\n", "MKVL", 1, "no header line"),
        (">P1;a\nsequence:a\nMK* end\n", "MK", 3, "'end' follows"),
        (">P1;a\nsequence:a\nMK*\nVL\n", "MK", 4, "outside any entry"),
    ],
)
def test_faults_are_reported_and_kept(text, row, line, words):
    file = loads(text)
    (problem,) = all_problems(file)
    assert (rows(file.alignments[0]), problem.line) == ([row], line)
    assert words in problem.cause
    assert dumps(file) == text


def test_editing_fields_keeps_their_padding_and_lengthens_a_short_header():
    file = loads(PIR_PAIR)
    (alignment,) = file.alignments
    note_edits.set_pir_field(alignment, 0, LAST_RESIDUE, "+10").apply(alignment)
    note_edits.set_pir_field(alignment, 1, SOURCE, "yeast").apply(alignment)
    assert [line for line in diff(PIR_PAIR, dumps(file)) if line[0] == "+"] == [
        "+structureX:tmpl:   1 :A: +10 :B:toy protein:E. coli: 1.90: 0.19",
        "+sequence:target::::::yeast",
    ]
    with pytest.raises(EditError, match="cannot hold ':'"):
        note_edits.set_pir_field(alignment, 0, SOURCE, "a:b")


def test_comments_are_added_and_a_missing_header_is_written_once_it_is_filled():
    file = loads("C; one\n>P1;a\nMKVL*\n")
    (alignment,) = file.alignments
    note_edits.add_note(alignment, WHOLE, 1, "R", "two").apply(alignment)
    note_edits.set_pir_field(alignment, 0, 0, "sequence").apply(alignment)
    assert dumps(file) == "C; one\nR; two\n>P1;a\nsequence\nMKVL*\n"
