import numpy as np
import pytest

from alnwright.base.errors import EditError
from alnwright.files.checking import all_problems
from alnwright.model.edit import columns, consensus, gaps, marking, note_groups, pairing, residues
from alnwright.model.edit import rows as row_edits
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.gaps import LEFT, RIGHT
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import WHOLE, LineKind

from support import FAMILY, PIR_PAIR, diff, dumps, loads, rows, run, stockholm

FIRST = np.array([0])


def edited(text, make):
    """The saved text, the alignment and the remarks."""
    file = loads(text)
    outcome = perform(file.alignments[0], make(file.alignments[0]))
    return dumps(file), file.alignments[0], " ".join(outcome.remarks)


def tracks(alignment, line_kind=LineKind.COLUMN_TRACKS):
    return [alignment.matrices[line_kind].text(index).decode() for index in range(len(alignment.matrices[line_kind]))]


@pytest.mark.parametrize(
    ("move", "span", "direction", "expected"),
    [
        (gaps.shift, range(1, 2), RIGHT, "A-CD-EF"),
        (gaps.shift, range(5, 6), LEFT, "ACD-E-F"),
        (gaps.shift, range(6, 7), RIGHT, "ACD--E-F"),
        (gaps.shift, range(1, 2), LEFT, "AC-D--EF"),
        (gaps.shift, range(3, 4), RIGHT, "ACD--EF"),
        (gaps.throw, range(2, 3), RIGHT, "AC--DEF"),
        (gaps.throw, range(6, 7), LEFT, "ACDEF--"),
        (gaps.justify, range(1, 6), LEFT, "ACDE--F"),
        (gaps.justify, range(1, 6), RIGHT, "A--CDEF"),
    ],
)
def test_moving_residues_takes_their_tracks_along(move, span, direction, expected):
    text = stockholm("a ACD--EF", "#=GR a mine acd..ef")
    _, alignment, _ = edited(text, lambda a: move(a, FIRST, span, direction))
    assert rows(alignment) == [expected]
    assert tracks(alignment, LineKind.RESIDUE_TRACKS) == [expected.lower().replace("-", ".")]


def test_inserting_and_deleting_gaps_keeps_rows_flush():
    text = stockholm("a ACDE-", "b ACDEF")
    assert rows(edited(text, lambda a: gaps.insert_gaps(a, FIRST, range(1, 2)))[1]) == ["A-CDE", "ACDEF"]
    assert rows(edited(text, lambda a: gaps.insert_gaps(a, FIRST, range(1, 3)))[1]) == ["A--CDE", "ACDEF-"]
    assert rows(edited(stockholm("a A-C-E"), lambda a: gaps.delete_gaps(a, FIRST, range(3)))[1]) == ["AC-E-"]
    with pytest.raises(EditError, match="Only gaps"):
        edited(text, lambda a: gaps.delete_gaps(a, FIRST, range(2)))


def test_a_gap_in_one_chain_leaves_the_next_chain_aligned():
    saved, alignment, _ = edited(PIR_PAIR, lambda a: gaps.insert_gaps(a, FIRST, range(1, 2)))
    assert rows(alignment) == ["M-KVLA--G/IWD.", "MRVLASSG-/LWD."]
    assert len(diff(PIR_PAIR, saved)) == 4


def test_a_gap_takes_the_symbol_of_its_column():
    text = stockholm("a AC..-F", "b ACde-F", "c A-..EF")
    assert rows(edited(text, lambda a: gaps.throw(a, np.array([1]), range(1, 2), RIGHT))[1])[1] == "A-CdeF"
    assert rows(edited(text, lambda a: gaps.throw(a, np.array([1]), range(3, 4), RIGHT))[1])[1] == "ACd.eF"


def test_a_trim_updates_ranges_on_both_strands_in_every_line():
    saved, alignment, remarks = edited(FAMILY, lambda a: columns.keep_columns(a, range(3, 13)))
    assert alignment.names == ["alpha/14-21", "beta/27-18", "gamma/3-9"]
    assert "#=GS alpha/14-21 AC" in saved
    assert "#=GR alpha/14-21 PP ***..\n" in saved
    assert (remarks, all_problems(loads(saved))) == ("", [])


def test_a_trim_that_empties_a_block_leaves_no_trace_of_it():
    text = stockholm("a MK", "", "a VL", "", "a WW")
    assert edited(text, lambda a: columns.keep_columns(a, range(2, 4)))[0] == stockholm("a VL")


def test_a_range_that_grows_longer_widens_the_margin_and_renames_tree_labels():
    text = stockholm("#=GF NH (a/9-12:0.1,bb/1-3:0.2);", "a/9-12 MKVL", "bb/1-3 -KVL")
    saved = edited(text, lambda a: columns.keep_columns(a, range(1, 4)))[0]
    assert saved == stockholm("#=GF NH (a/10-12:0.1,bb/1-3:0.2);", "a/10-12 KVL", "bb/1-3  KVL")


