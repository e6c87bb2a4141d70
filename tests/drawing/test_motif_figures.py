import subprocess
from dataclasses import replace

import numpy as np
import pytest
from defusedxml import ElementTree
from PySide6.QtGui import QImage

from alnwright.base.resources import EXAMPLES
from alnwright.drawing.figures.block_diagram import diagram_figure
from alnwright.drawing.figures.captions import motif_section
from alnwright.drawing.figures.figure import MARGIN
from alnwright.drawing.figures.logos import logos_figure
from alnwright.drawing.figures.media import figure_bytes
from alnwright.drawing.figures.options import FigureError, Medium
from alnwright.drawing.painters.block_diagram import AXIS_HEIGHT, DiagramLayout, hit_blocks
from alnwright.viewing.block_diagram import BlockDiagram, DiagramOptions
from alnwright.viewing.plots import PLOTS
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.theme import channels

from hits import hit, rasterised, scene_with_hits
from support import numbered, program, run, stockholm, written

ROWS = ("a MKVLAGWDEKRYMKVLAGWD", "b -----MKVLAGWDE------", "c MKVL----------AGWDEK", "d WWWWWWWWWWWWWWWWWWWW")
HITS = hit("a", 1, 1, 10), hit("b", 2, 3, 6), hit("c", 11, 3, 6)
EVALUES = {"a": 0.5, "b": 3e-20, "c": 1e-7}
DNA = stockholm("a " + "ACGT" * 200)
EXAMPLE = EXAMPLES[0].path
MOTIFS = "--motifs", EXAMPLE.replace(".sto", ".meme")


def protein(*notes):
    return scene_with_hits(stockholm(*notes, *ROWS), *HITS, evalues=EVALUES)


def figure_of(scene, **options):
    return diagram_figure(scene, BlockDiagram.of(scene, DiagramOptions(**options)))


def texts(figure):
    svg = ElementTree.fromstring(figure_bytes(figure, Medium("svg")))
    return ["".join(each.itertext()) for each in svg.findall(".//{*}text")]


def names(scene, diagram):
    return "".join(scene.alignment.names[row] for row in scene.alignment.sequences.indices_of(diagram.items))


@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
@pytest.mark.parametrize(("axis", "spans"), [("sequence", [(2, 6), (2, 6)]), ("alignment", [(7, 11), (2, 16)])])
def test_a_block_lies_on_its_line_where_its_hit_does(qapp, tmp_path, kind, axis, spans):
    scene = scene_with_hits(stockholm(*ROWS), hit("b", 2, 3, 6), hit("c", 3, 3, 6))
    diagram = BlockDiagram.of(scene, DiagramOptions(axis))
    pixels = rasterised(diagram_figure(scene, diagram, legend=False), kind, 2, tmp_path)
    last_line = 2 * (MARGIN + AXIS_HEIGHT + 3 * 22)
    whole = np.flatnonzero((pixels[last_line:, 200:] == scene.theme.muted).any(axis=0)) + 200
    right, cell = whole.max() + 1, 2 * 660 / 20
    for motif, line, span in zip((2, 3), (1, 2), spans, strict=True):
        downs, acrosses = np.nonzero(pixels == scene.motif_colour(motif))
        assert 20 - (right - np.array([acrosses.min(), acrosses.max()])) / cell == pytest.approx(span, abs=0.1)
        assert (downs.mean() / 2 - MARGIN - AXIS_HEIGHT) // 22 == line


def test_it_has_an_axis_names_evalues_numbers_and_a_key(qapp):
    found = texts(figure_of(protein()))
    assert {"Position in the sequence", "20", "E-value", "a", "d", "3.0e-20", "0.5", "11", "name2", "name11"} <= set(
        found
    )
    assert not {"+", "−"} & set(found)
    assert "E-value" not in texts(figure_of(scene_with_hits(stockholm(*ROWS), *HITS)))


