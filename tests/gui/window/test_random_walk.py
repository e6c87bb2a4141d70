"""A hurried user: half-finished drags, open editors and previews, with every action in between.

ALNWRIGHT_WALKS=50 takes so many walks over each file.
"""

import os
import random
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QProgressDialog, QPushButton
from shiboken6 import isValid

from alnwright.base.resources import EXAMPLES
from alnwright.files.recovery.reading import label_of, restore
from alnwright.gui.actions.action import every_action
from alnwright.gui.actions.table import MENUS
from alnwright.gui.document import background_analysis
from alnwright.gui.grid.table_model import Band
from alnwright.gui.storage.leftovers import recovery_folder
from alnwright.gui.tabs.opening import open_path
from alnwright.gui.widgets.form_dialog import FormDialog

from driving import CONTROL, LEFT, NO_KEYS
from structures import entry, helical_bundle, with_target
from support import FAMILY, TRIO, content, dump_bytes, shared, stockholm, written

SEEDS = range(int(os.environ.get("ALNWRIGHT_WALKS", "1")))
CORPUS = [
    "stockholm/hmmer_fn3.sto",
    "stockholm/infernal_PK-HAV.sto",
    "stockholm/skbio_multiple_msa.sto",
    "stockholm/skbio_single_tree_with_id.sto",
    "pir/user7yiv_alignment.seg",
]
LEAVING = ("file.close", "file.quit", "file.example", "file.recent")
URGENT = ("edit.undo", "edit.redo", "file.save", "file.next", "file.previous", "sequences.delete", "curate.redundant")
MAY_CHANGE_RESIDUES = ("columns.delete", "columns.trim", "edit.respell.rna", "edit.respell.dna", "templates.fill")
MAY_CHANGE_UNLOCKED = ("edit.paste", "edit.clear", "edit.backspace")
MAY_DELETE_ROWS = ("sequences.delete", "edit.clear", "edit.backspace")
REPLACING_SYMBOLS = ("stray-symbol", "target-symbol")
RESIDUES, ROWS = "may change residues", "may delete rows"


def residues_of(alignment):
    return {
        alignment.row_id(row): alignment.sequences.cells[row, alignment.residue_columns(row)].tobytes().upper()
        for row in range(alignment.n_rows)
    }