def test_cutting_inside_is_reported_and_half_a_pair_is_unpaired():
    text = stockholm("a/1-6 GGAUCC", "#=GR a/1-6 SS ((..))", "#=GC SS_cons <A..>a")
    _, alignment, remarks = edited(text, lambda a: columns.delete_columns(a, np.array([1])))
    assert (tracks(alignment), tracks(alignment, LineKind.RESIDUE_TRACKS)) == (["<..>."], ["(...)"])
    assert "cut from inside a/1-6" in remarks


@pytest.mark.parametrize(
    ("fields", "expected", "is_known"),
    [
        ("structureX:x:5:A:10:A", "structureX:x:6:A:8:A", True),
        ("structureX:x:5:A:20:A", "structureX:x:5:A:20:A", False),
        ("structureX:x:5:A:+6:A", "structureX:x:5:A:+3:A", False),
        ("structure:x:.:.:.:.", "structure:x:.:.:.:.", True),
    ],
)
def test_pir_ranges_follow_a_trim_where_they_can_be_known(fields, expected, is_known):
    saved, _, remarks = edited(f">P1;a\n{fields}\nMKV\nLAG*\n", lambda a: columns.keep_columns(a, range(1, 4)))
    assert (saved, not remarks) == (f">P1;a\n{expected}\nKV\nL*\n", is_known)


def test_dropping_a_row_changes_only_its_lines_and_sq():
    result = run("filter", "-", "-", "--drop", "alpha", stdin=FAMILY)
    gone = [f"-{line}" for line in FAMILY.splitlines() if "alpha" in line]
    assert diff(FAMILY, result.stdout) == ["-#=GF SQ   3", "+#=GF SQ   2", *gone]
    assert run("filter", "-", "-", "--drop", "nobody", stdin=FAMILY).exit_code == 1
    assert "alpha/14-21" in run("filter", "-", "-", "--columns", "4-13", stdin=FAMILY).stdout


def test_moving_a_row_moves_its_lines_in_every_block_and_among_the_gs_lines():
    saved = edited(FAMILY, lambda a: row_edits.move_rows(a, FIRST, 2))[0]
    assert sorted(saved.splitlines()) == sorted(FAMILY.splitlines())
    firsts = [line.split()[line[0] == "#"][:1] for line in saved.splitlines() if "/" in line.strip("/")]
    assert "".join(firsts) == "ga" + "bgaa" * 2


def test_pir_entries_move_and_go_whole():
    assert edited(PIR_PAIR, lambda a: row_edits.delete_rows(a, np.array([1])))[0] == PIR_PAIR.split("\n\n")[0] + "\n"
    head, rest = PIR_PAIR.split("\n", 1)
    first, second = rest.split("\n\n")
    assert edited(PIR_PAIR, lambda a: row_edits.move_rows(a, FIRST, 1))[0] == f"{head}\n{second}\n{first}\n"


def test_added_rows_are_padded_kept_apart_and_written_in_each_block():
    added = loads(">beta/30-16 a copy\nMKVLAGSDWD\n").alignments[0]
    saved, _, remarks = edited(FAMILY, lambda a: add_sequences(a, added, 1))
    assert [line for line in diff(FAMILY, saved) if line[0] == "+"] == [
        "+#=GF SQ   4",
        "+#=GS beta_2/30-16 DE a copy",
        "+beta_2/30-16        MKVLAGSD",
        "+beta_2/30-16        WD.....",
    ]
    assert "need aligning" in remarks


def test_respelling_and_overtyping():
    text = stockholm("a/1-4 ac.gT", "#=GR a/1-4 SS (...)")
    assert rows(edited(text, lambda a: residues.respell(a, FIRST, range(5), "rna"))[1]) == ["ac.gU"]
    _, alignment, remarks = edited(text, lambda a: residues.overtype(a, FIRST, 0, "-"))
    assert (tracks(alignment, LineKind.RESIDUE_TRACKS), "check the range" in remarks) == (["....."], True)
    with pytest.raises(EditError, match="ligand"):
        edited(PIR_PAIR, lambda a: residues.respell(a, FIRST, range(5), "dots"))


def test_derived_tracks_are_flagged_and_can_be_recomputed():
    file = loads(stockholm("a MDI-", "b MEL-", "c MDV-", "d WWWW", "#=GC seq_cons ...."))
    (alignment,) = file.alignments
    perform(alignment, row_edits.delete_rows(alignment, np.array([3])))
    (problem,) = all_problems(file)
    assert "seq_cons is stale" in problem.cause
    perform(alignment, problem.fix.make())
    assert (tracks(alignment), all_problems(file)) == (["MDl."], [])


