from dataclasses import replace

import numpy as np
import pytest
from covariation import HAIRPIN, KNOT, KNOTTED, ROWS

from alnwright.drawing.colours.residue_colours import group_ink
from alnwright.drawing.colours.shading import shade
from alnwright.model.edit.consensus import set_column_track
from alnwright.model.edit.primitives import RemoveColumns, perform
from alnwright.model.symbols import codes
from alnwright.viewing.marked_pairs import marked_pairs
from alnwright.viewing.plots import PLOTS
from alnwright.viewing.scheme_files import shipped_scheme
from alnwright.viewing.theme import ink_of

from support import scene_of, stockholm


def in_scheme(scene, name):
    return replace(scene, style=replace(scene.style, scheme=shipped_scheme(name)))


def inks_of(scene, lines):
    return shade(scene, lines, np.arange(scene.alignment.n_columns))[1]


def track_inks(scene):
    return inks_of(scene, scene.arrangement.pinned(scene.alignment, above=True))


def row_inks(scene):
    return inks_of(scene, scene.arrangement.grid(scene.alignment))


def test_a_second_line_is_coloured_and_plotted_with_the_first():
    scene = in_scheme(scene_of(KNOTTED), "helices")
    tracks, rows = track_inks(scene), row_inks(scene)
    assert rows[0, 0] == tracks[0, 0] != tracks[1, 5] == rows[0, 5] == rows[0, 15]
    (plot,) = [plot for plot in PLOTS if plot.name == "pairs"]
    assert np.flatnonzero(plot.bars(scene, np.arange(18))[0].heights).tolist() == [0, 1, 2, 5, 6, 8, 9, 10, 14, 15]


def test_a_prediction_is_shown_alone_and_other_contacts_only_as_pairs():
    lines = [f"#=GC SS_cons {HAIRPIN}", f"#=GC alifold_SS {KNOT}", "#=GC SS_cons_tr_1 <..<........>....>"]
    scene = scene_of(stockholm(*ROWS, *lines))
    assert marked_pairs(scene).ends.tolist() == [[0, 10], [1, 9], [2, 8], [0, 17], [3, 12]]
    assert scene.base_pairs().partners[[0, 3, 5]].tolist() == [10, -1, -1]
    scene = replace(scene, style=replace(scene.style, paired_track_id=int(scene.alignment.column_tracks.ids[1])))
    assert marked_pairs(scene).ends.tolist() == [[5, 15], [6, 14]]


def test_helices_keep_their_colours_through_edits_and_undo():
    scene = scene_of(stockholm("a " + "ACGU" * 6, "#=GC SS_cons ........<<...>>.<<...>>."))
    alignment = scene.alignment
    second, third = track_inks(scene)[0, [8, 16]]

    def write(text):
        return perform(alignment, set_column_track(alignment, "SS_cons", codes(text)))

    write(".<<..>>.<<...>>.<<...>>.")
    first = track_inks(scene)[0, 1]
    assert track_inks(scene)[0, [8, 16]].tolist() == [second, third]
    assert first not in (second, third)
    removal = perform(alignment, [RemoveColumns(np.arange(8, 15))])
    assert track_inks(scene)[0, [1, 9]].tolist() == [first, third]
    perform(alignment, removal.inverse)
    assert track_inks(scene)[0, [1, 8, 16]].tolist() == [first, second, third]
    write("................<<....>>")
    assert track_inks(scene)[0, 16] == third


@pytest.mark.parametrize("reference", ["-AAA-", "GAAA-"])
def test_a_gap_in_the_reference_row_is_no_change(reference):
    scene = in_scheme(scene_of(stockholm(f"r {reference}", "a AAAAU", "b AAAAA", "#=GC SS_cons <...>")), "compensatory")
    scheme = scene.style.scheme
    labels = {group_ink(scheme, group, scene.theme): group.label for group in scheme.groups}
    assert [labels[ink_of(ink)] for ink in row_inks(scene)[1:, 0]] == [
        "they pair; the reference row has a gap",
        "they do not pair; the reference row has a gap",
    ]
    shorter = replace(scene, style=replace(scene.style, scheme=replace(scheme, groups=scheme.groups[:6])))
    assert ink_of(row_inks(shorter)[1, 0]).background is None
