import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from alnwright.drawing.colours.shading import shade
from alnwright.drawing.colours.track_colours import legend, track_inks
from alnwright.drawing.metrics import DEFAULT_ZOOM, Metrics
from alnwright.drawing.painters.cells import paint_cells
from alnwright.model.annotation import track_kinds as markup
from alnwright.model.symbols import codes
from alnwright.viewing.scheme_files import shipped_scheme
from alnwright.viewing.theme import DARK, LIGHT, ink_of, luminance

from support import FAMILY, scene_of, stockholm

KINDS = [kind for kind in vars(markup).values() if isinstance(kind, markup.TrackKind)]


@pytest.mark.parametrize("scale", [1, 1.25, 2])
def test_every_cell_is_painted_in_its_ink_at_its_place(qapp, scale):
    scene, metrics, columns = scene_of(FAMILY), Metrics.at(DEFAULT_ZOOM, scale), np.arange(2, 15)
    lines = scene.arrangement.grid(scene.alignment)
    image = QImage(600, 300, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(QColor(LIGHT.paper))
    with QPainter(image) as painter:
        paint_cells(painter, scene, lines, columns, metrics)
    _, inks = shade(scene, lines, columns)
    assert len(np.unique(inks)) > 5
    for (line, place), ink in np.ndenumerate(inks):
        pixel = image.pixel(place * metrics.pixel_width, line * metrics.pixel_height) & 0xFFFFFF
        assert pixel == (ink_of(ink).background or (LIGHT.band if lines.at(line)[0] else LIGHT.paper))


def test_colour_deepens_with_agreement():
    scene = scene_of(stockholm("a LLL", "b LID", "c LKK", "d LEE"))
    _, inks = shade(scene, scene.arrangement.grid(scene.alignment), np.arange(3))
    conserved, partly, alone = (ink_of(ink).background for ink in inks[0])
    assert luminance(conserved) < luminance(partly)
    assert alone is None


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_each_kind_of_track_has_its_own_legible_colours(theme):
    legends = [[ink for key in legend(kind, theme) for ink in key.inks] for kind in KINDS]
    assert len({tuple(inks) for inks in legends}) == len(KINDS)
    for ink in {ink for inks in legends for ink in inks if ink.background is not None}:
        darker, lighter = sorted([luminance(ink.background), luminance(ink.text)])
        assert (lighter + 0.05) / (darker + 0.05) > 3


def test_both_sides_of_a_helix_share_a_colour_and_faults_are_loud():
    inks = track_inks(markup.RNA_SS, codes("<.><.>)?"), np.arange(8), LIGHT).tolist()
    assert inks[0] == inks[2] != inks[3] == inks[5]
    assert ink_of(inks[6]) == ink_of(inks[7]) == LIGHT.alarm_ink


def test_empty_tracks_start_folded():
    scene = scene_of(stockholm("a MKV", "#=GR a AS ...", "#=GR a SS .H.", "b MRV"))
    lines = scene.arrangement.grid(scene.alignment)
    assert [scene.alignment.describe(*line) for line in lines] == ["a", "SS of a", "b"]


def test_each_compensatory_case_has_the_colour_of_its_legend():
    pairs = {"GC": "the same", "AU": "both bases changed, and still", "GU": "one base changed, and they still"}
    pairs |= {
        "G-": "one side is a gap",
        "AA": "both bases changed, and do not",
        "GA": "one base changed, and they do not",
    }
    rows = (f"s{number} {pair[0]}AAA{pair[1]}" for number, pair in enumerate(pairs))
    scene = scene_of(stockholm(*rows, "#=GC SS_cons <...>"))
    scene = replace(scene, style=replace(scene.style, scheme=shipped_scheme("compensatory")))
    _, inks = shade(scene, scene.arrangement.grid(scene.alignment), np.arange(5))
    for ink, words in zip(inks[:, 0], pairs.values(), strict=True):
        painted = QColor(ink_of(ink).background).getRgb()
        nearest = min(scene.style.scheme.groups, key=lambda group: math.dist(QColor(group.colour).getRgb(), painted))
        assert nearest.label.startswith(words)
