"""The Python interface: what was released, and the editing of DESIGN.md."""

import gzip

import numpy as np
import pytest

import alnwright

from families import RFAM_SEED
from support import FAMILY, PIR_PAIR, diff, numbered, random_rows, run, stockholm, written

HAIRPIN = stockholm("a/1-9 GGGAAACCC", "#=GR a/1-9 SS ((.....))", "b/1-8 GGG-AACCC", "#=GC SS_cons <<<...>>>")


@pytest.fixture
def opened(tmp_path):
    def open_text(text):
        file = alnwright.read(written(tmp_path, "SEED", text))

        def saved():
            assert file.write(tmp_path / "out") == []
            return (tmp_path / "out").read_text()

        return file.alignments[0], saved

    return open_text


def test_what_was_released_still_works(tmp_path):
    file = alnwright.read(written(tmp_path, "SEED", FAMILY.replace("SQ   3", "SQ   4")))
    (one,) = file.alignments
    assert (file.format, file.path, one.n_columns) == ("stockholm", str(tmp_path / "SEED"), 15)
    assert (one.names[0], one.row(index=0), one.row(-1)) == ("alpha/11-22", "MKVLAG..WDEKRY-", "MK-LSG..WE-TKYF")
    assert (file.problems[0].severity, file.problems[0].line, file.problems[0].code) == ("warning", 4, "sequence-count")
    assert any("SS_cons" in loss for loss in file.write(tmp_path / "out", format="afa"))
    with pytest.raises(alnwright.FormatError) as caught:
        alnwright.read(written(tmp_path, "letter", "Dear reader, this is prose.\n"))
    assert caught.value.line == 1


def test_rows_tracks_and_notes_are_read_by_name_or_index(opened):
    one, _ = opened(FAMILY)
    assert (one.row("beta/30-16"), one.sequence(2)) == ("MRVLAGsdWDQSKYF", "MKLSGWETKYF")
    assert (one.track("SS_cons"), one.track("PP", row=0)) == ("CHHHHC..EEEECCC", "89****..***987.")
    assert (one.track("PP", row=1), one.track("RF")) == (None, None)
    assert (one.notes("DE"), one.notes("AC", row="gamma/1-11"), one.notes("CC")) == (["A toy family"], ["G00001"], [])
    assert one.to_array().shape == (3, 15)


def test_base_pairs_are_those_of_the_consensus_or_of_a_row(opened):
    one, _ = opened(HAIRPIN)
    assert (one.base_pairs(), one.base_pairs(row=0)) == ([(0, 8), (1, 7), (2, 6)], [(0, 8), (1, 7)])
    assert opened(FAMILY)[0].base_pairs() == []


def test_what_is_returned_is_a_copy(opened):
    one, saved = opened(FAMILY)
    one.names.sort(reverse=True)
    one.to_array()[:] = ord("W")
    one.notes("DE").clear()
    assert saved() == FAMILY


@pytest.mark.parametrize(
    ("edit", "changes"),
    [
        (lambda one: one.set_note("DE", "A seed"), ["-#=GF DE   A toy family", "+#=GF DE   A seed"]),
        (lambda one: one.set_note("AC", None, row=0), ["-#=GS alpha/11-22 AC A00001"]),
        (lambda one: one.set_track("SS_cons", None), ["-#=GC SS_cons        CHHHHC..", "-#=GC SS_cons        EEEECCC"]),
        (lambda one: one.delete_gaps(2, 10), ["-gamma/1-11          WE-TKYF", "+gamma/1-11          WETKYF-"]),
    ],
)
def test_an_edit_changes_its_lines_alone_and_is_undone(opened, edit, changes):
    one, saved = opened(FAMILY)
    edit(one)
    assert diff(FAMILY, saved()) == changes
    assert (one.undo(), saved(), one.undo()) == (True, FAMILY, False)


def test_cutting_columns_moves_ranges_and_unpairs_orphans(opened):
    one, _ = opened(HAIRPIN)
    remarks = one.keep_columns(1, 9)
    assert (one.names, one.base_pairs()) == (["a/2-9", "b/2-8"], [(0, 6), (1, 5)])
    assert remarks


def test_a_gap_takes_the_tracks_of_its_row_along(opened):
    one, _ = opened(HAIRPIN)
    one.insert_gaps("a/1-9", 2, 2)
    assert (one.sequence(0), one.n_columns, one.base_pairs(row=0)) == ("GGGAAACCC", 11, [(0, 10), (1, 9)])


def test_a_gap_that_is_deleted_again_leaves_the_column_that_it_added(tmp_path):
    one = alnwright.read(written(tmp_path, "two.sto", stockholm("a ACD", "b ACD"))).alignments[0]
    one.insert_gaps("a", 1)
    one.delete_gaps("a", 1)
    assert one.row("a") == "ACD-"


def test_a_cut_keeps_a_seed_to_rfams_convention_and_a_track_is_set_as_given(tmp_path):
    one = alnwright.read(written(tmp_path, "seed.sto", RFAM_SEED)).alignments[0]
    one.keep_columns(1, one.n_columns)
    assert one.track("SS_cons") == "<<<______>>>:.::::::"
    one.set_track("SS_cons", "." * one.n_columns)
    assert one.track("SS_cons") == "." * one.n_columns


