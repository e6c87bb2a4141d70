"""Uses the window as a person would: through keys, the mouse and menus."""

import shutil
from contextlib import contextmanager

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMainWindow, QProgressDialog

import alnwright
from alnwright.gui.actions.action import plain_title
from alnwright.gui.storage.leftovers import recovery_folder
from alnwright.gui.storage.made_motifs import unsaved_motifs

from support import dumps, written

LEFT = Qt.MouseButton.LeftButton
SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
NO_KEYS = Qt.KeyboardModifier.NoModifier
_SMALLEST_WINDOW = QSize(1024, 760)  # The offscreen platform's screen is narrower than any desktop.


def _act_as_window_manager():
    """Off screen, nothing gives the focus back after a progress dialog, which shows only if the machine is slow."""
    QApplication.processEvents()
    active = QApplication.activeWindow()
    if active is None or active.isHidden():
        shown = [each for each in QApplication.topLevelWidgets() if isinstance(each, QMainWindow) and each.isVisible()]
        if window := QApplication.activeModalWidget() or next(iter(shown), None):
            window.activateWindow()
            QTest.qWaitForWindowActive(window)


def press(*keys):
    for key in keys:
        _act_as_window_manager()
        QTest.keySequence(QApplication.focusWidget() or QApplication.activeWindow(), QKeySequence(key))
        QApplication.processEvents()


def type_text(text):
    _act_as_window_manager()
    for symbol in text:
        QTest.keyClicks(QApplication.focusWidget(), symbol)


def click_button(parent, text):
    (button,) = [
        each for each in parent.findChildren(QAbstractButton) if plain_title(each.text()) == text and each.isVisible()
    ]
    QTest.mouseClick(button, LEFT)


def enter(*texts):
    """Fill a dialog's fields in tab order, and confirm."""

    def fill(dialog):
        for number, text in enumerate(texts):
            press(*["Tab"] * bool(number), "Ctrl+A")
            type_text(text)
        press("Return")

    return fill


