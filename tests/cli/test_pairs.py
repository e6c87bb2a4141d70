import pytest
from covariation import COV, HEADER, KNOTTED, RNA, cov_line
from PySide6.QtGui import QImage

from support import run, shared, stockholm, written


def table(result):
    return [line.split("\t") for line in result.stdout.splitlines()]


def test_the_table_has_the_pairs_of_every_line_and_the_further_ones(tmp_path):
    cov = written(tmp_path, "x.cov", COV + cov_line(" ", 4, 18, 0.01))
    assert table(run("pairs", written(tmp_path, "x.sto", KNOTTED), "--cov", cov)) == [
        ["left", "right", "track", "canonical", "covariation", "evalue"],
        ["1", "11", "SS_cons", "1.000", "0.000", "NA"],
        ["2", "10", "SS_cons", "1.000", "1.000", "4.25319e-05"],
        ["3", "9", "SS_cons", "1.000", "0.000", "NA"],
        ["4", "18", "NA", "0.000", "0.000", "0.01"],
        ["6", "16", "SS_cons_1", "1.000", "0.667", "0.002"],
        ["7", "15", "SS_cons_1", "1.000", "0.667", "NA"],
    ]


def test_the_trna_seed_has_16_pairs_beyond_its_21():
    folder = shared("families/rscape/RF00005")
    lines = table(run("pairs", folder / "RF00005.sto", "--cov", folder / "RF00005_tRNA.cov"))[1:]
    assert sorted(line[2] for line in lines) == ["NA"] * 16 + ["SS_cons"] * 21


@pytest.mark.parametrize(
    ("right", "status", "words"),
    [(19, 1, "x.cov:4: error: the file does not fit"), (12, 0, "lacks 1 of the 1 pair")],
)
def test_a_file_that_does_not_fit_is_said_not_to(tmp_path, right, status, words):
    cov = written(tmp_path, "x.cov", HEADER + cov_line("*", 2, right, 0.01))
    result = run("pairs", written(tmp_path, "x.sto", RNA), "--cov", cov)
    assert result.exit_code == status
    assert words in result.stderr


def test_without_a_structure_there_is_only_a_heading_and_no_drawing(tmp_path):
    path = written(tmp_path, "x.sto", stockholm("a GGGAAACCC"))
    result = run("pairs", path)
    assert (len(table(result)), "no base pairs" in result.stderr) == (1, True)
    assert "no consensus structure" in run("render", path, tmp_path / "x.png", "--2d").stderr


@pytest.mark.parametrize("kind", ["svg", "html", "pdf", "png"])
def test_the_2d_drawing_is_written_in_every_format(tmp_path, kind):
    target = tmp_path / f"x.{kind}"
    options = ["--2d", "--cov", written(tmp_path, "x.cov", COV), "--title", "A <knot>"]
    assert run("render", written(tmp_path, "x.sto", RNA), target, *options).exit_code == 0
    if kind == "png":
        image = QImage(str(target))
        colours = {image.pixel(x, y) & 0xFFFFFF for x in range(image.width()) for y in range(image.height() // 2)}
        assert {0x00873C, 0x1F2F4A} <= colours  # A significant pair, and a conserved base.
    elif kind == "pdf":
        assert target.read_bytes().count(b"/Type /Page\n") == 1
    else:
        text = target.read_text(encoding="utf-8")
        assert all(words in text for words in ("5′", "3′", "from 97%", "outside the structure", "A &lt;knot&gt;"))


def test_options_for_rows_are_refused_in_2d(tmp_path):
    result = run("render", written(tmp_path, "x.sto", RNA), tmp_path / "x.png", "--2d", "--columns", "1-5")
    assert (result.exit_code, "takes no --columns" in result.stderr) == (2, True)


def test_the_figure_of_our_covariation_says_that_it_is_no_test(tmp_path):
    run("render", written(tmp_path, "x.sto", RNA), tmp_path / "x.svg", "--plot", "pairs")
    assert "not a significance test" in (tmp_path / "x.svg").read_text(encoding="utf-8")
