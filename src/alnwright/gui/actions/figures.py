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
from alnwright.gui.dialogs.figure_motifs import DiagramFigureDialog, LogosFigureDialog
from alnwright.gui.dialogs.figure_output import print_figure, save_figure
from alnwright.gui.dialogs.figure_preview import PreviewDialog
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.viewing.block_diagram import BlockDiagram
from alnwright.viewing.theme import LIGHT


def _export_from(context: Context, dialog: PreviewDialog, ending: str = "") -> None:
    if chosen := dialog.run(dialog.chosen):
        figure, medium = chosen
        save_figure(context.parent, figure, context.suggested_path(ending), medium)


def _export(context: Context) -> None:
    _export_from(context, FigureDialog(context.parent, context.navigator))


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


def export_diagram(context: Context) -> None:
    """With the axis and the order that the diagram in the window has."""
    context.document.gestures.end_all()
    scene = context.scene
    options = context.tab.diagram.options()
    choices = {"All that is shown": options}
    if len(rows := context.navigator.selected_rows) > 1:
        choices["The selected rows"] = replace(options, rows=rows)
    diagrams = run_with_progress(
        context.parent,
        "Laying out…",
        lambda progress: {title: BlockDiagram.of(scene, each, progress) for title, each in choices.items()},
    )
    _export_from(context, DiagramFigureDialog(context.parent, scene, diagrams), "-diagram")


def export_logos(context: Context) -> None:
    _export_from(context, LogosFigureDialog(context.parent, context.scene), "-logos")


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
