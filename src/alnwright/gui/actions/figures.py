"""The actions that make figures."""

from dataclasses import replace

from PySide6.QtGui import QGuiApplication

from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.media import image_of
from alnwright.drawing.figures.options import SCREEN_DPI
from alnwright.drawing.figures.trees import tree_figure
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.actions.rules import has_cursor, has_residues
from alnwright.gui.dialogs.figure import FigureDialog, selected_region
from alnwright.gui.dialogs.figure_output import print_figure, save_figure
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.viewing.theme import LIGHT


def _export(context: Context) -> None:

    dialog = FigureDialog(context.parent, context.navigator)
    if chosen := dialog.run(dialog.chosen):
        figure, medium = chosen
        save_figure(context.parent, figure, context.suggested_path(), medium)


def _print(context: Context) -> None:

    dialog = FigureDialog(context.parent, context.navigator, for_printing=True)
    if chosen := dialog.run(dialog.chosen):
        figure, medium = chosen
        print_figure(context.parent, figure, medium.paper)


def _copy(context: Context) -> None:

    options = replace(selected_region(context.navigator), wrap=0, legend=False)
    light_scene = replace(context.scene, style=replace(context.scene.style, theme=LIGHT))
    figure = alignment_figure(light_scene, options, context.document.file.atom_files)
    image = run_with_progress(context.parent, "Drawing…", lambda progress: image_of(figure, 2 * SCREEN_DPI, progress))
    QGuiApplication.clipboard().setImage(image)
    context.say(f"Copied a picture of {image.width():,} by {image.height():,} pixels")


def export_tree(context: Context) -> None:

    if picture := context.tab.tree.plot.picture:
        figure = tree_figure(replace(picture, marked=set()), "", LIGHT)
        save_figure(context.parent, figure, context.suggested_path("-tree"))


EXPORT = Action(
    "file.figure",
    "Export &Figure…",
    "PDF, SVG, PNG or HTML, with a preview",
    _export,
    keys=("Ctrl+Shift+F",),
    enabled=has_residues,
)
PRINT = Action(
    "file.print",
    "Prin&t…",
    "Lay the alignment out in blocks, preview and print",
    _print,
    keys=("Ctrl+P",),
    enabled=has_residues,
)
COPY = Action("edit.copy_image", "Copy as &Image", "Copy a picture of the selection", _copy, enabled=has_cursor)