@pytest.mark.parametrize(
    ("row", "tag", "own", "expected"),
    [
        ("MKVL", "SS", ["HHE.", "HCE.", "ECXX"], "HCEX"),
        ("MKVL", "SA", ["019X", "239X", "4.9."], "229."),
        ("MKVL", "PP", ["**1.", "*82.", "*93."], "*92."),
        ("GGCC", "SS", ["<<>>", "(..)", "<>.."], "<..>"),
    ],
)
def test_consensus_tracks(row, tag, own, expected):
    lines = [
        line for name, text in zip("abc", own, strict=True) for line in (f"{name} {row}", f"#=GR {name} {tag} {text}")
    ]
    assert tracks(edited(stockholm(*lines), lambda a: consensus.derive(a, f"{tag}_cons"))[1]) == [expected]


def test_rf_from_gaps_and_from_a_selection():
    text = stockholm("a MK.L", "b M..L")
    assert tracks(edited(text, lambda a: consensus.derive_reference(a, 0.5))[1]) == ["xx.x"]
    assert tracks(edited(text, lambda a: marking.mark_columns(a, "RF", range(1, 3), None))[1]) == ["x..x"]
    marked = edited(stockholm("a MKVL", "#=GC RF M..L"), lambda a: marking.mark_columns(a, "RF", range(2), "x"))[1]
    assert tracks(marked) == ["Mx.L"]


def test_copying_a_structure_to_a_row_leaves_out_pairs_at_its_gaps():
    text = stockholm("a G-AUCC", "#=GR a SS ......", "#=GC SS_cons <<__>>")
    copied = edited(
        text, lambda a: marking.copy_track(a, (LineKind.COLUMN_TRACKS, 0), (LineKind.RESIDUE_TRACKS, 0), range(6))
    )[1]
    assert tracks(copied, LineKind.RESIDUE_TRACKS) == ["<.__.>"]


@pytest.mark.parametrize(
    ("before", "pairs", "after"),
    [
        ("(........)", [(1, 8)], "((......))"),
        ("<<..>>....", [(2, 9), (3, 8)], "<<AA>>..aa"),
        ("<A.>.a.<>.", [(2, 6)], "<AB>.ab<>."),
        (">>..<<....", [(6, 9)], ">>..<<>..<"),
        ("<...>.....", [(0, 9)], "<........>"),
    ],
)
def test_pairing_chooses_symbols_that_read_back(before, pairs, after):
    text = stockholm("a GGGGGCCCCC", f"#=GC SS_cons {before}")
    assert tracks(edited(text, lambda a: pairing.pair_columns(a, LineKind.COLUMN_TRACKS, 0, pairs))[1]) == [after]


def test_unpairing_a_pair_or_its_helix():
    text = stockholm("a GGGGGCCCCC", "#=GC SS_cons <<.<>.>>Aa")
    for whole, after in ((False, "<..<>..>Aa"), (True, "........Aa")):
        operation = lambda a, whole=whole: pairing.unpair_columns(a, LineKind.COLUMN_TRACKS, 0, range(1, 2), whole)  # noqa: E731
        assert tracks(edited(text, operation)[1]) == [after]


def test_editing_a_paragraph_rewraps_only_the_changed_lines():
    text = stockholm("#=GF CC   First line.", "#=GF CC   Second line.", "#=GF CC   Third line.", "a MK")
    words = "First line. Second " + "long " * 14 + "line. Third line."
    saved = edited(text, lambda a: note_groups.set_lines(a, WHOLE, [0, 1, 2], 0, "CC", words))[0]
    assert diff(text, saved) == [
        "-#=GF CC   Second line.",
        "+#=GF CC   Second" + " long" * 12,
        "+#=GF CC   long long line.",
    ]


def test_a_reference_is_one_item_whose_lines_keep_their_order():
    text = stockholm("#=GF RN   [1]", "#=GF RT   A title", "#=GF RT   in two", "#=GF RL   J 1", "#=GF SQ   1", "a MK")
    assert [len(group.notes) for group in note_groups.note_groups(loads(text).alignments[0], WHOLE)] == [4, 1]
    texts = {"RN": "[1]", "RM": "123", "RT": "A title in two", "RA": "Doe J;", "RL": "", "RC": ""}
    saved = edited(text, lambda a: note_groups.set_reference(a, 0, texts, False))[0]
    assert [line[5:7] for line in saved.splitlines()[1:7]] == ["RN", "RM", "RT", "RT", "RA", "SQ"]


def test_an_operation_that_fails_half_way_changes_nothing():
    def operation(alignment):
        yield from row_edits.delete_rows(alignment, FIRST)
        yield from columns.keep_columns(alignment, range(0))

    file = loads(FAMILY)
    with pytest.raises(EditError):
        perform(file.alignments[0], operation(file.alignments[0]))
    assert dumps(file) == FAMILY
