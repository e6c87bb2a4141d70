"""What Curate does with a profile: aligning, searching and scoring."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.analysis.profiles.choosing import profile_for, read_profile, require_builder
from alnwright.analysis.profiles.cm import CovarianceModel
from alnwright.analysis.profiles.infernal import HOW_TO_INSTALL, has_infernal
from alnwright.analysis.profiles.operations import addition, found_entries, realignment
from alnwright.analysis.profiles.paths import Entry, read_entries
from alnwright.analysis.profiles.placements import RowPlacement, place_rows
from alnwright.analysis.profiles.profile import Profile, is_structural_rna, row_scores, symbols_of
from alnwright.analysis.profiles.seeds import is_seed
from alnwright.base.errors import EditError
from alnwright.base.extras import HMMER
from alnwright.base.progress import Progress
from alnwright.base.wording import counted, some
from alnwright.gui.actions.action import Action, Context, Menu, Rule
from alnwright.gui.actions.extras import explaining
from alnwright.gui.actions.infernal import CHOOSE_FOLDER
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.document import Document
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.tools.profile_tools import AddTool, Propose, RealignTool
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.edit.moves import Proposal
from alnwright.model.symbols import Floats
from alnwright.viewing.marks import Scores


def _profile_of(document: Document, progress: Progress) -> Profile:
    family = document.file.family
    return profile_for(document.alignment, document.hmm, family.folder if family else None, progress)


def _realign(context: Context, whole: bool) -> None:
    document = context.document
    document.gestures.end_all()
    alignment = context.alignment
    rows = np.arange(alignment.n_rows) if whole else context.navigator.selected_rows
    as_seed = is_seed(alignment, document.format)

    def work(progress: Progress) -> tuple[RowPlacement, Proposal]:
        placement = place_rows(_profile_of(document, progress), alignment, rows, progress)
        return placement, realignment(alignment, placement, as_seed, progress)

    placement, first = run_with_progress(context.parent, "Aligning to the profile…", work)
    propose = partial(realignment, alignment, placement)
    tool = context.tab.show_tool(partial(RealignTool, propose=propose, as_seed=as_seed, first=first))
    # A seed's preview stays, since the other layout is still to be had there, and an RNA's tells of its pairs.
    if not tool.gesture.trial and not as_seed and not is_structural_rna(alignment):
        tool.finish()
        context.say("The rows are already as the profile has them")


def _add(context: Context, searches: bool) -> None:
    document = context.document
    if document.hmm is None:
        require_builder(context.alignment)
    path = context.choose_file("Search a FASTA File" if searches else "Align the Sequences of a FASTA File")
    if not path:
        return
    document.gestures.end_all()
    alignment = context.alignment
    as_seed = is_seed(alignment, document.format)

    def work(progress: Progress) -> tuple[Propose, Proposal]:
        profile = _profile_of(document, progress)
        entries = list(read_entries(path, progress))
        domains = None
        if searches:
            domains = profile.domains(entries, progress)
            profile = replace(profile, remark=profile.search_remark)

        def propose(as_seed: bool, progress: Progress) -> Proposal:
            new = entries if domains is None else found_entries(alignment, domains, as_seed)
            if not new:
                cause = f"No new domain was found. {profile.remark}" if searches else "The file has no residues."
                raise EditError(cause.strip())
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
        lambda progress: addition(_profile_of(document, progress), alignment, new, as_seed, progress),
    )
    rows = list(proposal.marked)
    document.apply(f"Add {counted(len(rows), 'Sequence')}", chain(proposal.steps, remarks), navigator.location)
    navigator.select_rows(alignment.sequences.ids[rows])


def _score(context: Context, by_search: bool = False) -> None:
    document = context.document
    scene = context.scene
    alignment = scene.alignment

    def work(progress: Progress) -> tuple[Profile, Floats]:
        profile = _profile_of(document, progress)
        if not by_search:
            return profile, row_scores(profile, alignment, progress)
        if not isinstance(profile, CovarianceModel):
            raise EditError(f"This needs a covariance model. {'' if has_infernal() else HOW_TO_INSTALL}".strip())
        return profile, profile.search_scores([symbols_of(alignment, row) for row in range(alignment.n_rows)], progress)

    profile, scores = run_with_progress(context.parent, "Scoring…", work)
    document.view.show_scores(Scores.of_rows(alignment, scores, profile.thresholds))
    reached = [
        f"{np.count_nonzero(scores >= least):,} reach {tag} {least:g}" for tag, least in profile.thresholds.items()
    ]
    text = f"Of {counted(len(scores), 'row')}, {', '.join(reached)}." if reached else "This profile has no thresholds."
    source = ""
    second_opinion = {}
    if isinstance(profile, CovarianceModel):
        source = " from cmsearch" if by_search else " from cmalign"
        if not by_search and (scores < profile.thresholds.get("GA", -np.inf)).any():
            text += " cmsearch, for which GA is set, often scores a row higher."
            second_opinion = {"Ask cmsearch": partial(context.trigger, "profile.score_by_search")}
    context.tab.offers.offer(
        f"Bit scores{source} are beside the names. {text} {profile.remark}".strip(),
        {
            **second_opinion,
            "Sort": partial(context.trigger, "sort.score"),
            "Filter…": partial(context.trigger, "curate.low_scores"),
            "OK": context.tab.setFocus,
        },
    )


def _load(context: Context) -> None:
    if profile := context.choose_and_read("Use a Profile HMM or a Covariance Model", read_profile):
        profile.check_suits(context.alignment.alphabet)
        context.document.use_hmm(profile)
        context.say(f"Using the profile {profile.name}, of {counted(profile.n_states, 'match state')}")


def _export(context: Context) -> None:
    alignment = context.alignment
    profile = run_with_progress(context.parent, "Building the profile…", partial(profile_for, alignment, None, None))
    suggested = str(context.suggested_path(profile.suffix))
    path, _ = QFileDialog.getSaveFileName(context.parent, "Export the Profile", suggested)
    if path:
        write_side_file(context.parent, path, profile.text())
        if profile.remark:
            context.document.remark(profile.remark)


def _action(name: str, title: str, tip: str, run: Callable[[Context], object], applies: Rule = has_residues) -> Action:
    """Either of pyhmmer and Infernal serves some alignments, so each action asks for what its own needs."""
    has_neither = not HMMER.is_installed and not has_infernal()
    return explaining(name, f"{title} (install {HMMER.package})" if has_neither else title, tip, run, applies)


ALIGNING = [
    _action(
        "profile.realign",
        "&Realign All to the Profile",
        "Align every row as hmmalign or Infernal's cmalign does, and show what moved",
        partial(_realign, whole=True),
    ),
    _action(
        "profile.realign_selected",
        "Realign &Selected to the Profile",
        "Align these rows as hmmalign or Infernal's cmalign does, and show what moved",
        partial(_realign, whole=False),
        applies=on_row,
    ),
    _action(
        "profile.add",
        "&Align and Add Sequences…",
        "Whole sequences from a FASTA file, by hmmalign or cmalign",
        partial(_add, searches=False),
    ),
    _action(
        "profile.search",
        "Search and Add &Domains…",
        "The parts of a FASTA file that hmmsearch or cmsearch finds",
        partial(_add, searches=True),
    ),
]
MENU = Menu(
    "Profile &HMM or CM",
    [
        _action("profile.score", "S&core Sequences", "Bit scores to sort and filter by", _score),
        _action(
            "profile.score_by_search",
            "Score Sequences by c&msearch",
            "Each row's best hit, on the scale of Rfam's tables; slower",
            partial(_score, by_search=True),
            applies=lambda context: has_residues(context) and context.alignment.alphabet.is_nucleic,
        ),
        None,
        _action(
            "profile.load",
            "Use a Profile from a &File…",
            "An HMM or a covariance model, in place of one built from the alignment",
            _load,
        ),
        Action(
            "profile.own",
            "&Build It from the Alignment",
            "Stop using the profile from a file",
            lambda context: context.document.use_hmm(None),
            enabled=lambda context: context.document.hmm is not None,
        ),
        _action("profile.export", "&Export…", "Write the alignment's profile as hmmbuild or cmbuild would", _export),
        None,
        CHOOSE_FOLDER,
    ],
)
