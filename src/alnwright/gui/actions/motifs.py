"""The Motifs menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import EditError
from alnwright.base.numbers import numbers
from alnwright.base.wording import counted
from alnwright.gui.actions import sorting
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.figures import export_diagram, export_logos
from alnwright.gui.actions.rules import has_cursor
from alnwright.gui.document.history import Location
from alnwright.gui.storage.made_motifs import may_drop_motifs, save_motifs
from alnwright.gui.storage.reading import show_hits
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.tabs.opening import replace_hits
from alnwright.gui.tools.hits_tool import MoveHitsTool
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Floats, Mask
from alnwright.motifs import curation, reports
from alnwright.motifs.anchoring import best_hits, line_up
from alnwright.motifs.hits import Hits, Motif
from alnwright.motifs.matrices import empty_set, matrix_from_columns
from alnwright.motifs.overlay import Overlay, Scan
from alnwright.motifs.readers.motif_files import read_motifs
from alnwright.motifs.readers.results import read_result
from alnwright.motifs.scanning.scan import ScanOptions
from alnwright.motifs.strays import survey
from alnwright.motifs.summaries import hit_counts, motif_names

_MOST_OFFERED = 30
_LONGEST_NAME = 32


def _overlay(context: Context) -> Overlay:
    overlay = context.scene.overlay
    assert overlay is not None, "only actions that need hits may ask for them"
    return overlay


def _has_hits(context: Context) -> bool:
    return context.has_tab and context.scene.overlay is not None


def _current_scan(context: Context) -> Scan | None:
    """None also if the hits are those of a MAST result."""
    source = context.document.view.hit_source if _has_hits(context) else None
    return source if isinstance(source, Scan) else None


def _is_scanned(context: Context) -> bool:
    return _current_scan(context) is not None


def _options(context: Context) -> ScanOptions:
    scan = _current_scan(context)
    return scan.options if scan else ScanOptions()


def _scan(context: Context) -> None:
    if motifs := context.choose_and_read("Scan for Motifs", read_motifs):
        options = replace(_options(context), both_strands=not motifs.is_forward_only)
        replace_hits(context.workspace, Scan(motifs, options))


def _load_hits(context: Context) -> None:
    if result := context.choose_and_read("Load Hits", read_result):
        replace_hits(context.workspace, result)


def _change_options(context: Context) -> None:
    old = _options(context)
    scan = _current_scan(context)
    dialog = FormDialog(context.parent, "Scan Options", "Scan")
    threshold = line_edit(f"{old.threshold:g}")
    strands = choice_box({"Both": True, "Forward only": False}, old.both_strands)
    background = choice_box(
        {"MAST's": "mast", "The motif file's": "file", "The alignment's": "alignment"}, old.background
    )
    for label, field in (
        ("Hits have &p below:", threshold),
        ("&Strands of DNA motifs:", strands),
        ("&Background:", background),
    ):
        dialog.form.addRow(label, field)
    threshold.selectAll()

    def chosen() -> ScanOptions:
        values = numbers(threshold.text())
        if len(values) != 1 or not 0 < values[0] <= 1:
            raise EditError("The threshold is a number above 0 and at most 1, such as 1e-4.")
        return ScanOptions(threshold=values[0], both_strands=strands.currentData(), background=background.currentData())

    options = dialog.run(chosen) if scan else None
    if scan and options:
        show_hits(context.parent, context.document, Scan(scan.motif_set, options))


def _from_selection(context: Context) -> None:
    """The new motif joins those that are being scanned for."""
    alignment = context.alignment
    rows = context.navigator.selected_rows
    scan = _current_scan(context)
    motifs = scan.motif_set if scan else empty_set(alignment)
    if len(rows) <= 1:
        rows = np.arange(alignment.n_rows)
    matrix = matrix_from_columns(alignment, rows, context.navigator.selection.columns, motifs)
    show_hits(context.parent, context.document, Scan(motifs.with_made(matrix), _options(context)))


def _remove_hits(context: Context) -> None:
    view = context.document.view
    if may_drop_motifs(context.parent, view.hit_source, context.workspace.start_folder):
        view.set_hits(None)


def _save_motifs(context: Context) -> None:
    if scan := _current_scan(context):
        save_motifs(context.parent, scan.motif_set, context.workspace.start_folder)


def _save_hits(context: Context) -> None:
    kinds = {"Table of hits (*)": "hits", "Table of sequences (*)": "sequences", "GFF3 (*)": "gff3"}
    suggestion = str(Path(context.workspace.start_folder, "hits.tsv"))
    path, kind = QFileDialog.getSaveFileName(context.parent, "Export Hits", suggestion, ";;".join(kinds))
    if path:
        header, lines_of = reports.REPORTS[kinds.get(kind, "hits")]
        write_side_file(context.parent, path, "\n".join([header, *lines_of(context.alignment, _overlay(context)), ""]))


def _annotate(context: Context, make: Callable[[Alignment, Hits], Steps]) -> None:
    context.document.apply(
        "Hits to Annotation", make(context.alignment, _overlay(context).shown()), context.navigator.location
    )


def _best_pvalues(context: Context, motif: int) -> Floats:
    """For each row, of its shown hits of a motif; infinite if it has none."""
    hits = _overlay(context).shown()
    hits = hits[hits["motif"] == motif]
    rows = context.alignment.sequences.indices_of(hits["item"].astype(np.int64))
    best = np.full(context.alignment.n_rows + 1, np.inf)  # The spare last place takes the hits of deleted rows.
    np.minimum.at(best, rows, np.nan_to_num(hits["pvalue"], nan=1))
    return best[:-1]


def _select(context: Context, chosen: Mask) -> None:
    context.navigator.select_rows(context.alignment.sequences.ids[chosen])
    context.say(f"Selected {counted(int(chosen.sum()), 'sequence')}")


def _select_by_evalue(context: Context) -> None:
    dialog = FormDialog(context.parent, "Select by E-value", "Select")
    limit = line_edit("0.01")
    side = choice_box({"Below it": True, "At or above it": False})
    dialog.form.addRow("&E-value:", limit)
    dialog.form.addRow("&Rows:", side)
    limit.selectAll()

    def select() -> None:
        values = numbers(limit.text())
        if len(values) != 1:
            raise EditError("The E-value is one number, such as 1e-5.")
        is_below = _overlay(context).evalues(context.alignment) < values[0]
        _select(context, is_below if side.currentData() else ~is_below)

    dialog.run(select)


def _select_with(context: Context, motif: int) -> None:
    _select(context, np.isfinite(_best_pvalues(context, motif)))


def _select_without(context: Context, motif: int) -> None:
    _select(context, np.isinf(_best_pvalues(context, motif)))


def _sort_by_evalue(context: Context) -> None:
    sorting.sort_view(context, np.argsort(_overlay(context).evalues(context.alignment), kind="stable"))


def _sort_by_motif(context: Context, motif: int) -> None:
    sorting.sort_view(context, np.argsort(_best_pvalues(context, motif), kind="stable"))


def _offered_motifs(context: Context) -> list[Motif]:
    """Of a database, those with the most hits."""
    overlay = _overlay(context)
    counts = hit_counts(overlay)
    numbers = list(counts)
    if len(numbers) > _MOST_OFFERED:
        numbers = sorted((number for number in numbers if counts[number]), key=lambda number: -counts[number])
    return [overlay.motifs[number] for number in numbers[:_MOST_OFFERED]]


def _title_of(motif: Motif) -> str:
    return f"Motif {motif.number}   {motif_names(motif)[:_LONGEST_NAME]}".strip()


def _line_up(context: Context) -> None:
    if not _has_hits(context):
        _scan(context)
    if not _has_hits(context):
        return
    context.document.gestures.end_all()
    alignment = context.alignment
    hits = _overlay(context).shown()
    n_rows = {motif.number: len(best_hits(alignment, hits, motif.number)) for motif in _offered_motifs(context)}
    titles = {
        f"{_title_of(motif)}   (in {n_rows[motif.number]:,} of {counted(alignment.n_rows, 'row')})": motif.number
        for motif in _offered_motifs(context)
        if n_rows[motif.number]
    }
    if not titles:
        raise EditError("No hits are shown to line the rows up on.")
    dialog = FormDialog(context.parent, "Line Up on Motif", "Line Up")
    box = choice_box(titles)
    dialog.form.addRow("&Motif:", box)
    dialog.message.setText("Gaps are added at the ends, so that each row's best hit lies in the same columns.")
    if number := dialog.run(box.currentData):
        if alignment.is_unaligned and context.document.format.unaligned_title:
            context.document.view.set_lined_up(True)
        context.document.apply(f"Line Up on Motif {number}", line_up(alignment, hits, number))
        best = best_hits(alignment, _overlay(context).shown(), number)
        if len(best):
            context.navigator.reveal(Location(int(best["item"][0]), int(best["first_column"][0])))


def _move_hits(context: Context) -> None:
    context.document.gestures.end_all()
    alignment = context.alignment
    hits = _overlay(context).shown()
    found = run_with_progress(context.parent, "Comparing…", lambda progress: survey(alignment, hits))
    if not found.strays:
        raise EditError(found.why_none(alignment))
    selection = context.navigator.selection
    rows = set(context.navigator.selected_rows.tolist())
    in_rows = [stray for stray in found.strays if stray.row in rows]
    selected = [stray for stray in in_rows if stray.hit.first_column == selection.columns.start] or in_rows
    context.tab.show_tool(partial(MoveHitsTool, survey=found, chosen=selected))


def _for_each_motif(name: str, tip: str, run: Callable[[Context, int], None]) -> Callable[[Context], list[Action]]:
    def actions(context: Context) -> list[Action]:
        motifs = _offered_motifs(context) if _has_hits(context) else []
        return [
            Action(
                f"motifs.{name}.{each.number}", menu_text(_title_of(each)), tip, partial(_with_motif, run, each.number)
            )
            for each in motifs
        ]

    return actions


def _with_motif(run: Callable[[Context, int], None], number: int, context: Context) -> None:
    run(context, number)


def _show_misaligned(context: Context) -> None:
    context.tab.show_page(context.tab.side.motifs)
    context.tab.side.motifs.pages.setCurrentWidget(context.tab.side.motifs.strays)


def _toggle_diagram(context: Context) -> None:
    is_shown = context.tab.shows_diagram
    context.tab.diagram.setVisible(not is_shown)


def _with_hits(name: str, title: str, tip: str, run: Callable[[Context], object]) -> Action:
    return Action(f"motifs.{name}", title, tip, run, enabled=_has_hits)


_ALIGN_MENU = Menu(
    "&Align",
    [
        _with_hits("move_hits", "Move Hits into &Place…", "Preview misaligned hits in their usual columns", _move_hits),
        Action(
            "motifs.line_up",
            "Line &Up on Motif…",
            "Add gaps at the ends, so that each row's best hit lies in the same columns",
            _line_up,
            enabled=has_cursor,
        ),
    ],
)

_SORT_MENU = Menu(
    "Sor&t",
    [
        _with_hits("sort_evalue", "By &E-value", "The best sequences first", _sort_by_evalue),
        Menu("By &Motif", _for_each_motif("sort", "The best hits first", _sort_by_motif)),
        None,
        *sorting.ACTIONS,
    ],
)

_SELECT_MENU = Menu(
    "S&elect",
    [
        _with_hits(
            "select_evalue", "By &E-value…", "Select the sequences below or above an E-value", _select_by_evalue
        ),
        Menu("&With", _for_each_motif("with", "Rows with a hit", _select_with)),
        Menu("With&out", _for_each_motif("without", "Rows without a hit", _select_without)),
    ],
)

_TRACKS_MENU = Menu(
    "&Write Hits to Tracks",
    [
        _with_hits(
            "to_rows",
            "As &Sequence Tracks",
            "Write the shown hits as #=GR MOTIF",
            partial(_annotate, make=curation.as_residue_tracks),
        ),
        _with_hits(
            "to_columns",
            "As a &Column Track",
            "Write the hits' usual columns as #=GC MOTIF_cons",
            partial(_annotate, make=curation.as_column_track),
        ),
    ],
)

_EXPORT_MENU = Menu(
    "E&xport",
    [
        _with_hits("export_diagram", "Block &Diagram…", "The block diagram as PDF, SVG, PNG or HTML", export_diagram),
        _with_hits("export_logos", "&Logos…", "The motifs' logos as PDF, SVG, PNG or HTML", export_logos),
        None,
        _with_hits("save_hits", "&Hits…", "Save the shown hits as a table or GFF3", _save_hits),
        Action(
            "motifs.save", "&Motifs…", "Save the motifs as MEME or log-odds text", _save_motifs, enabled=_is_scanned
        ),
    ],
)

MENU = Menu(
    "&Motifs",
    [
        Action(
            "motifs.scan",
            "&Scan for Motifs…",
            "Scan the rows with the motifs of MEME, STREME, JASPAR, TRANSFAC, HOMER or others",
            _scan,
            keys=("Ctrl+Shift+M",),
            icon="hits",
        ),
        Action(
            "motifs.load_hits",
            "&Load Hits…",
            "Draw the hits of MAST or FIMO, or MEME's own sites",
            _load_hits,
            keys=("Ctrl+Shift+H",),
        ),
        Action(
            "motifs.from_selection",
            "&Make Motif from Selection",
            "Scan with a motif made of the selected columns",
            _from_selection,
            enabled=has_cursor,
        ),
        Action(
            "motifs.options",
            "Scan &Options…",
            "Threshold, strands and background",
            _change_options,
            enabled=_is_scanned,
        ),
        _with_hits("clear", "&Remove Hits", "Stop drawing the hits", _remove_hits),
        None,
        Action(
            "motifs.diagram",
            "&Block Diagram",
            "Each sequence as a line with its hits, under the alignment",
            _toggle_diagram,
            keys=("Shift+F7",),
            enabled=_has_hits,
            checked=lambda context: context.tab.shows_diagram,
        ),
        _with_hits(
            "misaligned",
            "Misali&gned Sequences",
            "List the hits that are not in their motif's usual columns",
            _show_misaligned,
        ),
        None,
        _ALIGN_MENU,
        _SORT_MENU,
        _SELECT_MENU,
        _TRACKS_MENU,
        None,
        _EXPORT_MENU,
    ],
)
