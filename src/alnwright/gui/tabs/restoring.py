"""Offers the unsaved work that a crash left behind."""

import time
from collections.abc import Callable
from functools import partial

from alnwright.base.errors import FormatError
from alnwright.base.wording import some
from alnwright.files.recovery.facts import fingerprint_from
from alnwright.files.recovery.reading import Restored, restore
from alnwright.formats.registry import FORMATS
from alnwright.gui.document.destination import Destination
from alnwright.gui.storage.leftovers import Leftover, leftovers, sweep
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress

_MOST_NAMED = 6


def _described(leftover: Leftover) -> str:
    when = time.strftime("%d %b %H:%M", time.localtime(leftover.time))
    where = f", on {leftover.host}, where it may still be open" if leftover.host else ""
    return f"{leftover.name} ({when}{where})"


def offer_recovery(workspace: Workspace, banner: Banner) -> None:
    sweep()
    if found := leftovers():
        choices: dict[str, Callable[[], object]] = {
            "Restore": partial(_restore_all, workspace, banner),
            "Discard": partial(_discard, workspace, banner, found),
            "Later": lambda: None,
        }
        opening = "Alnwright" if all(each.host for each in found) else "Alnwright did not close properly. It"
        listed = some(map(_described, found), _MOST_NAMED)
        banner.offer(f"{opening} kept your unsaved work on {listed}.", choices)


def _restore_all(workspace: Workspace, banner: Banner) -> None:
    for leftover in leftovers():
        try:
            restored = run_with_progress(workspace, f"Restoring {leftover.name}…", partial(restore, leftover.copy))
        except FormatError as error:
            show_message(workspace, f"{leftover.name} could not be restored.", str(error))
        except Cancelled:
            workspace.say("Cancelled")
            offer_recovery(workspace, banner)
            return
        else:
            _open(workspace, leftover, restored)


def _open(workspace: Workspace, leftover: Leftover, restored: Restored) -> None:
    file = restored.file
    facts = restored.facts
    claim = leftover.claim()
    unedited = [tab for tab in workspace.tabs_of(facts.path or "") if not tab.document.is_modified]
    file.atom_files.given = facts.atom_folders
    document = workspace.add_file(file).document
    format = file.format if facts.format == file.format.name else FORMATS.get(facts.format, file.format)
    document.resume(Destination(facts.path, format, fingerprint_from(facts.on_disk)), restored.steps, restored.edited)
    document.switch_to(max(0, min(facts.index, file.n_alignments - 1)))
    for tab in unedited:
        if tab.document.view.hit_source:
            document.view.set_hits(tab.document.view.hit_source)
        workspace.close_tab(tab)

    def let_go() -> None:
        leftover.discard()
        claim.unlock()

    workspace.recovery.once_safe(document, let_go)
    document.say(f"Restored {document.name}; it is not saved yet")
    if restored.warning:
        show_message(workspace, f"{leftover.name} may not be restored whole.", restored.warning)


def _discard(workspace: Workspace, banner: Banner, offered: list[Leftover]) -> None:
    if not ask(workspace, "Discard the unsaved work?", "It cannot be brought back.", "&Discard", loses_work=True):
        offer_recovery(workspace, banner)
        return
    # Another window may have restored one of them meanwhile.
    for leftover in leftovers():
        if leftover.copy in {each.copy for each in offered}:
            leftover.discard()
