"""The Family menu: working in the folder of a Pfam or Rfam family."""

from dataclasses import replace
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QFileDialog

from alnwright.analysis.families.scores import are_among
from alnwright.analysis.profiles.paths import Entry
from alnwright.analysis.profiles.profile import symbols_of
from alnwright.base.errors import EditError
from alnwright.base.wording import some
from alnwright.files.family import seed_files
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.extras import explaining
from alnwright.gui.actions.profile import add_entries
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.dialogs.desc_form import DescForm, FamilyForm
from alnwright.gui.document.history import Location
from alnwright.gui.tabs.opening import open_path
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.io.writing import save
from alnwright.model.alignment import DESC
from alnwright.model.annotation.databases import PFAM, SEED_NAME
from alnwright.model.edit.desc import replace_desc
from alnwright.model.edit.seeds import pfam_name
from alnwright.model.symbols import TO_UPPER


def _is_seed(context: Context) -> bool:
    return context.document.family is not None


def _has_folder(context: Context) -> bool:
    return context.document.folder_watch is not None


def _open_folder(context: Context) -> None:
    if folder := QFileDialog.getExistingDirectory(context.parent, "Open Family", context.workspace.start_folder):
        open_path(context.workspace, folder)


def _show_desc(context: Context) -> None:
    context.tab.side.notes.show_notes_of(DESC)
    context.trigger("annotate.notes")


def _start_desc(context: Context) -> None:
    alignment = context.alignment
    assert alignment.database is not None
    form = DescForm(context.parent, "Start a DESC", alignment.database, context.document)
    if lines := form.run(form.lines):
        context.document.apply("Start a DESC", replace_desc(alignment, lines), Location(alignment.next_id - 1))
        _show_desc(context)


def _check(context: Context) -> None:
    assert context.alignment.database is not None
    context.document.checks.use_check_profile(context.alignment.database.seed_profile)
    context.trigger("view.problems")


def _open_full_alignment(context: Context) -> None:
    assert context.document.family is not None
    folder = context.document.family.folder
    name = folder.database.full_alignment
    if folder.stamp(name) is None:
        raise EditError(f"The folder has no {name} yet.")
    seed_names = list(context.alignment.names)
    was_open = bool(context.workspace.tabs_of(folder.path_of(name)))
    open_path(context.workspace, folder.path_of(name))
    if was_open or _is_seed(context):
        return
    alignment = context.alignment
    items = frozenset(alignment.sequences.ids[are_among(alignment.names, seed_names)].tolist())
    if 0 < len(items) < alignment.n_rows:
        view = context.document.view
        context.tab.offers.offer(
            f"SEED has {len(items):,} of these {alignment.n_rows:,} rows already.",
            {
                "Hide Them": lambda: view.arrange(replace(view.scene.arrangement, hidden_rows=items)),
                "OK": context.tab.setFocus,
            },
        )


def _seeds_for(context: Context) -> list[str]:
    """The SEED beside this file, or else those that are open."""
    if _is_seed(context):
        return []
    if watch := context.document.folder_watch:
        return [watch.folder.path_of(SEED_NAME)]
    documents = (tab.document for tab in context.workspace.all_tabs)
    return list(dict.fromkeys(each.path for each in documents if each.family and each.path))


def _choose_seed(context: Context) -> str | None:
    seeds = _seeds_for(context)
    if len(seeds) == 1:
        return seeds[0]
    dialog = FormDialog(context.parent, "Add to Which SEED?", "Add")
    folders = choice_box({str(Path(seed).parent): seed for seed in seeds})
    dialog.form.addRow("&Family:", folders)
    return dialog.run(folders.currentData)


def _add_to_seed(context: Context) -> None:
    alignment = context.alignment
    rows = context.navigator.selected_rows
    seed, source = _choose_seed(context), context.tab
    if seed is None:
        return
    open_path(context.workspace, seed)
    if context.tab not in context.workspace.tabs_of(seed):
        return
    is_pfam = context.alignment.database is PFAM
    names = [(is_pfam and pfam_name(alignment, row)) or alignment.names[row] for row in rows.tolist()]
    is_there = are_among(names, context.alignment.names)
    remark = f"SEED has this region already: {some(compress(names, is_there))}."
    if is_there.all():
        context.workspace.setCurrentWidget(source)
        context.document.remark(remark)
        return
    new = compress(zip(names, rows.tolist(), strict=True), ~is_there)
    add_entries(
        context.document,
        context.navigator,
        [Entry(name, "", TO_UPPER[symbols_of(alignment, row)]) for name, row in new],
    )
    context.navigator.grid.verticalScrollBar().setValue(len(context.navigator.grid.table.lines))
    if is_there.any():
        context.document.remark(
            f"{context.tab.banner.label.text() if context.tab.banner.isVisible() else ''} {remark}".strip()
        )


