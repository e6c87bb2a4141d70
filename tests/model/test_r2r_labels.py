import numpy as np
import pytest

import alnwright
from alnwright.model.column_losses import losses_with
from alnwright.model.r2r_labels import citations

from support import loads, run, shared, shared_names, stockholm, written

DRAWN = stockholm(
    "a G-GAU-AUCC-A",
    "b G-GAU-AU-C-A",
    "#=GC SS_cons <<<.....>>>.",
    "#=GC SS_cons_1 ...<.......>",
    "#=GC R2R_LABEL .....j...ss.",
    "#=GF R2R bulge j++",
    "#=GF R2R shade_along_backbone s rgb:0,0,0",
)


def cited(*lines):
    tracks = ["#=GC R2R_LABEL a.bb.c", "#=GC R2R_LABEL_1 ...2..", "#=GC R2R_XLABEL_p .xx...", "#=GR r R2R_LABEL ....a."]
    (alignment,) = loads(stockholm("r GGAUCC", *tracks, *(f"#=GF {line}" for line in lines))).alignments
    return {citation.label: citation.columns.tolist() for citation in citations(alignment)}


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ("R2R place_explicit a c-- 45 1 0 0 0 90", {"a": [0], "c": [5]}),
        ("R2R keep b b2 allpairs p:x SS_cons:< q:x z", {"b": [2], "b2": [3], "p:x": [1, 2], "q:x": [], "z": []}),
        ("R2R ifdefeq a b tick_label c a b", {"c": [5]}),
        ("R2R var_backbone_range_size_fake_nucs 3 a c", {"a": [0], "c": [5]}),
        ("R2R multistem_junction_circular_solver a s0 0 ai align_nuc_centers_angle h p:x .", {"a": [0], "p:x": [1, 2]}),
        ("R2R_oneseq r bulge a", {"a": [4]}),
        ("R2R_oneseq gone bulge z", {}),
        ("SUBFAM_x_R2R bulge c", {"c": [5]}),
        ("R2R depair #:2 #:6", {"#:2": [2], "#:6": []}),
        ("R2R SetDrawingParam a b", {}),
        ("R2R ifdef", {}),
    ],
)
def test_which_arguments_are_labels(line, found):
    assert cited(line) == found


@pytest.mark.parametrize("name", shared_names("corpus/stockholm/r2r_*"))
def test_real_files_raise_no_false_alarm_and_a_true_one_when_a_label_goes(name):
    def missing():
        return [problem for problem in file.check() if problem.code == "missing-label"]

    file = alnwright.read(shared(name))
    assert missing() == []
    label, _, columns = citations(loads(shared(name).read_bytes()).alignments[0])[0]
    assert repr(label) in " ".join(file.alignments[0].drop_columns(columns.tolist()))
    assert any(repr(label) in problem.cause for problem in missing())


def test_removing_columns_says_what_goes_with_them(tmp_path):
    path = written(tmp_path, "in.sto", DRAWN)
    result = run("filter", path, "-", "--column-gaps", "50")
    assert "3 base pairs go with" in result.stderr
    assert "R2R lines cite a label that goes with the removed columns: 'j'." in result.stderr
    assert "go with" not in result.stdout


def test_a_pair_counts_once_in_whichever_track():
    (alignment,) = loads(DRAWN).alignments
    assert losses_with(alignment, np.array([0, 10, 11])) == (2, [], [])


def test_a_cited_number_is_outdated_by_a_cut_before_it():
    (alignment,) = loads(DRAWN.replace("j++", "#:4")).alignments
    assert [losses_with(alignment, np.array([column])).shifted for column in (3, 4, 5)] == [["#:4"], [], []]


@pytest.mark.parametrize(
    ("choices", "columns"),
    [({}, [1, 5, 8, 10]), ({"spare_pairs": True}, [5]), ({"spare_labels": True}, [1, 8, 10])],
)
def test_column_filters_spare_pairs_and_labels(tmp_path, choices, columns):
    (one,) = alnwright.read(written(tmp_path, "in.sto", DRAWN)).alignments
    assert list(one.find("gappy_columns", percent=50, **choices)) == columns
