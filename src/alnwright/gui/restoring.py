"""Offers the unsaved work that a crash left behind."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from alnwright.files import AlignmentFile
from alnwright.formats.registry import FORMATS
from alnwright.formats.source import STANDARD_STREAM
from alnwright.gui.dialogs import ask
from alnwright.gui.opening import read_or_explain
from alnwright.gui.recovery import Leftover, leftovers
from alnwright.model.problems import some
from alnwright.model.progress import Progress

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def offer_recovery(window: "MainWindow") -> None:
    if found := leftovers():
        listed = some(f"{each.name} ({time.strftime('%d %b %H:%M', time.localtime(each.time))})" for each in found)
        choices: dict[str, Callable[[], object]] = {
            "Restore": partial(_restore, window),
            "Discard": partial(_discard, window, found),
            "Later": lambda: None,
        }
        window.banner.offer(f"Alnwright did not close properly. It kept your unsaved work on {listed}.", choices)


def _restore(window: "MainWindow") -> None:
    for leftover in leftovers():
        if file := read_or_explain(window, leftover.name, partial(_read, leftover)):
            for tab in window.all_tabs:
                if leftover.path and tab.document.path == leftover.path and not tab.document.is_modified:
                    window.close_tab(tab)
            file.signature = leftover.signature
            document = window.add_file(file).document
            document.path = None if file.path == STANDARD_STREAM else leftover.path
            document.format = FORMATS.get(leftover.format, file.origin)
            document.touched.update(leftover.members or () if document.path else ())
            document.switch_to(min(leftover.index, file.n_alignments - 1))
            window.controls.recovery.adopt(document, leftover)
            document.history.resetClean()


def _read(leftover: Leftover, path: str, progress: Progress) -> AlignmentFile:
    return leftover.read(progress)


def _discard(window: "MainWindow", found: list[Leftover]) -> None:
    if ask(window, "Discard the unsaved work?", "It cannot be brought back.", "&Discard"):
        for leftover in found:
            leftover.discard()
