"""Curate > Profile HMM."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QFileDialog

from alnwright.analysis.profiles.hmm import ProfileHmm, build_hmm, read_hmm, row_scores
from alnwright.analysis.profiles.paths import Entry, domains_in, read_entries
from alnwright.analysis.profiles.realigning import RowPlacement, add_aligned, place_new_rows, place_rows, realign
from alnwright.base.errors import EditError
from alnwright.base.extras import HMMER
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.actions.action import Action, Menu
from alnwright.gui.actions.extras import needing
from alnwright.gui.actions.figures import stem_for
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.document import Document
from alnwright.gui.storage.opening import choose_and_read, choose_file
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.tools.moves_tool import MovesTool
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.symbols import Indices

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def _profile(document: Document) -> ProfileHmm:
    return document.hmm or build_hmm(document.alignment)


def _realign(window: "MainWindow", whole: bool) -> None:
    document, alignment = window.document, window.alignment
    rows = np.arange(alignment.n_rows) if whole else window.navigator.selected_rows

    def work(progress: Progress) -> tuple[RowPlacement, list[Indices]]:
        placement = place_rows(_profile(document), alignment, rows, progress)
        return placement, placement.moved(alignment)

    placement, moved = run_with_progress(window, "Aligning to the profile…", work)
    by_row = dict(zip(placement.rows.tolist(), moved, strict=True))
    window.controls.show_tool(partial(MovesTool, operation=realign(alignment, placement), moved=by_row))
    if (tool := window.controls.tool) and not tool.gesture.trial:
        tool.finish()
        window.status.say("The rows are already as the profile has them")


def _add(window: "MainWindow", searches: bool) -> None:
    document, alignment = window.document, window.alignment
    if not (path := choose_file(window, "Search a FASTA File" if searches else "Align the Sequences of a FASTA File")):
        return

    def work(progress: Progress) -> tuple[list[Entry], RowPlacement]:
        profile, entries = _profile(document), list(read_entries(path, progress))
        if searches:
            profile.check_suits(alignment.alphabet)
            entries = domains_in(profile, entries, progress, alignment.names)
        if not entries:
            raise EditError("No new domain was found." if searches else "The file has no residues.")
        return entries, place_new_rows(profile, alignment, entries, progress)

    entries, placement = run_with_progress(window, "Searching…" if searches else "Aligning to the profile…", work)
    added = counted(len(entries), "Domain" if searches else "Sequence")
    document.apply(f"Add {added}", add_aligned(alignment, entries, placement), window.navigator.location)
    window.navigator.select_rows(alignment.sequences.ids[placement.rows])


def _score(window: "MainWindow") -> None:
    document, scene = window.document, window.document.scene
    profile = run_with_progress(window, "Building the profile…", lambda progress: _profile(document))
    scores = run_with_progress(window, "Scoring…", partial(row_scores, profile, scene.alignment))
    scene.set_scores(scores, profile.thresholds)
    document.rearranged.emit()
    reached = [f"{tag} {least:g}: {np.count_nonzero(scores >= least):,}" for tag, least in profile.thresholds.items()]
    text = f"Rows that reach {', '.join(reached)}, of {len(scores):,}." if reached else "There is no GA, TC or NC."
    actions = window.menus.actions
    window.tab.offers.offer(
        f"Bit scores are beside the names. {text}",
        {
            "Sort": actions["sort.score"].trigger,
            "Filter…": actions["curate.low_scores"].trigger,
            "OK": window.tab.setFocus,
        },
    )


def _load(window: "MainWindow") -> None:
    if profile := choose_and_read(window, "Use a Profile HMM", read_hmm):
        profile.check_suits(window.alignment.alphabet)
        window.document.hmm = profile
        window.status.say(f"Using the profile {profile.hmm.name}, of {counted(profile.hmm.M, 'match state')}")


def _export(window: "MainWindow") -> None:
    alignment = window.alignment
    profile = run_with_progress(window, "Building the profile…", lambda progress: build_hmm(alignment))
    if path := QFileDialog.getSaveFileName(window, "Export the Profile HMM", str(stem_for(window, ".hmm")))[0]:
        write_side_file(window, path, profile.text())


_action = partial(needing, HMMER, applies=has_residues)

MENU = Menu(
    "Profile &HMM",
    [
        _action(
            "profile.realign",
            "&Realign All",
            "Align every row to the profile, and show what moved",
            partial(_realign, whole=True),
        ),
        _action(
            "profile.realign_selected",
            "Realign &Selected",
            "Align these rows to the profile, and show what moved",
            partial(_realign, whole=False),
            applies=on_row,
        ),
        _action(
            "profile.add",
            "&Align and Add Sequences…",
            "Whole sequences from a FASTA file",
            partial(_add, searches=False),
        ),
        _action(
            "profile.search",
            "Search and Add &Domains…",
            "The parts of a FASTA file that the profile finds",
            partial(_add, searches=True),
        ),
        _action("profile.score", "S&core Rows", "Bit scores to sort and filter by", _score),
        None,
        _action("profile.load", "Use a Profile from a &File…", "In place of one built from the alignment", _load),
        Action(
            "profile.own",
            "&Build It from the Alignment",
            "Stop using the profile from a file",
            lambda w: setattr(w.document, "hmm", None),
            enabled=lambda w: w.document.hmm is not None,
        ),
        _action("profile.export", "&Export…", "Write the alignment's profile as hmmbuild would", _export),
    ],
)
