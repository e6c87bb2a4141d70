"""The Motifs menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import EditError
from alnwright.base.numbers import numbers
from alnwright.base.wording import counted
from alnwright.gui.actions import sorting
from alnwright.gui.actions.action import Action, Menu
from alnwright.gui.actions.rules import has_cursor
from alnwright.gui.storage.opening import choose_and_read, choose_file, load_hits, show_hits, start_folder
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Floats, Mask
from alnwright.motifs import curation, reports
from alnwright.motifs.hits import Hits
from alnwright.motifs.matrices import empty_set, matrix_from_columns
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.readers.motif_files import log_odds_text, meme_text, read_motifs
from alnwright.motifs.scanning.scan import Scanner, ScanOptions

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def _overlay(window: "MainWindow") -> Overlay:
    overlay = window.document.scene.overlay
    assert overlay is not None, "only actions that need hits may ask for them"
    return overlay


def _has_hits(window: "MainWindow") -> bool:
    return window.has_tab and window.document.scene.overlay is not None


def _scanner(window: "MainWindow") -> Scanner | None:
    return finder if _has_hits(window) and isinstance(finder := _overlay(window).finder, Scanner) else None


def _is_scanned(window: "MainWindow") -> bool:
    return _scanner(window) is not None


def _options(window: "MainWindow") -> ScanOptions:
    return scanner.options if (scanner := _scanner(window)) else ScanOptions()


def _scan(window: "MainWindow") -> None:
    if motifs := choose_and_read(window, "Scan for Motifs", read_motifs):
        show_hits(window, (motifs, _options(window)))


def _load_hits(window: "MainWindow") -> None:
    if path := choose_file(window, "Load MAST Hits"):
        load_hits(window, path)


def _change_options(window: "MainWindow") -> None:
    old, scanner, dialog = _options(window), _scanner(window), FormDialog(window, "Scan Options", "Scan")
    threshold, strands = (
        line_edit(f"{old.threshold:g}"),
        choice_box({"Both": True, "Forward only": False}, old.both_strands),
    )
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
        if [0 < value <= 1 for value in numbers(threshold.text())] != [True]:
            raise EditError("The threshold is a number above 0 and at most 1, such as 1e-4.")
        return ScanOptions(numbers(threshold.text())[0], strands.currentData(), background.currentData())

    if scanner and (options := dialog.run(chosen)):
        show_hits(window, (scanner.motif_set, options))


def _from_selection(window: "MainWindow") -> None:
    """The new motif joins those that are being scanned for."""
    alignment, rows = window.alignment, window.navigator.selected_rows
    motifs = scanner.motif_set if (scanner := _scanner(window)) else empty_set(alignment)
    rows = rows if len(rows) > 1 else np.arange(alignment.n_rows)
    matrix = matrix_from_columns(alignment, rows, window.navigator.selection.columns, motifs)
    show_hits(window, (replace(motifs, matrices=[*motifs.matrices, matrix]), _options(window)))


def _save(window: "MainWindow", title: str, name: str, writers: dict[str, Callable[[], str]]) -> None:
    path, chosen = QFileDialog.getSaveFileName(window, title, str(Path(start_folder(window), name)), ";;".join(writers))
    if path:
        write_side_file(window, path, writers.get(chosen, next(iter(writers.values())))())


def _save_motifs(window: "MainWindow") -> None:
    if scanner := _scanner(window):
        writers = {"MEME text (*)": meme_text, "MAST log-odds text (*)": log_odds_text}
        _save(
            window,
            "Save Motifs",
            "motifs.txt",
            {kind: partial(write, scanner.motif_set) for kind, write in writers.items()},
        )


def _save_hits(window: "MainWindow") -> None:
    def text(report: str) -> str:
        header, lines_of = reports.REPORTS[report]
        return "\n".join([header, *lines_of(window.alignment, _overlay(window)), ""])

    kinds = {"Table of hits (*)": "hits", "Table of sequences (*)": "sequences", "GFF3 (*)": "gff3"}
    _save(window, "Save Hits", "hits.tsv", {kind: partial(text, report) for kind, report in kinds.items()})


def _annotate(window: "MainWindow", make: Callable[[Alignment, Hits], Steps]) -> None:
    window.document.apply(
        "Hits to Annotation", make(window.alignment, _overlay(window).shown()), window.navigator.location
    )


def _best_pvalues(window: "MainWindow", motif: int) -> Floats:
    """For each row, of its shown hits of a motif; infinite if it has none."""
    hits = _overlay(window).shown()
    hits, best = hits[hits["motif"] == motif], np.full(window.alignment.n_rows + 1, np.inf)
    np.minimum.at(
        best, window.alignment.sequences.indices_of(hits["item"].astype(np.int64)), np.nan_to_num(hits["pvalue"], nan=1)
    )
    return best[:-1]


def _select(window: "MainWindow", chosen: Mask) -> None:
    window.navigator.select_rows(window.alignment.sequences.ids[chosen])
    window.status.say(f"Selected {counted(int(chosen.sum()), 'sequence')}")


def _select_by_evalue(window: "MainWindow") -> None:
    dialog, limit = FormDialog(window, "Select by E-value", "Select"), line_edit("0.01")
    side = choice_box({"Below it": True, "At or above it": False})
    dialog.form.addRow("&E-value:", limit)
    dialog.form.addRow("&Rows:", side)
    limit.selectAll()

    def select() -> None:
        if len(values := numbers(limit.text())) != 1:
            raise EditError("The E-value is one number, such as 1e-5.")
        _select(window, (_overlay(window).evalues(window.alignment) < values[0]) == side.currentData())

    dialog.run(select)


def _for_each_motif(
    name: str, title: str, run: Callable[["MainWindow", int], None]
) -> Callable[["MainWindow"], list[Action]]:
    def actions(window: "MainWindow") -> list[Action]:
        numbered = _overlay(window).motifs if _has_hits(window) else {}
        return [
            Action(f"motifs.{name}.{number}", f"Motif {number}", title, partial(_with_motif, run, number))
            for number in numbered
        ]

    return actions


def _with_motif(run: Callable[["MainWindow", int], None], number: int, window: "MainWindow") -> None:
    run(window, number)


def _show_misaligned(window: "MainWindow") -> None:
    window.controls.show_panel(window.side.motifs)
    window.side.motifs.pages.setCurrentWidget(window.side.motifs.strays)


def _with_hits(name: str, title: str, tip: str, run: Callable[["MainWindow"], object]) -> Action:
    return Action(f"motifs.{name}", title, tip, run, enabled=_has_hits)


MENU = Menu(
    "&Motifs",
    [
        Action(
            "motifs.scan",
            "&Scan for Motifs…",
            "Scan the rows with a MEME, log-odds or GCG file",
            _scan,
            ("Ctrl+Shift+M",),
            "hits",
        ),
        Action(
            "motifs.load_hits",
            "&Load MAST Hits…",
            "Draw a hit list, mast.xml or mast.txt",
            _load_hits,
            ("Ctrl+Shift+H",),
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
        _with_hits("clear", "&Remove Hits", "Stop drawing the hits", lambda w: w.document.set_hits(None, None)),
        None,
        _with_hits(
            "misaligned", "Misali&gned Rows", "List rows whose hit lies in other columns than most", _show_misaligned
        ),
        Menu(
            "Sor&t Rows",
            [
                _with_hits(
                    "sort_evalue",
                    "By &E-value",
                    "The best sequences first",
                    lambda w: sorting.sort_view(w, np.argsort(_overlay(w).evalues(w.alignment), kind="stable")),
                ),
                Menu(
                    "By &Motif",
                    _for_each_motif(
                        "sort",
                        "The best hits first",
                        lambda w, n: sorting.sort_view(w, np.argsort(_best_pvalues(w, n), kind="stable")),
                    ),
                ),
                None,
                *sorting.ACTIONS,
            ],
        ),
        Menu(
            "S&elect Rows",
            [
                _with_hits(
                    "select_evalue", "By &E-value…", "Select the sequences below or above an E-value", _select_by_evalue
                ),
                Menu(
                    "&With",
                    _for_each_motif(
                        "with", "Rows with a hit", lambda w, n: _select(w, np.isfinite(_best_pvalues(w, n)))
                    ),
                ),
                Menu(
                    "With&out",
                    _for_each_motif(
                        "without", "Rows without a hit", lambda w, n: _select(w, np.isinf(_best_pvalues(w, n)))
                    ),
                ),
            ],
        ),
        None,
        _with_hits(
            "to_rows",
            "Hits to Se&quence Tracks",
            "Write the shown hits as #=GR MOTIF",
            partial(_annotate, make=curation.as_residue_tracks),
        ),
        _with_hits(
            "to_columns",
            "Hits to &Column Track",
            "Write their usual columns as #=GC MOTIF_cons",
            partial(_annotate, make=curation.as_column_track),
        ),
        _with_hits("save_hits", "Save &Hits…", "As a table or GFF3", _save_hits),
        Action("motifs.save", "Sa&ve Motifs…", "As MEME or log-odds text", _save_motifs, enabled=_is_scanned),
    ],
)
