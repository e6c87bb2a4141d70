"""The measurements that run.py makes, each in a process of its own. Prints one as JSON."""

import contextlib
import gc
import json
import os
import sys
import time
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from statistics import median

import numpy as np

import alnwright
from alnwright.files.reading import load
from alnwright.files.writing import write
from alnwright.model.edit.gaps import justify
from alnwright.model.edit.primitives import perform


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def peak_memory():
    line = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM"))
    return int(line.split()[1]) * 1024


def gap_edit(alignment):
    return justify(alignment, np.array([1]), range(60), -1)


def easel_read(path, format):
    from pyhmmer.easel import MSAFile

    start = time.perf_counter()
    with MSAFile(path, format) as file:
        kept = file.read()  # Or freeing it would be timed too.
        taken = time.perf_counter() - start
    assert kept
    return taken


def read_and_save(path):
    import psutil  # noqa: F401  Loading libraries is not timed for Easel either.

    start = time.perf_counter()
    file = load(path)
    found = {"read": time.perf_counter() - start, "memory": peak_memory()}
    (alignment,) = file.alignments
    found["cells"] = sum(matrix.cells.size for matrix in alignment.matrices.values())
    assert perform(alignment, justify(alignment, np.array([1]), range(alignment.n_columns), -1)).inverse
    return found | {"save": seconds(lambda: write(file, f"out{Path(path).suffix}"))}