class Walk:
    """Each step returns what it may do to the current alignment."""

    def __init__(self, user, seed):
        self.user, self.window, self.random = user, user.window, random.Random(seed)
        self.held = None
        self.states = {}
        self.log = []

    def answer(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, FormDialog) and not dialog.property("tried") and self.random.random() < 0.85:
            dialog.setProperty("tried", True)
            dialog.confirm.click()
        elif isinstance(dialog, QMessageBox):
            self.random.choice(dialog.buttons()).click()
        elif dialog is not None and not isinstance(dialog, QProgressDialog):
            dialog.reject()

    def somewhere(self, view):
        line, place = self.random.randrange(len(view.table.lines) + 1), self.random.randrange(len(view.table.columns))
        index = view.nearest_index(line, place)
        view.scrollTo(index)
        return view.visualRect(index).center()

    def views_of_a_half(self):
        half = self.random.choice(self.user.pane.halves)
        return [view for view in half.views.values() if len(view.table.lines) and len(view.table.columns)]

    def split_or_cross(self):
        is_split = self.user.pane.split is not None
        name = "view.cross" if is_split and self.random.random() < 0.75 else "view.split"
        self.window.menus.actions[name].trigger()

    def select(self):
        if views := self.views_of_a_half():
            view = self.random.choice([*views, views[0], *views[1:2]])
            index = view.indexAt(self.somewhere(view))
            view.move_to(index.row(), index.column())
            down, across = self.random.choice([0, 0, 2]), self.random.choice([0, 3, 12])
            view.move_to(index.row() + down, index.column() + across, extend=True)

    def use_mouse(self):
        """Press and move, or move on, or let go."""
        self.forget_closed_half()
        grid = next((view for view in self.views_of_a_half() if view.table.band is Band.GRID), None)
        if self.held is None and grid:
            point = self.somewhere(grid)
            if self.random.random() < 0.7:
                self.held = grid.viewport(), point
                QTest.mousePress(grid.viewport(), LEFT, CONTROL, point)
            else:
                self.held = self.user.pane.names[Band.GRID], QPoint(40, point.y())
                QTest.mouseClick(self.held[0], LEFT, NO_KEYS, self.held[1])
                QTest.mousePress(self.held[0], LEFT, NO_KEYS, self.held[1])
        elif self.held and self.random.random() < 0.4:
            self.let_go()
        if self.held:
            widget, point = self.held
            QTest.mouseMove(widget, point + QPoint(self.random.randint(-30, 60), self.random.randint(-50, 50)))

    def forget_closed_half(self):
        if self.held and not isValid(self.held[0]):
            self.held = None

    def let_go(self):
        self.forget_closed_half()
        if self.held:
            QTest.mouseRelease(self.held[0], LEFT, NO_KEYS, self.held[1])
            self.held = None

    def type(self):
        key = self.random.choice([*"H<>. -A9x", Qt.Key.Key_Escape])
        QTest.keyClick(self.user.navigator.active, key)
        return {RESIDUES} if self.user.document.is_unlocked else set()

    def open_editor(self):
        side = self.user.side
        page = self.random.choice([side.notes, side.sequence])
        side.setCurrentWidget(page)
        if page.table.isVisible() and (n_notes := page.table.model.rowCount()):
            index = page.table.model.index(self.random.randrange(n_notes), 1)
            page.table.view.setCurrentIndex(index)
            if not page.table.model.is_reference(index.row()) and not page.table.view.indexWidget(index):
                QTest.keyClick(page.table.view, Qt.Key.Key_F2)
            if editor := page.table.view.indexWidget(index):
                QTest.keyClicks(editor, "12")
        elif side.sequence.header.isVisible():
            side.sequence.header.fields[6].setFocus()
            QTest.keyClicks(side.sequence.header.fields[6], "zz")

    def use_tool(self):
        if tool := self.user.tool:
            self.user.qtbot.wait(self.random.choice([0, 80]))
            QTest.keyClick(tool, self.random.choice([Qt.Key.Key_Return, Qt.Key.Key_Return, Qt.Key.Key_Escape]))
            return {RESIDUES, ROWS}
        self.user.side.setCurrentIndex(self.random.randrange(self.user.side.count()))
        return set()

    def fix(self):
        self.user.side.setCurrentWidget(self.user.side.problems)
        may_replace_symbols = any(each.code in REPLACING_SYMBOLS for each in self.user.document.checks.problems)
        if buttons := self.user.side.problems.table.findChildren(QPushButton):
            self.random.choice(buttons).click()
        return {ROWS, RESIDUES} if may_replace_symbols else {ROWS}

    def switch_tab(self):
        self.user.workspace.setCurrentIndex(
            0 if self.user.workspace.currentIndex() or self.random.random() < 0.5 else 1
        )

    def wait(self):
        self.user.qtbot.wait(self.random.choice([5, 40, 200]))

    def act(self):
        window, user = self.window, self.user
        offered = [action for menu in MENUS for _, action in every_action(menu, window.context)]
        offered = [each for each in offered if not each.id.startswith(LEAVING) and each.applies(window.context)]
        urgent = [each for each in offered if each.id.startswith(URGENT) and each.keys]
        action = self.random.choice(urgent if self.random.random() < 0.35 else offered)
        self.log.append(action.id)
        allowed = {ROWS} if action.id.startswith(MAY_DELETE_ROWS) else set()
        if action.id.startswith(MAY_CHANGE_RESIDUES + (MAY_CHANGE_UNLOCKED if user.document.is_unlocked else ())):
            allowed.add(RESIDUES)
        if action in urgent and not action.in_grid and QApplication.focusWidget() is user.navigator.active:
            QTest.keySequence(user.navigator.active, QKeySequence(action.keys[0]))
        else:
            window.menus.run(action.run)
        return allowed

    def step(self):
        weights = {
            self.select: 14, self.use_mouse: 22, self.type: 7, self.open_editor: 6, self.fix: 3, self.switch_tab: 3,
            self.use_tool: 25 if self.user.tool else 3, self.wait: 4, self.split_or_cross: 8, self.act: 40,
        }  # fmt: skip
        (move,) = self.random.choices(list(weights), list(weights.values()))
        self.log.append(move.__name__)
        current = self.user.alignment
        alignments = [each for tab in self.user.workspace.all_tabs for each in tab.document.file.alignments]
        before = [(each.revision, residues_of(each)) for each in alignments]
        known = set(self.states)
        awaiting_preview = [
            tab.document.alignment for tab in self.user.workspace.all_tabs if getattr(tab.tool, "is_pending", False)
        ]
        allowed = move() or set()
        QApplication.processEvents()
        for alignment, (revision, old) in zip(alignments, before, strict=True):
            # Whatever goes back to a revision must give just what that revision was.
            assert self.states.setdefault(alignment.revision, content(alignment)) == content(alignment)
            if alignment in awaiting_preview or (alignment.revision != revision and alignment.revision in known):
                continue
            assert alignment is current or alignment.revision == revision
            new = residues_of(alignment)
            assert ROWS in allowed or old.keys() <= new.keys()
            assert RESIDUES in allowed or all(old[item] == new[item] for item in old.keys() & new.keys())

    def check_halves(self):
        """They show the same lines, level, and the same selection, and just one has the cursor."""
        halves = self.user.pane.halves
        assert [half for half in halves if half.frame.has_cursor] == [self.user.navigator.half]
        for band in Band:
            views = [half.views[band] for half in halves]
            looks = [(view.top, view.y(), view.height(), view.metrics, view.boxes) for view in views]
            assert looks[0] == looks[-1] or all(view.isHidden() for view in views)

    def check_disk(self):
        for document in (tab.document for tab in self.user.workspace.all_tabs):
            if not document.is_modified:
                assert Path(document.path).read_bytes() == dump_bytes(document.file)

    def check_recovery(self):
        """The copies, as they have grown so far, give what the open editors and drags would leave."""
        self.user.workspace.recovery.write_now()
        copies = {label_of(copy).name: restore(copy) for copy in recovery_folder().glob("*.unsaved")}
        self.user.workspace.end_input()
        for document in (tab.document for tab in self.user.workspace.all_tabs):
            if document.is_modified:
                restored = copies[document.name].file
                assert list(map(content, restored.alignments)) == list(map(content, document.file.alignments))
                assert dump_bytes(restored) == dump_bytes(document.file)


