"""Offers the unsaved work that a crash left behind."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from alnwright.base.errors import FormatError
from alnwright.base.wording import some
from alnwright.files.recovery.facts import fingerprint_from
from alnwright.files.recovery.reading import Restored, restore
from alnwright.formats.registry import FORMATS
from alnwright.gui.storage.leftovers import Leftover, leftovers, sweep
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

_MOST_NAMED = 6


def _described(leftover: Leftover) -> str:
    when = time.strftime("%d %b %H:%M", time.localtime(leftover.time))
    where = f", on {leftover.host}, where it may still be open" if leftover.host else ""
    return f"{leftover.name} ({when}{where})"


def offer_recovery(window: "MainWindow") -> None:
    sweep()
    if found := leftovers():
        choices: dict[str, Callable[[], object]] = {
            "Restore": partial(_restore_all, window),
            "Discard": partial(_discard, window, found),
            "Later": lambda: None,
        }
        opening = "Alnwright" if all(each.host for each in found) else "Alnwright did not close properly. It"
        listed = some(map(_described, found), _MOST_NAMED)
        window.banner.offer(f"{opening} kept your unsaved work on {listed}.", choices)


def _restore_all(window: "MainWindow") -> None:
    for leftover in leftovers():
        try:
            restored = run_with_progress(window, f"Restoring {leftover.name}…", partial(restore, leftover.copy))
        except FormatError as error:
            show_message(window, f"{leftover.name} could not be restored.", str(error))
        except Cancelled:
            window.status.say("Cancelled")
            offer_recovery(window)
            return
        else:
            _open(window, leftover, restored)


def _open(window: "MainWindow", leftover: Leftover, restored: Restored) -> None:
    file, facts, claim = restored.file, restored.facts, leftover.claim()
    file.atom_files.given = facts.atom_folders
    replaced = [tab for tab in window.all_tabs if facts.path and tab.document.path == facts.path]
    document = window.add_file(file).document
    document.belong_to(facts.path, FORMATS.get(facts.format, file.origin), fingerprint_from(facts.on_disk))
    document.take_history(restored.steps, restored.edited)
    document.switch_to(max(0, min(facts.index, file.n_alignments - 1)))
    if unedited := [tab for tab in replaced if not tab.document.is_modified]:
        if hits := unedited[0].document.hits:
            document.set_hits(hits, None)
        window.close_tab(unedited[0])

    def let_go() -> None:
        leftover.discard()
        claim.unlock()

    window.controls.recovery.once_safe(document, let_go)
    window.refresh()
    document.said.emit(f"Restored {document.name}; it is not saved yet")
    if restored.warning:
        show_message(window, f"{leftover.name} may not be restored whole.", restored.warning)


def _discard(window: "MainWindow", offered: list[Leftover]) -> None:
    if not ask(window, "Discard the unsaved work?", "It cannot be brought back.", "&Discard"):
        offer_recovery(window)
        return
    # Another window may have restored one of them meanwhile.
    for leftover in leftovers():
        if leftover.copy in {each.copy for each in offered}:
            leftover.discard()
