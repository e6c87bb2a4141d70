"""The steps of the manual's walk-throughs, done in the window.

Each menu, key, button and quoted result must stand in the page, in this order. The tests run the steps, and
`python tests/walk_throughs.py` runs them to make the pages' pictures again.
"""

import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractItemView, QApplication

import alnwright
from alnwright.base.resources import WALK_THROUGHS, manual_page

from driving import click_button, pick_file, press, type_text

PICTURES_WANTED = "ALNWRIGHT_MAKE_PICTURES"

_N_COLOURS = 256
_SETTLING_MILLISECONDS = 900
"""For the structure's camera to arrive."""


def with_few_colours(image):
    """A third of the size as a PNG. Qt's own reduction uses a fixed palette, which spoils the tints."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, places, counts = np.unique(
        np.frombuffer(image.constBits(), np.uint32), return_inverse=True, return_counts=True
    )
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    chosen, nearest, errors = [], np.zeros(len(colours), np.uint8), np.full(len(colours), 1e9)
    for number in range(_N_COLOURS):
        chosen.append(np.argmax(errors * counts))
        distances = ((channels - channels[chosen[-1]]) ** 2).sum(axis=1)
        nearest[distances < errors] = number
        errors = np.minimum(errors, distances)
    pixels = nearest[places].tobytes()
    reduced = QImage(pixels, image.width(), image.height(), image.width(), QImage.Format.Format_Indexed8).copy()
    reduced.setColorTable(colours[chosen].tolist())
    return reduced


class Reader:
    """Follows one page from top to bottom."""

    def __init__(self, user, walk_through):
        self.user, self.title = user, walk_through.title
        text = manual_page(walk_through.page).read_text(encoding="utf-8")
        self.unread = " ".join(text.split())
        self.pictures = re.findall(r"\(pictures/(.+)\.png\)", text)

    def read(self, words):
        passed, found, self.unread = self.unread.partition(words)
        assert found, f"the page does not go on to say: {words}"
        self._assert_no_step_in(passed)

    def finish(self):
        self._assert_no_step_in(self.unread)
        assert self.pictures == []

    def _assert_no_step_in(self, text):
        assert re.findall(r"\*\*[A-Z][^*]*\*\*", text) == [], "a step was passed over"

    def menu(self, path):
        self.read(f"**{path}**")
        self.user.menu(*path.split(" > "))
        self.user.settle()

    def press(self, key, times=1):
        self.read(f"`{key}`")
        press(*[key] * times)
        self.user.settle()

    def click(self, text, parent=None):
        self.read(f"**{text}**")
        click_button(parent or self.user.window, text)
        QApplication.processEvents()

    def open_example(self, width, height):
        self.user.open().resize(width, height)
        path = f"File > Open Example > {self.title}"
        self.read(f"**{path}**")
        with self.user.answering(lambda dialog: self.click("Copy and Open", dialog)):
            self.user.menu(*path.split(" > "))
        self.user.settle()
        return Path(self.user.document.path)

    def name(self, start):
        (name,) = [name for name in self.user.alignment.names if name.startswith(start)]
        return name

    def select(self, label, first, last, letters=None):
        self.user.drag((label, first), (label, last))
        if letters:
            assert self.row(label)[first - 1 : last] == letters

    def row(self, name):
        alignment = self.user.alignment
        return alignment.sequences.cells[alignment.names.index(name)].tobytes().decode()

    def listed(self):
        """The lines of the lists in the side panel, each as its view, its row and its text."""
        lines = []
        for view in self.user.window.dock.findChildren(QAbstractItemView):
            if view.isVisible() and not view.inherits("QHeaderView"):
                model = view.model()
                n_columns = 1 if view.inherits("QListView") else model.columnCount()
                for row in range(model.rowCount()):
                    cells = (model.index(row, column).data() for column in range(n_columns))
                    lines.append((view, row, " ".join(str(cell) for cell in cells if cell)))
        return lines

    def expect_list(self, *parts):
        def compare():
            texts = [text for _, _, text in self.listed()]
            assert len(texts) == len(parts), texts
            assert all(part in text for part, text in zip(parts, texts, strict=True)), texts

        self.user.qtbot.waitUntil(compare)

    def click_listed(self, part, column=0, double=False):
        view, row = next((view, row) for view, row, text in self.listed() if part in text)
        self.user.click_item(view, row, column, double)

    def picture(self, name):
        """It stands after its step, and may show the middle of that."""
        assert self.pictures.pop(0) == name
        path = manual_page("pictures") / f"{name}.png"
        if os.environ.get(PICTURES_WANTED):
            QTest.qWait(_SETTLING_MILLISECONDS)
            assert with_few_colours(self.user.window.grab().toImage()).save(str(path), quality=0)
        assert path.is_file()


def problems_of(path, profile):
    return [(problem.severity.name, problem.code) for problem in alnwright.read(path).check(profile=profile)]


def pfam(reader):
    pytest.importorskip("pyhmmer")
    user = reader.user
    seed = reader.open_example(1180, 480)
    user.qtbot.waitUntil(lambda: len(user.document.scene.scores.by_id) == user.alignment.n_rows)

    reader.menu("Family > Check")
    reader.read("SYN014.1 is a fragment")
    reader.expect_list("ragged", "SYN014.1")
    reader.click_listed("fragment", 1)
    reader.picture("pfam-check")
    reader.menu("Edit > Sequences > Delete Sequences")
    reader.expect_list("HMM was built from 18 sequences")

    reader.menu("Curate > Remove > Redundant Sequences")
    reader.read("At 80% identity, SYN004.1 and SYN011.1")
    reader.expect_list("SYN004.1", "SYN011.1")
    reader.picture("pfam-redundant")
    reader.click("Remove")

    reader.read("`EQGWCPLH`, columns 36 to 43")
    reader.select(reader.name("SYN007.1"), 36, 43, "EQGWCPLH")
    reader.press("Alt+Right", times=3)
    assert reader.row(reader.name("SYN007.1"))[35:46] == "...EQGWCPLH", user.status

    reader.menu("Family > Open Full Alignment")
    reader.click("Hide Them")
    reader.read("SYN030.1")
    user.click_name(reader.name("SYN030.1"))
    reader.menu("Family > Add Selected Sequences to SEED")

    reader.menu("Family > Edit DESC")
    reader.click_listed("DE Domain", 1, double=True)
    reader.read("`GWCP motif domain`")
    type_text("GWCP motif domain")
    reader.press("Enter")

    reader.menu("File > Review Changes > Since the Saved File")
    reader.read("three sequences removed, one added, one realigned, and the DE line")
    user.qtbot.waitUntil(lambda: user.document.review.is_current)
    kinds = sorted(difference.kind.value for difference in user.document.review.comparison.differences)
    assert kinds == ["added", "moved", "note", "removed", "removed", "removed"]
    reader.click_listed("SYN007.1")
    reader.picture("pfam-review")
    reader.press("Ctrl+S")
    assert "DE   GWCP motif domain\n" in seed.with_name("DESC").read_text()
    assert problems_of(seed, "pfam-seed") == [("WARNING", "outdated-output")]


def rfam(reader):
    user = reader.user
    seed = reader.open_example(1180, 520)

    reader.menu("Family > Check")
    reader.read("one error: SYNRNA10.1")
    reader.expect_list("SYNRNA10.1")
    reader.click("Fix")

    reader.menu("Colour > Helices")
    reader.press("F4")
    reader.read("in SYNRNA06.1. The status line says that a G faces a gap")
    assert "G faces a gap" in user.status
    assert "SYNRNA06.1" in user.readout
    reader.picture("rfam-broken")

    reader.read("columns 45 to 50 to select `CACUCC`")
    reader.select(reader.name("SYNRNA06.1"), 45, 50, "CACUCC")
    reader.press("Alt+Right")
    reader.press("F4")
    assert "no" in user.status.lower().split()

    reader.read("from column 19 to column 26")
    reader.select("SS_cons", 19, 26)
    reader.menu("Annotate > Base Pairs > Pair Ends of Selection")
    rows = map(reader.row, user.alignment.names)
    assert {row[18] + row[25] for row in rows} <= {"AU", "UA", "GC", "CG", "GU", "UG"}

    reader.menu("Annotate > RNA Structure > Draw in 2D")
    reader.picture("rfam-2d")

    reader.press("Ctrl+S")
    reader.menu("Family > Check")
    reader.expect_list("run rfsearch")
    assert (18, 25) in alnwright.read(seed).alignments[0].base_pairs()
    assert problems_of(seed, "rfam-seed") == [("WARNING", "outdated-output")]


def modeller(reader):
    pytest.importorskip("biotite")
    user = reader.user
    path = reader.open_example(1220, 560)
    before = path.read_text().splitlines()
    user.qtbot.waitUntil(lambda: len(user.shown) == 4, timeout=30_000)

    reader.menu("Templates > Show in 3D")
    reader.menu("Templates > Go to Worst Gap")
    reader.read("17.1 Å apart")
    assert "17.1 Å apart" in user.status
    reader.picture("modeller-gap")

    reader.menu("Templates > Suggest Gap Position")
    reader.read("7.4 Å apart")
    assert "7.4 Å loop" in reader.listed()[0][2]
    reader.picture("modeller-suggest")
    reader.click("Keep")

    reader.menu("Templates > Go to Worst Gap")
    reader.read("in a helix")
    assert "helix" in user.status
    reader.menu("Templates > Suggest Gap Position")
    assert "loop" in reader.listed()[0][2]
    reader.click("Keep")

    reader.menu("Templates > Check Against Structures")
    reader.expect_list()
    reader.press("Ctrl+S")
    reader.read("Only the two rows change")
    assert sum(old != new for old, new in zip(before, path.read_text().splitlines(), strict=True)) == 2
    assert problems_of(path, "modeller") == []


def motifs(reader):
    user = reader.user
    path = reader.open_example(1220, 660)
    before = path.read_text()
    reader.menu("View > Tracks > Collapse or Expand All Tracks")

    with user.answering(pick_file("protein-family.meme")):
        reader.menu("Motifs > Scan for Motifs")
    reader.read("56 hits on 28 sequences")
    assert "56 hits on 28 sequences" in user.status
    reader.picture("motifs-hits")

    reader.menu("Motifs > Misaligned Sequences")
    reader.read("SYN12_DEMO")
    reader.expect_list("SYN12_DEMO")
    reader.click_listed("SYN12_DEMO")
    reader.click("Move into Place")
    reader.click("Keep")
    reader.expect_list()
    reader.menu("Annotate > Derive > PP_cons")

    reader.menu("Motifs > Block Diagram")
    reader.picture("motifs-diagram")

    with user.answering(lambda dialog: reader.click("Export", dialog), pick_file("diagram.pdf")):
        reader.menu("Motifs > Export > Block Diagram")
    assert path.with_name("diagram.pdf").read_bytes().startswith(b"%PDF")
    reader.press("Ctrl+S")
    assert path.read_text() != before
    assert problems_of(path, None) == []


STEPS = dict(zip(WALK_THROUGHS, (pfam, rfam, modeller, motifs), strict=True))

if __name__ == "__main__":
    os.environ[PICTURES_WANTED] = "1"
    test = Path(__file__).parent / "gui" / "window" / "test_walk_throughs.py"
    sys.exit(pytest.main(["-q", f"{test}::test_the_steps_do_what_the_page_says", *sys.argv[1:]]))