def pick_file(path):
    def pick(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return pick


def choose(text, expecting=""):
    def answer(box):
        assert expecting in box.text()
        click_button(box, text)

    return answer


class Driver:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = self.path = None
        self.windows = []

    def open(self, text=None, name="family.sto", **options):
        self.path = None if text is None else written(self.folder, name, text)
        self.window = alnwright.view(*filter(None, [self.path]), **options)
        self.windows.append(self.window)
        self.window.resize(self.window.size().expandedTo(_SMALLEST_WINDOW))
        self.activate(self.window)
        return self.window

    # Short ways to the parts of the newest window's current tab.
    workspace = property(lambda self: self.window.workspace)
    tab = property(lambda self: self.workspace.tab)
    document = property(lambda self: self.tab.document)
    alignment = property(lambda self: self.document.alignment)
    navigator = property(lambda self: self.tab.navigator)
    pane = property(lambda self: self.tab.pane)
    side = property(lambda self: self.tab.side)
    tool = property(lambda self: self.tab.tool)

    def activate(self, widget):
        widget.activateWindow()
        self.qtbot.waitUntil(widget.isActiveWindow)

    def close(self):
        for window in self.windows:
            for tab in window.workspace.all_tabs:
                tab.document.gestures.end_all()
                tab.document.history.setClean()
                unsaved_motifs(tab.document.view.hit_source).clear()
            window.close()
            window.deleteLater()
        self.windows = []
        self.qtbot.wait(1)

    def crash(self):
        """End the window, leaving the recovery folder as it would have been a moment later."""
        self.workspace.recovery.write_now()
        stash = self.folder / "stash"
        shutil.copytree(recovery_folder(), stash, ignore=shutil.ignore_patterns("*.lock"))
        self.close()
        shutil.copytree(stash, recovery_folder(), dirs_exist_ok=True)
        shutil.rmtree(stash)

    def restore(self):
        """Start again, and take the offer."""
        path = self.path
        click_button(self.open().banner, "Restore")
        self.path = path
        return self.window

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.document.is_busy)

    def assert_painted_as_afresh(self):
        """The pictures that the bands keep must not differ from new ones."""
        for view in (view for half in self.pane.halves for view in half.views.values()):
            kept = view.viewport().grab().toImage()
            view.canvas.forget()
            assert kept == view.viewport().grab().toImage()

    @property
    def text(self):
        """What Save would write."""
        return dumps(self.document.file)

    @property
    def status(self):
        return self.window.status.currentMessage() or self.window.status.readout.text()

    @property
    def readout(self):
        return self.window.status.readout.text()

    @property
    def shown(self):
        """The labels of the lines in the grid."""
        table = self.pane.grid.model()
        return [table.headerData(line, Qt.Orientation.Vertical) for line in range(table.rowCount())]

    def find(self, label):
        """The band and line of 'name', 'TAG of name' or a column track's tag."""
        for band, view in self.pane.views.items():
            for line, place in enumerate(view.table.lines):
                if self.alignment.describe(*place) == label:
                    return band, line
        raise LookupError(f"{label} is not shown")

    def point(self, label, column, half=None):
        """The viewport and centre of a cell, scrolled into sight. Columns count from 1.

        Of a split view, `half` is 0 or 1; without it, the one with the cursor is meant.
        """
        band, line = self.find(label)
        view = (self.pane if half is None else self.pane.halves[half]).views[band]
        index = view.model().index(line, view.table.columns.tolist().index(column - 1))
        view.scrollTo(index)
        return view.viewport(), view.visualRect(index).center()

    def click(self, label, column, keys=NO_KEYS, half=None):
        viewport, point = self.point(label, column, half)
        QTest.mouseClick(viewport, LEFT, keys, point)

    def drag(self, start, end, keys=NO_KEYS):
        (viewport, first), (_, last) = self.point(*start), self.point(*end)
        QTest.mousePress(viewport, LEFT, keys, first)
        QTest.mouseMove(viewport, (first + last) / 2)
        QTest.mouseMove(viewport, last)
        QTest.mouseRelease(viewport, LEFT, keys, last)

    def hold(self, start, end, keys=NO_KEYS):
        """Drag without letting go. Returns what moves the mouse on to another column and lets go there."""
        (viewport, first), (_, last) = self.point(*start), self.point(*end)
        width = self.pane.grid.metrics.width
        QTest.mousePress(viewport, LEFT, keys, first)
        QTest.mouseMove(viewport, last)

        def go_on(column):
            point = last + QPoint(round((column - end[1]) * width), 0)
            QTest.mouseMove(viewport, point)
            QTest.mouseRelease(viewport, LEFT, keys, point)

        return go_on

    def name_point(self, label, x=40):
        band, line = self.find(label)
        view = self.pane.views[band]
        return self.pane.names[band], QPoint(x, view.visualRect(view.model().index(line, 0)).center().y())

    def click_name(self, label, keys=NO_KEYS, x=40):
        names, point = self.name_point(label, x)
        QTest.mouseClick(names, LEFT, keys, point)

    def open_note(self, row, text):
        """Type over a note of the alignment, leaving its editor open."""
        table = self.show_page("Notes").table.view
        self.click_item(table, row, 1)
        press("F2")
        type_text(text)

    def click_item(self, view, row, column=0, double=False):
        index = view.model().index(row, column)
        view.scrollTo(index)
        for act in [QTest.mouseClick] + [QTest.mouseDClick] * double:
            act(view.viewport(), LEFT, NO_KEYS, view.visualRect(index).center())

    def show_page(self, title):
        if not self.tab.shows_side:
            self.tab.want_side(True)
            QApplication.processEvents()
        bar = self.side.tabBar()
        (index,) = [index for index in range(bar.count()) if bar.tabText(index) == title]
        QTest.mouseClick(bar, LEFT, NO_KEYS, bar.tabRect(index).center())
        return self.side.currentWidget()

    def menu(self, *titles):
        """Choose an item by the beginnings of the titles on the way to it."""
        holder = self.window.menuBar()
        for title in titles:
            action = next(each for each in holder.actions() if plain_title(each.text()).startswith(title))
            assert action.isEnabled(), f"{title} is disabled"
            if holder := action.menu():
                holder.aboutToShow.emit()
        action.trigger()
        _act_as_window_manager()

    @contextmanager
    def answering(self, *answers):
        """Give each modal dialog that opens to the next of `answers`."""
        waiting, failures, seen = list(answers), [], []

        def attend():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog in seen or isinstance(dialog, QProgressDialog):
                return
            seen.append(dialog)
            try:
                assert waiting, f"unexpected dialog: {dialog.windowTitle()} {getattr(dialog, 'text', str)()}"
                answer = waiting.pop(0)
                self.activate(dialog)
                answer(dialog)
                assert not dialog.isVisible(), "the dialog stayed open"
            except BaseException as failure:
                failures.append(failure)
                dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(attend)
        timer.start()
        try:
            yield
        finally:
            timer.stop()
        if failures:
            raise failures[0]
        assert not waiting, "a dialog did not open"
        if self.window.isVisible():
            self.activate(self.window)
