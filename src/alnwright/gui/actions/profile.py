"""Curate > Profile HMM."""

from functools import partial
from itertools import chain

import numpy as np
from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.analysis.profiles.hmm import ProfileHmm, build_hmm, profile_for, read_hmm, row_scores
from alnwright.analysis.profiles.operations import addition, found_entries, realignment
from alnwright.analysis.profiles.paths import Entry, read_entries
from alnwright.analysis.profiles.placements import RowPlacement, place_rows
from alnwright.analysis.profiles.searching import find_domains
from alnwright.analysis.profiles.seeds import is_seed
from alnwright.base.errors import EditError
from alnwright.base.extras import HMMER
from alnwright.base.progress import Progress
from alnwright.base.wording import counted, some
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.extras import needing
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.document import Document
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.tools.profile_tools import AddTool, Propose, RealignTool
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.edit.moves import Proposal
from alnwright.viewing.marks import Scores


def _hmm_of(document: Document) -> ProfileHmm:
    return profile_for(document.alignment, document.hmm)


def _realign(context: Context, whole: bool) -> None:
    document = context.document
    document.gestures.end_all()
    alignment = context.alignment
    rows = np.arange(alignment.n_rows) if whole else context.navigator.selected_rows
    as_seed = is_seed(alignment, document.format)

    def work(progress: Progress) -> tuple[RowPlacement, Proposal]:
        placement = place_rows(_hmm_of(document), alignment, rows, progress)
        return placement, realignment(alignment, placement, as_seed, progress)

    placement, first = run_with_progress(context.parent, "Aligning to the profile…", work)
    propose = partial(realignment, alignment, placement)
    tool = context.tab.show_tool(partial(RealignTool, propose=propose, as_seed=as_seed, first=first))
    # A seed's preview stays, since the other layout is still to be had there.
    if not tool.gesture.trial and not as_seed:
        tool.finish()
        context.say("The rows are already as the profile has them")


def _add(context: Context, searches: bool) -> None:
    document = context.document
    path = context.choose_file("Search a FASTA File" if searches else "Align the Sequences of a FASTA File")
    if not path:
        return
    document.gestures.end_all()
    alignment = context.alignment
    as_seed = is_seed(alignment, document.format)

    def work(progress: Progress) -> tuple[Propose, Proposal]:
        profile = _hmm_of(document)
        profile.check_suits(alignment.alphabet)
        entries = list(read_entries(path, progress))
        domains = find_domains(profile, entries, progress) if searches else None

        def propose(as_seed: bool, progress: Progress) -> Proposal:
            new = entries if domains is None else found_entries(alignment, domains, as_seed)
            if not new:
                raise EditError("No new domain was found." if searches else "The file has no residues.")
            return addition(profile, alignment, new, as_seed, progress)

        return propose, propose(as_seed, progress)

    propose, first = run_with_progress(context.parent, "Searching…" if searches else "Aligning to the profile…", work)
    noun = "Domain" if searches else "Sequence"
    context.tab.show_tool(partial(AddTool, noun=noun, propose=propose, as_seed=as_seed, first=first))


def add_entries(document: Document, navigator: GridNavigator, entries: list[Entry]) -> None:
    """Align unaligned entries to the alignment, and add them as one step, selected. Raises EditError and Cancelled."""
    document.gestures.end_all()
    alignment = document.alignment
    names = set(alignment.names)
    new = [entry for entry in entries if entry.name not in names and len(entry.symbols)]
    known = [entry.name for entry in entries if entry.name in names]
    remarks = [f"Already there, and not added: {some(known)}."] if known else []
    if not new:
        document.remark(" ".join(remarks) or "There are no residues to add.")
        return
    parent = document.parent()
    assert isinstance(parent, QWidget)
    as_seed = is_seed(alignment, document.format)
    proposal = run_with_progress(
        parent,
        "Aligning to the profile…",
        lambda progress: addition(_hmm_of(document), alignment, new, as_seed, progress),
    )
    rows = list(proposal.marked)
    document.apply(f"Add {counted(len(rows), 'Sequence')}", chain(proposal.steps, remarks), navigator.location)
    navigator.select_rows(alignment.sequences.ids[rows])


def _score(context: Context) -> None:
    document = context.document
    scene = context.scene
    profile = run_with_progress(context.parent, "Building the profile…", lambda progress: _hmm_of(document))
    scores = run_with_progress(context.parent, "Scoring…", partial(row_scores, profile, scene.alignment))
    document.view.show_scores(Scores.of_rows(scene.alignment, scores, profile.thresholds))
    reached = [f"{tag} {least:g}: {np.count_nonzero(scores >= least):,}" for tag, least in profile.thresholds.items()]
    text = f"Rows that reach {', '.join(reached)}, of {len(scores):,}." if reached else "There is no GA, TC or NC."
    context.tab.offers.offer(
        f"Bit scores are beside the names. {text}",
        {
            "Sort": partial(context.trigger, "sort.score"),
            "Filter…": partial(context.trigger, "curate.low_scores"),
            "OK": context.tab.setFocus,
        },
    )


def _load(context: Context) -> None:
    if profile := context.choose_and_read("Use a Profile HMM", read_hmm):
        profile.check_suits(context.alignment.alphabet)
        context.document.use_hmm(profile)
        context.say(f"Using the profile {profile.hmm.name}, of {counted(profile.hmm.M, 'match state')}")


def _export(context: Context) -> None:
    alignment = context.alignment
    profile = run_with_progress(context.parent, "Building the profile…", lambda progress: build_hmm(alignment))
    path, _ = QFileDialog.getSaveFileName(context.parent, "Export the Profile HMM", str(context.suggested_path(".hmm")))
    if path:
        write_side_file(context.parent, path, profile.text())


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
            lambda context: context.document.use_hmm(None),
            enabled=lambda context: context.document.hmm is not None,
        ),
        _action("profile.export", "&Export…", "Write the alignment's profile as hmmbuild would", _export),
    ],
)
