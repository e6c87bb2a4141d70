import os
import sys

import numpy as np
import pytest
from covariation import COV, HAIRPIN, HEADER, KNOTTED, RNA, ROWS, cov_line
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.model.edit.primitives import RemoveColumns, SetCells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import codes
from alnwright.viewing.marked_pairs import has_old_evalues, marked_pairs

from driving import LEFT, NO_KEYS, choose, enter, pick_file
from support import stockholm, written

WITH_KNOT = RNA.replace(HAIRPIN, "<<<..A..>>>....a..")


def load(user, folder, text=COV, *answers):
    with user.answering(pick_file(written(folder, "x.cov", text)), *answers):
        user.menu("Annotate", "RNA", "Load R-scape")


def drawn(user):
    plot = user.side.fold.plot
    user.qtbot.waitUntil(lambda: plot.picture is not None and not user.side.fold.worker.is_busy)
    return plot


def significant(user):
    pairs = marked_pairs(user.document.scene)
    return (pairs.ends[pairs.is_significant] + 1).tolist()


def click_arc(user):
    arcs, frame = user.tab.pane.arcs, user.tab.pane.frame
    top = QPoint(round(frame.names_width + 10.5 * frame.metrics().width), 4)
    assert "Columns 6 and 16, outside the structure" in arcs.tip_at(QPointF(top))
    QTest.mouseClick(arcs, LEFT, NO_KEYS, top)


def click_handle(user):
    plot = drawn(user)
    (middle,) = plot.picture.middles.values()
    QTest.mouseClick(plot, LEFT, NO_KEYS, plot.point_of(middle).toPoint())


def click_list(user):
    user.click_item(user.side.fold.pairs, 0, 3)


def press_enter_in_list(user):
    user.click_item(user.side.fold.pairs, 0, 0)
    QTest.keyClick(user.side.fold.pairs, Qt.Key.Key_Return)


@pytest.mark.parametrize("click", [click_arc, click_handle, click_list, press_enter_in_list])
def test_a_pair_outside_the_structure_is_paired_by_a_click_in_one_step(user, tmp_path, click):
    user.open(RNA)
    load(user, tmp_path)
    assert "2 significant pairs at E ≤ 0.05, 1 outside" in user.side.fold.summary.text()
    click(user)
    assert user.text == WITH_KNOT
    user.qtbot.waitUntil(lambda: "none outside the structure." in user.side.fold.summary.text())
    user.document.undo()
    assert user.text == RNA


def test_a_pair_joins_the_line_whose_helix_it_continues(user, tmp_path):
    user.open(KNOTTED)
    load(user, tmp_path, HEADER + cov_line("~", 5, 17, 0.002))
    user.click_item(user.side.fold.pairs, 0, 3)
    assert user.text == KNOTTED.replace(".....<<.......>>..", "....<<<.......>>>.")


def test_a_pair_takes_its_column_from_another_line(user, tmp_path):
    user.open(KNOTTED)
    load(user, tmp_path, HEADER + cov_line(" ", 16, 18, 0.002))
    user.click_item(user.side.fold.pairs, 0, 3)
    assert sorted(marked_pairs(user.document.scene).ends.tolist())[3:] == [[6, 14], [15, 17]]


def test_the_first_pair_makes_the_track(user, tmp_path):
    user.open(stockholm(*ROWS))
    load(user, tmp_path, HEADER + cov_line(" ", 2, 10, 0.002))
    user.click_item(user.side.fold.pairs, 0, 3)
    assert ".<.......>........" in user.text


def test_pairs_follow_columns_and_are_flagged_once_residues_move(user, tmp_path):
    user.open(RNA.replace("a GGGAAGCACCCAAAGCAA", "a GGGAAGCACCCAAAGCA-"))
    load(user, tmp_path)
    document, summary = user.document, user.side.fold.summary

    def write(text):
        document.apply("Write", [SetCells(LineKind.SEQUENCES, np.array([0]), 14, codes(text)[np.newaxis])])

    document.apply("Remove", [RemoveColumns(np.array([3, 5]))])
    write("a.")
    assert significant(user) == [[2, 8]]
    user.qtbot.waitUntil(lambda: "1 more went with removed columns." in summary.text())
    assert "outdated" not in summary.text()
    write("-A")
    user.qtbot.waitUntil(lambda: "outdated" in summary.text())
    for _ in range(3):
        document.undo()
    assert significant(user) == [[2, 10], [6, 16]]
    user.qtbot.waitUntil(lambda: summary.text().endswith("1 outside the structure."))


