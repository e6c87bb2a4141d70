import random
from dataclasses import replace

import numpy as np
import pytest
from defusedxml import ElementTree
from PySide6.QtGui import QColor, QImage, QPainter
from scipy.ndimage import binary_dilation

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.media import figure_bytes
from alnwright.drawing.figures.options import FigureOptions, Medium
from alnwright.drawing.metrics import DEFAULT_ZOOM, ZOOM_LEVELS, Metrics
from alnwright.drawing.painters.cells import paint_cells, shaded
from alnwright.drawing.painters.hit_marks import paint_hits
from alnwright.motifs.stacking import stack
from alnwright.viewing.marks import Preview
from alnwright.viewing.theme import LIGHT, ink_of

from hits import hit, pixels_of, rasterised, scene_with_hits
from support import stockholm

PROTEIN = stockholm("a QEQgjpyQEF--WLQEQEQEJQ_QEQE", "b EQEQbdfhklQEQEQEQE..QEQEQEQ", "c QQQQQQQQQQQQQQQQQQQQQQQQQQQ")
DNA = stockholm("a ACGTggcgACGT--ACGTACGTACGTA", "b TTGACAGGCTAGCTAGCTAGGATCCGA", "c ACGTACGTACGTACGTACGTACGTACG")
CROWDED = (
    hit("a", 1, 1, 14),
    hit("a", 12, 9, 22, "-"),
    hit("a", 3, 10, 16, is_weak=True),
    hit("b", 4, 1, 8, "-"),
    hit("b", 4, 9, 16),
    hit("c", 5, 3, 27),
)
USUAL = Metrics.at(DEFAULT_ZOOM).with_hit_lane()