def test_strands_take_the_two_sides_of_the_line_and_overlaps_share_one(qapp):
    hits = hit("a", 1, 100, 200), hit("a", 2, 150, 250), hit("a", 3, 100, 200, "-"), hit("a", 47, 600, 603)
    scene = scene_with_hits(DNA, *hits)
    layout = DiagramLayout(scene, BlockDiagram.of(scene, DiagramOptions()))
    layout.fit_width(900)
    boxes = {block.hit.motif: block.box for block in hit_blocks(scene, layout, range(1))}
    assert boxes[2].bottom() <= boxes[1].top() < boxes[1].bottom() < layout.line_height / 2 < boxes[3].top()
    assert {"+", "−", "47"} <= set(texts(figure_of(scene)))


def test_rows_go_by_evalue_with_the_unknown_last(qapp):
    scene = protein()
    assert names(scene, BlockDiagram.of(scene, DiagramOptions(order="evalue"))) == "bcad"


def test_the_tree_loses_the_leaves_that_are_not_drawn_and_rows_that_it_lacks_come_last(qapp):
    scene = protein("#=GF NH ((c:1,stranger:1):1,(b:2,a:3):1);")
    diagram = BlockDiagram.of(scene, DiagramOptions(order="tree"))
    assert names(scene, diagram) == "cbad"
    assert [diagram.tree.depths()[leaf] for leaf in diagram.tree.leaves()] == [2, 3, 4]
    part = BlockDiagram.of(scene, DiagramOptions(order="tree", rows=np.array([0, 1])))
    assert (names(scene, part), part.motifs) == ("ba", [1, 2])
    assert [leaf.length for leaf in part.tree.children] == [2, 3]
    assert "1" in texts(figure_of(scene, order="tree", rows=np.array([1])))


def test_a_long_diagram_repeats_its_axis_on_every_page(qapp, tmp_path):
    scene = scene_with_hits(numbered(*["MKVLAGWDEK"] * 150), hit("s150", 1, 2, 8))
    path = written(tmp_path, "long.pdf", figure_bytes(figure_of(scene), Medium("pdf")))
    text = subprocess.run([program("pdftotext"), path, "-"], capture_output=True, text=True, check=True).stdout
    assert text.count("Position in the sequence") == text.count("\f") > 1
    assert {f"s{number}" for number in range(1, 151)} <= set(text.split())


def test_a_logo_is_as_tall_as_its_information(qapp, tmp_path):
    scene = scene_with_hits(numbered("TTA", "TTC", "TGG", "TGT"), *(hit(f"s{row}", 1, 1, 3) for row in range(1, 5)))
    figure = logos_figure(scene)
    assert {"name1, 4 hits, logo made from the hits", "bits"} <= set(texts(figure))
    pixels = rasterised(figure, "png", 1, tmp_path)[MARGIN + 20 :, MARGIN + 40 :]
    is_coloured = np.ptp([pixels >> 16, pixels >> 8 & 255, pixels & 255], axis=0) > 40
    heights = [is_coloured[:, 20 * place : 20 * place + 19].any(axis=1).sum() for place in range(3)]
    assert heights == pytest.approx([96, 48, 0], abs=2)


def test_hidden_motifs_have_no_logo(qapp):
    scene = protein()
    scene.overlay.hidden = {1, 2}
    assert [text[:6] for text in texts(logos_figure(scene)) if text.startswith("name")] == ["name11"]
    scene.overlay.hidden.add(11)
    with pytest.raises(FigureError, match="hidden"):
        logos_figure(scene)