@pytest.mark.parametrize(
    ("right", "answer", "found"),
    [
        (19, choose("OK", "does not fit the alignment"), []),
        (12, choose("Cancel", "does not fit this alignment"), []),
        (12, choose("Load Anyway", "(2:12)"), [[2, 12]]),
    ],
)
def test_a_file_that_does_not_fit(user, tmp_path, right, answer, found):
    user.open(RNA)
    load(user, tmp_path, HEADER + cov_line("*", 2, right, 0.01), answer)
    assert significant(user) == found
    assert ("did not fit" in user.side.fold.summary.text()) == bool(found)


@pytest.mark.parametrize(
    ("action", "first", "is_outdated"),
    [("columns.insert", [2, 11], False), ("sequences.down", [2, 10], False), ("sequences.delete", [2, 10], True)],
)
def test_which_actions_outdate_the_test(user, tmp_path, action, first, is_outdated):
    user.open(RNA)
    load(user, tmp_path)
    user.click("a", 4)
    user.window.menus.actions[action].trigger()
    assert user.text != RNA
    assert (significant(user)[0], has_old_evalues(user.document.scene)) == (first, is_outdated)


def test_no_significant_pairs_is_said_and_can_be_cleared(user, tmp_path):
    user.open(RNA)
    load(user, tmp_path, HEADER + "no significant pairs\n")
    assert user.side.fold.summary.text() == "x.cov: no significant pairs at E ≤ 0.05."
    user.menu("Annotate", "RNA", "Clear")
    user.qtbot.waitUntil(user.side.fold.summary.isHidden)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")
@pytest.mark.parametrize(("text", "options", "n_lines"), [(KNOTTED, ["-s"], 2), (stockholm(*ROWS), [], 0)])
def test_a_stand_in_for_rscape_is_run(user, tmp_path, monkeypatch, text, options, n_lines):
    script = f"""#!{sys.executable}
import pathlib, sys
words = sys.argv[1:]
pathlib.Path({str(tmp_path / "seen")!r}).write_text(" ".join(words) + "\\n" + pathlib.Path(words[-1]).read_text())
pathlib.Path(words[words.index("--outdir") + 1], words[words.index("--outname") + 1] + ".cov").write_text({COV!r})
"""
    written(tmp_path, "R-scape", script).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    user.open(text)
    user.menu("Annotate", "RNA", "Run R-scape")
    assert significant(user) == [[2, 10], [6, 16]]
    command, given = (tmp_path / "seen").read_text().split("\n", 1)
    assert command.split()[: len(options) + 1] == [*options, "--nofigures"]
    assert (given.count("#=GC SS_cons"), ROWS[1].split()[1] in given) == (n_lines, True)


def test_a_missing_rscape_is_explained(user, tmp_path, monkeypatch):
    user.open(RNA)
    monkeypatch.setenv("PATH", str(tmp_path))
    with user.answering(choose("OK", "R-scape was not found")):
        user.menu("Annotate", "RNA", "Run R-scape")


def test_the_drawing_has_every_line_and_zooms_about_the_mouse(user):
    user.open(KNOTTED)
    user.menu("Annotate", "RNA", "Draw")
    plot = drawn(user)
    assert [(bond.left, bond.right) for bond in plot.picture.bonds if not bond.is_rung] == [(5, 15), (6, 14)]
    first, last = plot.picture.layout.places[[0, -1]]
    point, far = plot.point_of(first), plot.point_of(last)
    phase = Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(point, point, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, NO_KEYS, phase, False)
    QApplication.sendEvent(plot, wheel)
    assert (plot.point_of(first), plot.point_of(last)) == (point, point + (far - point) * 1.2)


def test_the_drawing_is_exported(user, tmp_path):
    user.open(RNA)
    load(user, tmp_path)
    with user.answering(enter(), pick_file(tmp_path / "x.svg")):
        user.menu("Annotate", "RNA", "Export 2D")
    assert "significant covariation" in (tmp_path / "x.svg").read_text(encoding="utf-8")