def painted(scene, metrics, columns=range(27)):
    lines = scene.arrangement.grid(scene.alignment)
    image = QImage(len(columns) * metrics.pixel_width, len(lines) * metrics.pixel_height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(metrics.scale)
    image.fill(QColor(LIGHT.paper))
    with QPainter(image) as painter:
        paint_cells(painter, scene, lines, np.array(columns), metrics)
    return pixels_of(image)


def places_with(pixels, scene, motif, metrics):
    """The cells, counted from 0, in which some pixel has the motif's colour."""
    return sorted(set(np.nonzero(pixels == scene.motif_colour(motif))[1] // metrics.pixel_width))


@pytest.mark.parametrize("text", [PROTEIN, DNA], ids=["protein", "dna"])
@pytest.mark.parametrize("scale", [1, 1.25, 1.5, 2])
def test_no_mark_touches_a_cell_with_a_letter_at_any_zoom(qapp, text, scale):
    scene = scene_with_hits(text, *CROWDED)
    every = [Metrics.at(zoom, scale, False, percent) for zoom in range(len(ZOOM_LEVELS)) for percent in (60, 92, 200)]
    for metrics in (each.with_hit_lane() for each in every if each.has_letters):
        is_mark = painted(scene, metrics) != painted(replace(scene, overlay=None), metrics)
        is_cell = np.arange(len(is_mark)) % metrics.pixel_height < metrics.letter_pixel_height
        assert is_mark.any()
        assert not binary_dilation(is_mark)[is_cell].any(), metrics


def test_a_lane_leaves_the_letters_as_they_were(qapp):
    scene = scene_with_hits(PROTEIN, *CROWDED)
    plain = Metrics.at(DEFAULT_ZOOM)
    with_lanes = painted(scene, USUAL).reshape(3, USUAL.pixel_height, -1)[:, : plain.pixel_height]
    assert np.array_equal(with_lanes.reshape(3 * plain.pixel_height, -1), painted(replace(scene, overlay=None), plain))


def figure_of(scene, **options):
    return alignment_figure(scene, FigureOptions(legend=False, **options), AtomFiles(""))


@pytest.mark.parametrize("text", [PROTEIN, DNA], ids=["protein", "dna"])
@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
def test_no_mark_touches_a_letter_in_a_figure(qapp, tmp_path, monkeypatch, text, kind):
    figure = figure_of(scene_with_hits(text, *CROWDED), wrap=20)
    marked = rasterised(figure, kind, 4, tmp_path)
    monkeypatch.setattr("alnwright.drawing.painters.cells.paint_hits", lambda *_: None)
    bare = rasterised(figure, kind, 4, tmp_path)
    is_mark = marked != bare
    assert is_mark.sum() > 10_000
    assert (bare[binary_dilation(is_mark)] == LIGHT.paper).all()


@pytest.mark.parametrize("zoom", range(1, len(ZOOM_LEVELS)))
def test_hits_on_the_same_residues_are_all_seen_from_end_to_end(qapp, zoom):
    scene = scene_with_hits(PROTEIN, hit("c", 1, 3, 20), hit("c", 2, 3, 20), hit("c", 3, 8, 25))
    metrics = Metrics.at(zoom).with_hit_lane()
    pixels = painted(scene, metrics)
    for motif, first, last in ((1, 2, 19), (2, 2, 19), (3, 7, 24)):
        places = places_with(pixels, scene, motif, metrics)
        assert (places[0], places[-1]) == (first, last)
        assert len(places) >= 14


def test_a_bar_keeps_its_level_when_the_hit_above_it_scrolls_away(qapp):
    scene = scene_with_hits(PROTEIN, hit("c", 1, 1, 5), hit("c", 2, 4, 27))
    whole, scrolled = painted(scene, USUAL), painted(scene, USUAL, range(10, 27))
    assert np.array_equal(whole[:, -20:], scrolled[:, -20:])


def test_only_nucleotides_have_an_arrowhead_and_it_is_at_the_end_that_the_strand_runs_to(qapp):
    def thick_places(text, strand):
        scene = scene_with_hits(text, hit("c", 1, 3, 5, strand), hit("c", 2, 11, 11))
        is_thick = (painted(scene, USUAL) == scene.motif_colour(1)).sum(axis=0) > 3
        return set(np.flatnonzero(is_thick) // USUAL.pixel_width)

    assert (thick_places(DNA, "+"), thick_places(DNA, "-")) == ({4}, {2})
    assert not thick_places(PROTEIN, "+") & {4, 5}


def test_a_hit_has_its_number_where_there_is_room(qapp):
    scene = scene_with_hits(PROTEIN, hit("c", 11, 1, 12), hit("c", 21, 1, 12), hit("c", 31, 20, 21))
    svg = ElementTree.fromstring(figure_bytes(figure_of(scene, numbers=False), Medium("svg")))
    assert {"11", "21", "31"} & {(each.text or "").lstrip(",") for each in svg.findall(".//{*}text")} == {"11", "21"}
    first, eleventh = (painted(scene_with_hits(PROTEIN, hit("c", motif, 1, 12)), USUAL) for motif in (1, 11))
    assert scene.motif_colour(1) == scene.motif_colour(11)
    assert not np.array_equal(first, eleventh)


def test_all_blocks_have_lanes_and_only_those_with_hits_their_plot(qapp):
    scene = scene_with_hits(PROTEIN, hit("c", 1, 1, 5))
    first, second = figure_of(scene, wrap=20, plots=("hits",)).blocks
    assert (first.body[0].height, second.body[0].height) == (3 * 25, 3 * 25)
    assert (len(first.body), len(second.body)) == (2, 1)


def numbers_in(scene):
    """The texts in the lanes, each with its left edge; and the pixels of row c's lane."""
    texts = []

    class Noting(QPainter):
        def drawText(self, point, text):
            texts.append((round(point.x()), text))

    lines = scene.arrangement.grid(scene.alignment)
    image = QImage(27 * USUAL.pixel_width, 3 * USUAL.pixel_height, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.paper))
    with Noting(image) as painter:
        paint_hits(painter, scene, lines, np.arange(27), scene.alignment.sequences.cells, USUAL)
    return sorted(texts), pixels_of(image)[-USUAL.lane_pixels :]


def test_no_number_follows_a_stub_that_reads_as_a_minus(qapp):
    generator = random.Random(3)
    n_seen = 0
    for _ in range(300):
        starts = [generator.randint(1, 14) for _ in range(generator.randint(1, 3))]
        hits = [hit("c", motif, start, start + generator.randint(5, 13)) for motif, start in enumerate(starts, 1)]
        texts, lane = numbers_in(scene_with_hits(PROTEIN, *hits))
        for left in (left for left, text in texts if text.isdigit()):
            n_seen += 1
            for pixels in lane[:, :left]:
                colours = set(pixels[-4:-2].tolist()) - {LIGHT.paper}
                assert all((pixels[-24:] == colour).sum() >= 20 for colour in colours), hits
    assert n_seen > 300


def test_hits_on_the_same_residues_share_a_label(qapp):
    palindrome = hit("c", 1, 3, 14), hit("c", 1, 4, 15, "-")
    assert [text for _, text in numbers_in(scene_with_hits(DNA, *palindrome))[0]] == ["1"]
    rivals = hit("c", 1, 3, 14), hit("c", 2, 3, 14)
    assert [text for _, text in numbers_in(scene_with_hits(PROTEIN, *rivals))[0]] == ["1", ",2"]


def test_the_mark_of_moved_residues_keeps_out_of_the_lane_and_the_motifs_colours(qapp):
    scene = scene_with_hits(PROTEIN, hit("c", 1, 3, 14))
    marked = painted(replace(scene, preview=Preview(moved={scene.alignment.row_id(2): np.arange(2, 14)})), USUAL)
    is_mark = marked != painted(scene, USUAL)
    assert set(marked[is_mark].tolist()) == {LIGHT.text}
    assert not is_mark[-USUAL.lane_pixels :].any()


def test_spans_that_overlap_get_different_levels_and_no_more_than_are_needed():
    generator = random.Random(1)
    for _ in range(200):
        starts = [(generator.randrange(3), generator.randrange(60)) for _ in range(generator.randrange(1, 25))]
        spans = [(line, first, first + generator.randrange(9)) for line, first in starts]
        levels, depths = stack(*np.array(spans).T)
        n_deepest = 0
        for line in range(3):
            for place in range(70):
                here = [index for index, span in enumerate(spans) if span[0] == line and span[1] <= place <= span[2]]
                assert len(set(levels[here])) == len(here)
                assert len(set(depths[here])) <= 1
                n_deepest = max(n_deepest, len(here))
        assert (levels < depths).all()
        assert depths.max() == n_deepest


@pytest.mark.parametrize("most_placed", [10**6, 100])
def test_librsvg_puts_every_letter_of_a_long_row_on_its_colour(qapp, tmp_path, monkeypatch, most_placed):
    monkeypatch.setattr("alnwright.drawing.figures.svg._MOST_PLACED_LETTERS", most_placed)
    row = "".join(random.Random(2).choices("WDKGP", k=200))
    scene = scene_with_hits(stockholm(f"a {row}", f"b {row}"))
    figure = figure_of(scene, wrap=0, numbers=False)
    pixels = rasterised(figure, "svg", 4, tmp_path)
    is_ground = np.isin(pixels, [ink_of(ink).background for ink in np.unique(inks_of(scene))])
    downs, acrosses = np.nonzero(is_ground)
    cells = pixels[downs.min() : downs.max() + 1, acrosses.min() : acrosses.max() + 1].reshape(2 * 64, 200, 36)
    is_ink = (cells >> 8 & 255) < 90
    assert is_ink.any(axis=(0, 2)).all()
    centres = (is_ink.sum(axis=0) * np.arange(0.5, 36)).sum(axis=1) / is_ink.sum(axis=(0, 2))
    assert abs(centres - 18).max() < 5
    assert not is_ink[:, :, [0, -1]].any()


def inks_of(scene):
    return shaded(scene, scene.arrangement.grid(scene.alignment), np.arange(scene.alignment.n_columns), USUAL)[1]