def walk(user, monkeypatch, data, seed, n_steps=160, is_split=False, **options):
    """Any exception or Qt warning fails the test by itself."""
    for chooser, nothing in (("getOpenFileName", ""), ("getOpenFileNames", []), ("getSaveFileName", "")):
        monkeypatch.setattr(QFileDialog, chooser, lambda *arguments, nothing=nothing: (nothing, ""))
    if seed % 2:
        monkeypatch.setattr(
            background_analysis, "_QUICK_CELLS", 0
        )  # All is then worked out on threads, as for a large file.
    window = user.open(data, **options)
    open_path(user.workspace, str(written(user.folder, "other.sto", FAMILY * 2)))
    user.workspace.setCurrentIndex(0)
    user.pane.want_split(is_split)
    walker, timer = Walk(user, seed), QTimer(interval=10)
    timer.timeout.connect(walker.answer)
    timer.start()
    try:
        for number in range(1, n_steps + 1):
            walker.step()
            walker.check_halves()
            walker.check_disk()
            if not user.document.is_busy:
                user.assert_painted_as_afresh()
            if number % 20 == 0:
                walker.check_recovery()
            if not window.isActiveWindow():
                user.activate(window)
    finally:
        print("The last steps:", *walker.log[-25:])
        walker.let_go()
        timer.stop()
        QGuiApplication.clipboard().clear()
    for tab, original in zip(user.workspace.all_tabs, (data, (FAMILY * 2).encode()), strict=True):
        tab.document.gestures.end_all()
        tab.document.history.setIndex(0)
        assert dump_bytes(tab.document.file) == original


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: Path(example.path).name)
def test_over_an_example(user, monkeypatch, example, seed):
    walk(user, monkeypatch, Path(example.path).read_bytes(), seed + 1, hits=example.hits)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", CORPUS)
def test_over_a_real_file(user, monkeypatch, name, seed):
    walk(user, monkeypatch, shared(f"corpus/{name}").read_bytes(), 100 * CORPUS.index(name) + seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_over_a_file_with_faults(user, monkeypatch, seed):
    rows = ["a AC-DE-", "b AC DE-", "a AC-DE-", "c ACD", "b2 -CDDE-", "b2 -CDDE-"]
    text = stockholm("#=GF SQ 9", "#=GF NH ((a:1,c:2):1,gone:3);", "#=GF ID two words", *rows).removesuffix("//\n")
    walk(user, monkeypatch, text.encode(), seed + 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_over_a_long_rna_in_a_split_view(user, monkeypatch, seed):
    draw = random.Random(seed)
    rows = [f"s{row} {''.join(draw.choices('ACGU-', k=300))}" for row in range(50)]
    tracks = [f"#=GC SS_cons {'<<<<.' * 30}{'.>>>>' * 30}", f"#=GC SS_cons_1 {'....<' * 30}{'>....' * 30}"]
    walk(user, monkeypatch, stockholm(*rows, *tracks).encode(), seed, is_split=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_over_a3m(user, monkeypatch, seed):
    walk(user, monkeypatch, TRIO["a3m"].encode(), seed, 100)


@pytest.mark.parametrize("seed", SEEDS)
def test_beside_a_structure(user, monkeypatch, seed):
    atoms, row = helical_bundle(50)
    written(user.folder, "toy.pdb", atoms)
    step = Walk.step

    def step_and_click_the_picture(walker):
        step(walker)
        page = user.side.structure.page
        if not user.tool and not walker.held:
            user.tab.show_page(user.side.structure)
            user.qtbot.waitUntil(lambda: not page.source.is_busy)
            page.colouring.setCurrentIndex(walker.random.randrange(page.colouring.count()))
            if page.plot.structure and page.plot.isVisible():
                point = page.plot.point_of(walker.random.randrange(len(page.plot.colours)))
                QTest.mouseClick(page.plot, LEFT, NO_KEYS, point.toPoint())

    monkeypatch.setattr(Walk, "step", step_and_click_the_picture)
    text = with_target(entry("1:A:50:A", f"{row[:30]}--{row[30:]}"), f"{row[:9]}----{row[13:30]}GG{row[30:]}")
    walk(user, monkeypatch, text.encode(), seed, 100)


def test_over_an_empty_alignment(user, monkeypatch):
    walk(user, monkeypatch, stockholm("#=GF ID empty").encode(), 3, 80)