def comparing(path):
    from alnwright.analysis.comparing.comparison import compare
    from alnwright.model.edit.columns import delete_columns, keep_columns
    from alnwright.model.edit.rows import delete_rows

    def curated(alignment):
        yield from delete_rows(alignment, np.arange(0, alignment.n_rows, 10))
        yield from keep_columns(alignment, range(alignment.n_columns // 10, alignment.n_columns * 9 // 10))
        yield justify(alignment, np.array([1]), range(alignment.n_columns), -1)

    def without_inserts(alignment):
        return delete_columns(alignment, np.flatnonzero(alignment.is_gap[alignment.sequences.cells].mean(axis=0) > 0.5))

    found = {"reading both": min(seconds(lambda: (load(path), load(path))) for _ in range(3))}
    (old,) = load(path).alignments
    for title, edit in {
        "the same": lambda _: None,
        "trimmed and thinned": curated,
        "inserts cut": without_inserts,
    }.items():
        new = old.copy()
        perform(new, edit(new))
        found[title] = min(seconds(lambda new=new: compare(old, new)) for _ in range(2))
    return found


def peak_of_command(*arguments):
    from alnwright.cli.main import commands

    with Path(os.devnull).open("w") as nowhere, contextlib.redirect_stdout(nowhere):
        commands(list(arguments), standalone_mode=False)
    return peak_memory()


def three_motifs(alignment):
    from alnwright.motifs.matrices import Matrix, empty_set, matrix_from_columns
    from alnwright.motifs.scanning.scan import ScanOptions

    motifs, rows = empty_set(alignment), np.arange(min(2000, alignment.n_rows))
    for first in (20, 120, 250):
        motifs.matrices.append(
            Matrix("made", matrix_from_columns(alignment, rows, range(first, first + 45), motifs).scores[:20])
        )
    return motifs, ScanOptions()


def scan(path):
    from alnwright.motifs.scanning.scan import Scanner

    (alignment,) = load(path).alignments
    motifs, options = three_motifs(alignment)
    letters = np.random.default_rng(1).integers(0, 20, alignment.sequences.count(alignment.is_residue).sum())

    def plain():
        for matrix in motifs.matrices:
            totals = np.zeros(len(letters) - 19, np.int32)
            for place, scores in enumerate(matrix.scores.astype(np.int32)):
                totals += scores[letters[place : place + len(totals)]]

    ours = min(
        seconds(lambda: Scanner(motifs, alignment, options).find(alignment, np.arange(alignment.n_rows)))
        for _ in range(3)
    )
    return {"scan": ours, "plain": min(seconds(plain) for _ in range(3))}


def paint():
    from PySide6.QtWidgets import QApplication

    QApplication.processEvents()


def settle(window, at_least=0.2):
    """Run the window until it is idle, and return its longest stall."""
    end, longest = time.perf_counter() + at_least, 0
    while window.context.document.is_busy or time.perf_counter() < end:
        longest = max(longest, seconds(lambda: (paint(), time.sleep(0.001))))
    return longest


def opened(path, with_hits=False):
    from alnwright.gui.storage.reading import show_hits
    from alnwright.motifs.overlay import Scan

    window = alnwright.view(path)
    window.preferences.side_panel = window.preferences.side_panel_opens = False
    window.resize(1920, 1080)
    if with_hits:
        show_hits(window, window.context.document, Scan(*three_motifs(window.context.alignment)))
    settle(window)
    return window


def frame_time(down, across, count):
    def step(number):
        down.setValue(down.maximum() // 2 + 3 * number)
        across.setValue(number)
        paint()

    return 1000 * median(seconds(lambda number=number: step(number)) for number in range(1, count + 1))


def frames(*paths):
    """All in turn within one process, so that a change in the machine's speed falls on each alike."""
    from PySide6.QtWidgets import QTableView

    small, large = (opened(path, with_hits=True) for path in paths)
    table, grid = QTableView(), small.workspace.tab.pane.grid
    table.setModel(grid.model())
    for header, size in ((table.horizontalHeader(), grid.metrics.width), (table.verticalHeader(), grid.metrics.height)):
        header.setMinimumSectionSize(1)
        header.setDefaultSectionSize(round(size))
    table.resize(1920, 1080)
    table.show()
    table.verticalScrollBar().valueChanged.connect(lambda: table.viewport().update())  # A whole frame, as ours is.
    paint()

    def ours(window):
        return frame_time(window.workspace.tab.pane.grid.verticalScrollBar(), window.workspace.tab.pane.frame.bar, 20)

    rounds = [
        (ours(small), ours(large), frame_time(table.verticalScrollBar(), table.horizontalScrollBar(), 2))
        for _ in range(8)
    ]
    for _ in range(10):
        large.menus.actions["view.zoom_out"].trigger()
    settle(large)
    return dict(zip(("small", "large", "table"), np.median(rounds, axis=0), strict=True)) | {"far": ours(large)}


def gap_edits(path):
    """Each edit and its undo up to the end of their painting, in turn with scrolling frames."""
    window = opened(path, with_hits=True)
    actions, grid, rounds = window.menus.actions, window.workspace.tab.pane.grid, []

    def painted(name):
        return 1000 * seconds(lambda: (actions[name].trigger(), paint()))

    for _ in range(15):
        settle(window)
        times = [frame_time(grid.verticalScrollBar(), window.workspace.tab.pane.frame.bar, 5)]
        for name in ("gaps.shift_right", "gaps.insert"):
            grid.move_to(2, 30)
            paint()
            times += [painted(name), painted("edit.undo")]
            assert not window.context.document.is_busy
        rounds.append(times)
    titles = "frame", "shift", "shift, undone", "gap and new column", "gap and new column, undone"
    return dict(zip(titles, np.median(rounds, axis=0), strict=True))


def longest_stall(work):
    """In milliseconds. A progress dialog keeps the window painting, so the stalls are measured by a timer."""
    from PySide6.QtCore import QTimer

    ticks, timer = [time.perf_counter()], QTimer(interval=1)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    timer.stop()
    return 1000 * max(np.diff([*ticks, time.perf_counter()]))


def stall_of_action(window, name):
    """Until all that follows in the background has been shown."""
    settle(window)
    action = window.menus.actions[name]
    assert action.isEnabled(), name
    return longest_stall(lambda: (action.trigger(), settle(window)))


def family_stalls(path):
    """The file is opened from a window that is there already, which must go on painting meanwhile."""
    from alnwright.gui.tabs.opening import open_path

    window = alnwright.view()
    window.resize(1920, 1080)
    paint()
    found = defaultdict(list)
    found["loading pyqtgraph, for any file"].append(longest_stall(lambda: import_module("alnwright.gui.grid.plot")))
    found["opening, to the first screen"].append(longest_stall(lambda: (open_path(window.workspace, path), paint())))
    found["counting and checking after that"].append(longest_stall(lambda: settle(window)))
    pane = window.workspace.tab.pane

    def scroll():
        for step in range(20):
            for bar in (pane.grid.verticalScrollBar(), pane.frame.bar):
                bar.setValue(bar.maximum() * (7 * step % 20) // 20)
            paint()
            time.sleep(0.002)

    def edit(state):
        pane.grid.move_to(2, 100)
        found[f"a gap edit{state}"].append(stall_of_action(window, "gaps.insert"))
        found[f"a gap edit{state}, undone"].append(stall_of_action(window, "edit.undo"))

    for _ in range(3):
        found["scrolling"].append(longest_stall(scroll))
        edit("")
        found["folding inserts"].append(stall_of_action(window, "view.hide_inserts"))
        found["scrolling, folded"].append(longest_stall(scroll))
        edit(", folded")
        found["unfolding"].append(stall_of_action(window, "view.show_all"))
    return {title: median(times) for title, times in found.items()}


def preview(path, name, *cutoffs):
    """From each new cutoff until its verdict has been painted."""
    window = opened(path)

    def await_verdict():
        while window.workspace.tab.tool.verdict is None:
            paint()
            time.sleep(0.001)
        paint()

    stall = longest_stall(lambda: (window.menus.actions[f"curate.{name}"].trigger(), await_verdict()))
    (field,) = window.workspace.tab.tool.fields
    times = defaultdict(list)
    for cutoff in cutoffs * 5:
        settle(window)
        times[cutoff].append(1000 * seconds(lambda cutoff=cutoff: (field.setValue(float(cutoff)), await_verdict())))
    return {"verdict": max(map(median, times.values())), "stall": stall}


def stalls(path):
    """With the side panel."""
    window = opened(path, with_hits=True)
    window.preferences.side_panel = True
    grid, found = window.workspace.tab.pane.grid, defaultdict(list)

    def measure(title, name, undoing="edit.undo"):
        for each, action in ((title, name), (f"{title}, undone", undoing))[: 1 + bool(undoing)]:
            found[each].append(stall_of_action(window, action))

    for _ in range(3):
        measure("select all", "select.all", None)
        measure("sort", "sort.name", "sort.none")
        measure("fold all tracks", "view.collapse_all", "view.collapse_all")
        window.context.navigator.select_rows(window.context.alignment.sequences.ids[50_000:51_000])
        measure("delete 1,000 rows", "sequences.delete")
        for which, column in (("the middle", 500), ("the last", 999)):
            grid.move_to(2, column)
            measure(f"delete {which} column", "columns.delete")
    return {title: median(times) for title, times in found.items()} | {"memory": peak_memory()}


def whole_job(path):
    from alnwright.gui.document.destination import Destination

    def job():
        window = opened(path)
        frame_time(window.workspace.tab.pane.grid.verticalScrollBar(), window.workspace.tab.pane.frame.bar, 20)
        document = window.context.document
        document.mark_saved(Destination(str(Path("out.sto").absolute()), document.format, None))
        document.apply("Gap", gap_edit(document.alignment))
        Path("out.sto").unlink(missing_ok=True)
        window.menus.actions["file.save"].trigger()
        assert not window.context.document.is_modified

    return {"time": seconds(job), "memory": peak_memory()}


def many(path):
    start, window = time.perf_counter(), alnwright.view(path)
    paint()
    found = {"first": time.perf_counter() - start}
    while (chooser := window.workspace.tab.chooser) and chooser.is_listing:
        settle(window, 0.01)
    found["listed"] = time.perf_counter() - start
    window.context.document.switch_to(window.context.document.file.n_alignments // 2)
    window.context.document.apply("Gap", gap_edit(window.context.alignment))
    found["save"] = seconds(lambda: write(window.context.document.file, "out.sto"))
    assert Path("out.sto").stat().st_size == Path(path).stat().st_size
    settle(window)
    return found | {"memory": peak_memory()}


def structure_page(n_residues, width):
    """A template with a target that has a gap at every fiftieth residue. Each time runs to the end of its painting."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    sys.path.append(str(Path(__file__).parents[1]))
    from structures import entry, helical_bundle, with_target

    atoms, row = helical_bundle(int(n_residues))
    Path("toy.pdb").write_text(atoms)
    target = "".join("-" if place % 50 == 30 else letter for place, letter in enumerate(row))
    Path("bundle.ali").write_text(with_target(entry("FIRST:A:LAST:A", row), target))
    window = opened("bundle.ali")
    actions, page = window.menus.actions, window.workspace.tab.side.structure.page
    actions["structure.show"].trigger()
    window.resizeDocks([window.dock], [int(width)], Qt.Orientation.Horizontal)

    def rest():
        while page.is_busy:
            settle(window, 0.005)

    def key(code):
        return 1000 * seconds(lambda: (QTest.keyClick(page.plot, code), paint()))

    def shifting():
        names = ["gaps.shift_right", "edit.undo"] * 10
        return 1000 * median(seconds(lambda name=name: (actions[name].trigger(), paint())) for name in names)

    def turning():
        return median(key(Qt.Key.Key_Right) for _ in range(36))

    rest()
    found = {"turning": turning()}
    found["smooth edges, after a rest"] = 1000 * median(seconds(lambda: (key(Qt.Key.Key_Up), rest())) for _ in range(5))
    gap = target.index("-", len(target) // 2)
    for column in (gap, gap - 1):
        window.workspace.tab.pane.grid.move_to(1, column)
        rest()
    found["shift"] = shifting()
    window.workspace.tab.pane.grid.move_to(1, gap)
    rest()
    found |= {"turning, close to a gap": turning(), "size": f"{page.plot.width()} x {page.plot.height()}"}
    window.workspace.tab.show_page(window.workspace.tab.side.legend)
    window.workspace.tab.pane.grid.move_to(1, gap - 1)
    settle(window)
    return found | {"shift without": shifting()}


if __name__ == "__main__":
    import_module("alnwright.cli.main")
    gc.set_threshold(100_000)  # As the command does.
    gc.freeze()
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])), flush=True)
    os._exit(0)  # A window with unsaved edits would ask about them.