def test_edits_within_edit_are_one_step(opened):
    one, saved = opened(FAMILY)
    with one.edit():
        one.drop("beta/30-16")
        one.rename(0, "x/11-22")
        one.set_track("RF", "x" * 15)
    assert (one.names, one.notes("SQ")) == (["x/11-22", "gamma/1-11"], ["2"])
    one.undo()
    assert saved() == FAMILY


def test_edits_within_edit_are_all_taken_back_if_one_fails(opened):
    one, saved = opened(FAMILY)
    with pytest.raises(alnwright.EditError, match="already"), one.edit():
        one.keep_columns(2, 12)
        one.drop(1)
        one.rename(0, one.names[1])
    assert (saved(), one.undo()) == (FAMILY, False)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda one: one.row("nobody"), KeyError),
        (lambda one: one.row(3), IndexError),
        (lambda one: one.keep_columns(4, 99), IndexError),
        (lambda one: one.set_track("RF", "xx"), alnwright.EditError),
        (lambda one: one.delete_gaps(0, 0), alnwright.EditError),
        (lambda one: one.drop([0, 1, 2]), alnwright.EditError),
        (lambda one: one.find("tidy"), ValueError),
        (lambda one: one.find("redundant", percent=180), ValueError),
        (lambda one: one.find("redundant", identity=80), TypeError),
    ],
)
def test_what_cannot_be_done_raises_and_changes_nothing(opened, call, error):
    one, saved = opened(FAMILY)
    with pytest.raises(error):
        call(one)
    assert saved() == FAMILY


@pytest.mark.parametrize("penalise_gaps", [False, True])
@pytest.mark.parametrize(
    ("name", "values", "option"),
    [
        ("redundant", {"percent": 80}, "--max-identity"),
        ("outliers", {"percent": 75}, "--outliers"),
        ("reduce", {"n": 5}, "--reduce-to"),
        ("gappy_columns", {"percent": 20}, "--column-gaps"),
    ],
)
def test_a_filter_does_what_the_command_does(opened, name, values, option, penalise_gaps):
    text = numbered(*random_rows(3))
    one, saved = opened(text)
    found = one.find(name, penalise_gaps=penalise_gaps, **values)
    one.drop(found)
    flags = ["--penalise-gaps"] if penalise_gaps else []
    assert found and all(found.values())
    assert saved() == run("filter", "-", "-", option, *values.values(), *flags, stdin=text).stdout


def test_reducing_heeds_gaps_when_asked(opened):
    one, _ = opened(numbered("ACDEFGHIKL", "ACD-------", "ACDEFGHIWW"))
    assert (list(one.find("reduce", n=2)), list(one.find("reduce", n=2, penalise_gaps=True))) == (["s2"], ["s3"])


def test_check_takes_a_profile(tmp_path):
    file = alnwright.read(written(tmp_path, "SEED", FAMILY))
    assert (file.check(), {problem.code for problem in file.check(profile="pfam")}) == ([], {"missing-field"})
    with pytest.raises(ValueError, match="choose from"):
        file.check(profile="smart")


def test_read_each_gives_one_alignment_at_a_time_and_none_is_written_over_the_whole(tmp_path):
    path = written(tmp_path, "all.gz", gzip.compress((FAMILY + HAIRPIN).encode()))
    files = list(alnwright.read_each(path))
    assert [len(one.names) for file in files for one in file.alignments] == [3, 2]
    with pytest.raises(alnwright.FormatError, match="only a part"):
        files[0].write(path)
    files[1].write(tmp_path / "second")
    assert (tmp_path / "second").read_text() == HAIRPIN


def test_numpy_integers_name_rows_and_a_pir_file_is_edited_alike(opened):
    one, saved = opened(PIR_PAIR)
    one.rename(np.int64(1), "model")
    assert diff(PIR_PAIR, saved()) == ["->P1;target", "+>P1;model"]


def test_columns_that_were_found_stay_columns_in_any_list(tmp_path):
    (one,) = alnwright.read(written(tmp_path, "x.sto", stockholm("a M--V", "b M--I", "c MKWL"))).alignments
    found = list(one.find("gappy_columns", percent=50))
    with pytest.raises(TypeError, match="mixed"):
        one.drop([*found, 0])
    one.drop(found[:1])
    assert (one.n_rows, one.n_columns) == (3, 3)


def test_a_failed_write_names_the_path_that_was_given(tmp_path):
    (tmp_path / "a.sto").write_text("# STOCKHOLM 1.0\na ACD\n//\n")
    with pytest.raises(FileNotFoundError) as caught:
        alnwright.read(tmp_path / "a.sto").write(tmp_path / "absent" / "b.sto")
    assert caught.value.filename == str(tmp_path / "absent" / "b.sto")


def test_read_each_takes_a_family_folder_as_read_does(tmp_path):
    (tmp_path / "SEED").write_text("a/1-3 ACD\nb/1-3 ACE\n")
    assert [file.alignments[0].names for file in alnwright.read_each(tmp_path)] == [["a/1-3", "b/1-3"]]
