import json
import re
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
from defusedxml import ElementTree
from PySide6.QtGui import QImage

from alnwright.drawing.colours.shading import shade
from alnwright.drawing.figures.figure import Block, Figure, Strip, height_of
from alnwright.drawing.figures.letters import grounds
from alnwright.viewing.theme import ink_of

from support import FAMILY, numbered, program, random_rows, run, scene_of, stockholm

NASTY = "a<b>&\"c'</script>@TIPS@"


@pytest.fixture
def render(qapp, tmp_path):
    def rendered(text, ending, *options):
        result = run("render", "-", tmp_path / f"figure.{ending}", *options, stdin=text)
        assert result.exit_code == 0, result.output
        return tmp_path / f"figure.{ending}"

    return rendered


def texts(path):
    return ["".join(each.itertext()) for each in ElementTree.parse(path).findall(".//{*}text")]


def test_each_block_has_names_numbers_and_tracks(render):
    found = texts(render(FAMILY, "svg", "--wrap", 8, "--title", "A toy", "--no-legend"))
    assert [found.count(each) for each in ("A toy", "beta", "SS_cons", "PP")] == [1, 2, 2, 2]
    assert {"MRVLAGsd", "WDQSKYF", "CHHHHC..", "30", "23", "22", "16"} <= set(found)


def test_rows_columns_and_tracks_can_be_chosen(render):
    found = texts(render(FAMILY, "svg", "--rows", "1-2", "--columns", "3-6", "--tracks", "PP", "--no-legend"))
    assert sorted(found) == sorted(["alpha", "13", "VLAG", "16", "PP", "****", "beta", "28", "VLAG", "25"])


def test_hidden_columns_are_left_out_and_marked(render):
    text = stockholm("a MKvlAG", "b MK..AG", "#=GC RF xx..xx")
    path = render(text, "svg", "--hide-inserts")
    assert "MKAG" in texts(path)
    wedge = re.compile(r"[\d.]+,17 L?[\d.]+,17 L?[\d.]+,22")
    assert wedge.search(path.read_text())
    assert not wedge.search(render(text, "svg").read_text())


def test_merged_runs_cover_exactly_the_coloured_cells():
    scene = scene_of(numbered(*random_rows(1)))
    _, inks = shade(scene, scene.arrangement.grid(scene.alignment), np.arange(40))
    painted = np.full(inks.shape, None)
    for colour, runs in grounds(inks).items():
        for line, first, length in runs:
            assert painted[line, first - 1] != colour or not first
            painted[line, first : first + length] = colour
    assert painted.tolist() == [[ink_of(ink).background for ink in line] for line in inks.tolist()]


def test_names_stay_text_in_svg(render):
    found = texts(render(stockholm(f"{NASTY} ACD", f"#=GC {NASTY}2 <&>"), "svg", "--title", f"{NASTY}\x01"))
    assert {NASTY, f"{NASTY}2", "<&>", f"{NASTY}\\x01"} <= set(found)


def test_the_html_page_needs_no_other_file_and_keeps_names_and_notes_as_text(render):
    page, tags = render(stockholm(f"#=GS {NASTY} DE <img src=x>", f"{NASTY} ACD"), "html").read_text(), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.feed(page)
    assert tags.count("script") == 2
    assert not {"b", "img", "src", "href"}.intersection(tags)
    tips = json.loads(re.search(r'id="tips">(.*?)</script>', page)[1])
    assert tips[0][4] == f"{NASTY}\nDE  <img src=x>"


def test_a_pdf_has_every_row_as_text_over_several_pages(render):
    rows = random_rows(2, 120, 100)
    path = render(numbered(*rows), "pdf", "--wrap", 50)
    text = subprocess.run(
        [program("pdftotext"), "-layout", path, "-"], capture_output=True, text=True, check=True
    ).stdout
    assert text.count("\f") >= 3
    assert all(row[:50] in text.replace(" ", "") and row[50:] in text.replace(" ", "") for row in rows)


@pytest.mark.parametrize("paper", ["fit", "letter-landscape"])
def test_a_small_pdf_is_one_page(render, paper):
    assert len(re.findall(rb"/Type /Page\b", render(FAMILY, "pdf", "--paper", paper).read_bytes())) == 1


def test_a_long_block_repeats_its_head_and_a_short_one_is_not_divided():
    head, lines = Strip(10), [Strip(20 + number / 100) for number in range(12)]
    pages = Figure("", 1, 0, [Block(lines[:3], [head]), Block(lines[3:6], [head]), Block(lines[6:], [head])]).pages(100)
    assert pages == [[head, *lines[:3]], [head, *lines[3:6]], [head, *lines[6:10]], [head, *lines[10:]]]
    assert max(map(height_of, pages)) <= 100


def test_a_png_grows_with_its_resolution(render):
    small, large = (QImage(render(FAMILY, "png", "--dpi", dpi)) for dpi in (96, 384))
    assert large.width() == pytest.approx(4 * small.width(), abs=4)


def test_a_figure_too_large_is_refused_with_advice(qapp, tmp_path):
    result = run("render", "-", tmp_path / "x.pdf", stdin=numbered(*["ACDE" * 2500] * 600))
    assert (result.exit_code, "--rows" in result.stderr, list(tmp_path.iterdir())) == (1, True, [])


def test_a_tree_is_drawn_with_its_names(qapp, tmp_path):
    assert run("tree", "-", "--figure", tmp_path / "tree.svg", stdin=FAMILY).exit_code == 0
    assert {"alpha/11-22", "beta/30-16", "gamma/1-11"} <= set(texts(tmp_path / "tree.svg"))
