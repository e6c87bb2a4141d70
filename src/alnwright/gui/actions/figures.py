"""The commands that make figures. The drawing code is loaded when one is first used."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication

from alnwright.drawing.figures.options import SCREEN_DPI
from alnwright.gui.actions.action import Action
from alnwright.gui.actions.rules import has_cursor, has_residues
from alnwright.gui.storage.opening import start_folder
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.viewing.theme import LIGHT

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def stem_for(window: "MainWindow", ending: str = "") -> Path:
    return Path(start_folder(window), Path(window.document.name).stem + ending)


def _export(window: "MainWindow") -> None:
    from alnwright.gui.dialogs.figure import FigureDialog
    from alnwright.gui.dialogs.figure_output import save_figure

    dialog = FigureDialog(window)
    if chosen := dialog.run(dialog.chosen):
        save_figure(window, chosen[0], stem_for(window), chosen[1])


def _print(window: "MainWindow") -> None:
    from alnwright.gui.dialogs.figure import FigureDialog
    from alnwright.gui.dialogs.figure_output import print_figure

    dialog = FigureDialog(window, for_printing=True)
    if chosen := dialog.run(dialog.chosen):
        print_figure(window, chosen[0], chosen[1].paper)


def _copy(window: "MainWindow") -> None:
    from alnwright.drawing.figures.alignments import alignment_figure
    from alnwright.drawing.figures.media import image_of
    from alnwright.gui.dialogs.figure import selected_part

    options, document = replace(selected_part(window), wrap=0, legend=False), window.document
    figure = alignment_figure(replace(document.scene, theme=LIGHT), options, document.file.atom_files)
    image = run_with_progress(window, "Drawing…", lambda progress: image_of(figure, 2 * SCREEN_DPI, progress))
    QGuiApplication.clipboard().setImage(image)
    window.status.say(f"Copied a picture of {image.width():,} by {image.height():,} pixels")


def export_tree(window: "MainWindow") -> None:
    from alnwright.drawing.figures.trees import tree_figure
    from alnwright.gui.dialogs.figure_output import save_figure

    if picture := window.tab.tree.plot.picture:
        save_figure(window, tree_figure(replace(picture, marked=set()), "", LIGHT), stem_for(window, "-tree"))


EXPORT = Action(
    "file.figure",
    "Export &Figure…",
    "PDF, SVG, PNG or HTML, with a preview",
    _export,
    ("Ctrl+Shift+F",),
    enabled=has_residues,
)
PRINT = Action(
    "file.print",
    "Prin&t…",
    "Lay the alignment out in blocks, preview and print",
    _print,
    ("Ctrl+P",),
    enabled=has_residues,
)
COPY = Action("edit.copy_image", "Copy as &Image", "Copy a picture of the selection", _copy, enabled=has_cursor)