def _show_folder_scores(context: Context) -> None:
    assert context.document.folder_watch is not None
    context.document.folder_watch.read_scores(replaces_others=True)


def _has_scores(context: Context) -> bool:
    watch = context.document.folder_watch
    return bool(context.scene.scores) or bool(watch and watch.found and watch.found.of_search)


def _show_histogram(context: Context) -> None:
    from alnwright.gui.dialogs.score_histogram import ScoreHistogram  # It loads pyqtgraph.

    scores = context.scene.scores
    watch = context.document.folder_watch
    series = {}
    if watch and watch.found and watch.found.of_search:
        series[f"hit in {watch.found.search_file}"] = np.array(watch.found.of_search)
    of_rows = [scores.by_id[item] for item in context.alignment.sequences.ids.tolist() if item in scores.by_id]
    if of_rows:
        series["row with a score"] = np.array(of_rows)
    if not series:
        raise EditError("No row has a score.")
    thresholds = scores.thresholds or (watch.thresholds if watch else {})
    dialog = ScoreHistogram(context.parent, series, thresholds, context.scene.theme, context.suggested_path("-scores"))
    dialog.exec()
    dialog.deleteLater()


def _make_family(context: Context) -> None:
    context.document.gestures.end_all()
    form = FamilyForm(context.parent, context.document, context.workspace.start_folder)

    def submit() -> tuple[Path, list[tuple[str, str]] | None]:
        folder, lines = form.folder_and_lines()
        if context.workspace.tabs_of(str(folder / SEED_NAME)):
            raise EditError(f"The SEED of {folder.name} is open. Close it first, or choose another folder.")
        return folder, lines

    chosen = form.run(submit)
    if chosen is None:
        return
    folder, lines = chosen
    seed = folder / SEED_NAME
    detail = "It cannot be brought back once it is replaced."
    if seed.exists() and not ask(context.parent, f"{folder.name} has a SEED.", detail, "&Replace", loses_work=True):
        return
    rows = context.scene.arrangement.rows(context.alignment)
    texts = run_with_progress(context.parent, "Writing…", partial(seed_files, context.alignment, rows, lines))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            save(str(folder / name), [text])
    except OSError as error:
        show_message(context.parent, "The family could not be written.", f"{folder}: {error.strerror or error}")
        return
    open_path(context.workspace, str(folder))


MENU = Menu(
    "Famil&y",
    [
        Action("family.open", "&Open Folder…", "A family's SEED, DESC and scores", _open_folder, needs_file=False),
        Action(
            "family.make",
            "&Make a Pfam Family…",
            "Write these rows as a bare SEED in a folder, with a new DESC, and open it",
            _make_family,
            enabled=lambda context: has_residues(context) and not context.alignment.alphabet.is_nucleic,
        ),
        None,
        Action("family.desc", "Edit &DESC", "On the Notes page", _show_desc, enabled=_is_seed),
        Action(
            "family.start_desc",
            "S&tart a DESC…",
            "For a folder that has none",
            _start_desc,
            enabled=lambda context: _is_seed(context) and not context.alignment.desc_notes,
        ),
        Action("family.check", "&Check", "List what check-in would refuse", _check, enabled=_is_seed),
        None,
        Action(
            "family.full",
            "Open &Full Alignment",
            "ALIGN, in a second tab",
            _open_full_alignment,
            keys=("Ctrl+Alt+A",),
            enabled=_is_seed,
        ),
        explaining(
            "family.add",
            "&Add Selected Sequences to SEED",
            "Align them to the SEED of this folder, or to one that is open",
            _add_to_seed,
            applies=lambda context: on_row(context) and bool(_seeds_for(context)),
        ),
        None,
        Action(
            "family.scores",
            "Show the Search's &Scores",
            "From the folder's tables, in place of other scores",
            _show_folder_scores,
            enabled=_has_folder,
        ),
        Action(
            "family.histogram",
            "Score &Histogram…",
            "The scores of the search and of the rows, against GA",
            _show_histogram,
            enabled=_has_scores,
        ),
    ],
)