@pytest.mark.parametrize("flag", ["--diagram", "--logos"])
@pytest.mark.parametrize(
    ("ending", "mark"), [("pdf", b"%PDF"), ("png", b"PNG"), ("svg", b"<svg"), ("html", b"DOCTYPE")]
)
def test_render_writes_both_in_every_format(qapp, tmp_path, flag, ending, mark):
    assert run("render", EXAMPLE, path := tmp_path / f"out.{ending}", flag, *MOTIFS).exit_code == 0
    assert mark in path.read_bytes()[:100]
    if ending == "html":
        assert ("p-value" if flag == "--diagram" else "Position 1") in path.read_text()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--diagram"], "--diagram needs --motifs or --hits"),
        (["--logos", "--diagram", *MOTIFS], "only one of"),
        (["--order", "tree", *MOTIFS], "--order needs --diagram"),
        (["--diagram", "--wrap", 40, *MOTIFS], "--diagram takes no --wrap"),
        (["--logos", "--rows", "1-2", *MOTIFS], "--logos takes no --rows"),
    ],
)
def test_render_refuses_options_that_would_do_nothing(tmp_path, options, complaint):
    result = run("render", EXAMPLE, tmp_path / "out.svg", *options)
    assert (result.exit_code, complaint in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_unaligned_sequences_get_no_tree(qapp, tmp_path):
    fasta = ">a\nMKVLAGWDEKRYMKV\n>b\nMKVLAG\n>c\nMKVLAGWDE\n"
    result = run("render", "-", tmp_path / "out.svg", "--diagram", "--order", "tree", *MOTIFS, stdin=fasta)
    assert (result.exit_code, "Align them first" in result.stderr) == (1, True)


def test_the_diagram_has_the_width_that_is_asked_for(qapp, tmp_path):
    path = tmp_path / "out.png"
    assert run("render", EXAMPLE, path, "--diagram", "--width", 127, "--dpi", 100, *MOTIFS).exit_code == 0
    assert QImage(path).width() == pytest.approx(500, abs=1)
    assert "no room" in run("render", EXAMPLE, path, "--diagram", "--width", 30, *MOTIFS).stderr


def test_bases_have_memes_colours_in_a_motifs_logo(qapp, tmp_path):
    figure = logos_figure(scene_with_hits(DNA, hit("a", 1, 1, 4)))
    pixels = rasterised(figure, "png", 1, tmp_path)[MARGIN + 20 :, MARGIN + 40 :]
    for place, colour in enumerate((0xCC0000, 0x0000CC, 0xFFB300, 0x008000)):
        assert (pixels[:, 20 * place : 20 * place + 19] == colour).sum() > 200


def test_every_badge_of_the_key_has_a_white_number(qapp):
    scene = scene_with_hits(DNA, *(hit("a", motif, 1, 4) for motif in range(1, 11)))
    assert {key.inks[0].text for key in motif_section(scene, list(range(1, 11))).keys} == {0xFFFFFF}


def test_conservation_is_plotted_in_grey_beside_hits():
    scene = protein()
    scene = replace(scene, statistics=RunningStatistics.of(scene.alignment))
    (conservation,) = [plot for plot in PLOTS if plot.name == "conservation"]
    assert max(np.ptp(channels(bars.colour)) for bars in conservation.bars(scene, np.arange(20))) < 30


def test_a_tree_narrows_with_the_diagram(qapp, tmp_path):
    result = run("render", EXAMPLE, tmp_path / "x.svg", "--diagram", "--order", "tree", "--width", 85, *MOTIFS)
    assert result.exit_code == 0


@pytest.mark.parametrize("millimetres", [60, 85])
def test_a_narrow_diagram_keeps_its_scale_and_its_whole_title(qapp, millimetres):
    rows = [f"a_rather_long_name_{number} {'MKVLAGWDEK' * 43}" for number in range(2)]
    name = "a_rather_long_name_0"
    scene = scene_with_hits(stockholm(*rows), hit(name, 1, 1, 30), evalues={name: 1e-9})
    figure = diagram_figure(scene, BlockDiagram.of(scene, DiagramOptions()), width=millimetres)
    assert figure.size[0] == pytest.approx(millimetres * 96 / 25.4)
    assert {"200", "400", "Position" if millimetres < 85 else "Position in the sequence"} <= set(texts(figure))
    assert all(tip.area.right() <= figure.width for strip in figure.strips for tip in strip.tips())
