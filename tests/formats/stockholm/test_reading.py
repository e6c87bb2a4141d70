import pytest

from alnwright import FormatError
from alnwright.files.checking import all_problems

from support import FAMILY, dumps, loads, rows, stockholm


def tracks(alignment):
    return {
        alignment.describe(line_kind, index): alignment.matrices[line_kind].text(index).decode()
        for line_kind, index in alignment.lines()
        if line_kind
    }


def test_blocks_of_different_widths_join():
    file = loads(FAMILY)
    (alignment,) = file.alignments
    assert alignment.names == ["alpha/11-22", "beta/30-16", "gamma/1-11"]
    assert rows(alignment) == ["MKVLAG..WDEKRY-", "MRVLAGsdWDQSKYF", "MK-LSG..WE-TKYF"]
    assert tracks(alignment) == {"PP of alpha/11-22": "89****..***987.", "SS_cons": "CHHHHC..EEEECCC"}
    assert all_problems(file) == []


def test_markup_may_stand_anywhere_and_rows_keep_the_order_of_the_sequence_lines():
    text = stockholm(
        "#=GS b DE second", "#=GR b mine 12", "#=GC RF xx", "a MK", "#=GF CC late", "b MR", "#=GS a DE first"
    )
    (alignment,) = loads(text).alignments
    assert alignment.names == ["a", "b"]
    assert tracks(alignment) == {"mine of b": "12", "RF": "xx"}
    assert [alignment.note_text("DE", alignment.row_id(row)) for row in (0, 1)] == ["first", "second"]
    assert alignment.note_text("CC") == "late"


def test_a_name_repeated_within_a_block_is_two_rows_in_every_block():
    file = loads(stockholm("a MK", "b MR", "a WW", "#=GR a PP 12", "", "a V", "b V", "a Y", "#=GR a PP 3"))
    (alignment,) = file.alignments
    assert rows(alignment) == ["MKV", "MRV", "WWY"]
    assert [len(alignment.tracks_of(row)) for row in range(3)] == [0, 0, 1]
    (problem,) = all_problems(file)
    assert (problem.line, problem.severity) == (4, "error")
    assert "line 2" in problem.cause


def test_a_blank_line_among_different_rows_starts_no_block():
    file = loads(stockholm("a MK", "", "b MR", "", "#=GC RF xx", "", "a V", "", "b I", "", "#=GC RF ."))
    assert rows(file.alignments[0]) == ["MKV", "MRI"]
    assert [(problem.line, "blank line" in problem.cause) for problem in all_problems(file)] == [(3, True)]


def test_a_row_missing_from_a_block_stays_under_the_blocks_it_has():
    file = loads(stockholm("a MK", "", "a VL", "b IL"))
    assert rows(file.alignments[0]) == ["MKVL", "--IL"]
    assert [problem.line for problem in all_problems(file)] == [5]


def test_a_track_given_whole_after_several_blocks_is_joined():
    file = loads(stockholm("a MK", "", "a VL", "#=GC RF x..x"))
    assert tracks(file.alignments[0]) == {"RF": "x..x"}
    assert [(problem.line, problem.severity) for problem in all_problems(file)] == [(5, "error")]


def test_several_alignments_even_without_terminators():
    file = loads("# STOCKHOLM 1.0\na MK\n# STOCKHOLM 1.0\nb ACG\n//\n\n# STOCKHOLM 1.0\n#=GF ID none\n//\n")
    assert [alignment.names for alignment in file.alignments] == [["a"], ["b"], []]
    assert [problem.line for problem in all_problems(file) if "'//'" in problem.cause] == [2]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("lonely", "a name and residues"),
        ("#=GC RF", "#=GC TAG symbols"),
        ("#=GR a", "#=GR name TAG symbols"),
        ("#=GS a", "#=GS name TAG text"),
        ("#=GF", "#=GF TAG text"),
        ("#=GX what", "is not #=GF"),
        ("#=GS nobody DE x", "nobody, which is not a sequence"),
        ("#=GR nobody SS HH", "nobody, which is not a sequence"),
    ],
)
def test_a_line_that_cannot_be_used_is_reported_and_kept(line, words):
    text = stockholm("a MK", line, "b MR")
    file = loads(text, "seed.sto")
    (problem,) = all_problems(file)
    assert str(problem).startswith("seed.sto:3: ")
    assert words in problem.cause
    assert rows(file.alignments[0]) == ["MK", "MR"]
    assert dumps(file) == text


def test_belvus_match_footer_is_not_read_as_sequences():
    text = stockholm("a MK", "# matchFooter", "q/1-2 20.0", "MK", "1 2 1 2")
    assert loads(text).alignments[0].names == ["a"]
    assert dumps(loads(text)) == text


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "binary"),
        (b"Dear all,\n", "no alignment format"),
    ],
)
def test_what_is_no_alignment_is_refused_with_a_cause(data, words):
    with pytest.raises(FormatError, match=rf"^thing:\d+: error: .*{words}"):
        loads(data, "thing")
