"""Draws the figures of `render` and `tree`. Qt must have been started, since importing this module loads it."""

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.cli.messages import writing
from alnwright.cli.progress import progress_bar
from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.block_diagram import diagram_figure
from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.logos import logos_figure
from alnwright.drawing.figures.media import figure_bytes
from alnwright.drawing.figures.options import FigureOptions, Medium, RnaOptions
from alnwright.drawing.figures.rna import RnaDrawing
from alnwright.drawing.figures.trees import tree_figure
from alnwright.drawing.painters.trees import TreePicture
from alnwright.io.writing import save
from alnwright.model.annotation.tree import Node
from alnwright.viewing.block_diagram import BlockDiagram, DiagramOptions
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import LIGHT


def write_alignment(scene: Scene, options: FigureOptions, atom_files: AtomFiles, target: str, medium: Medium) -> None:
    """Raises FigureError."""
    _write(alignment_figure(scene, options, atom_files), target, medium)


def write_rna(scene: Scene, options: RnaOptions, target: str, medium: Medium) -> None:
    """Raises EditError."""
    _write(RnaDrawing(scene).figure(options), target, medium)


def write_diagram(
    scene: Scene, options: DiagramOptions, title: str, legend: bool, width: float | None, target: str, medium: Medium
) -> None:
    """Raises EditError."""
    with progress_bar("Laying out") as progress:
        diagram = BlockDiagram.of(scene, options, progress)
    _write(diagram_figure(scene, diagram, title, legend, width), target, medium)


def write_logos(scene: Scene, title: str, target: str, medium: Medium) -> None:
    """Raises FigureError."""
    _write(logos_figure(scene, title), target, medium)


def write_tree(root: Node, target: str, medium: Medium) -> None:
    _write(tree_figure(TreePicture(root), "", LIGHT), target, medium)


def _write(figure: Figure, target: str, medium: Medium) -> None:
    with progress_bar("Drawing") as progress:
        data = figure_bytes(figure, medium, progress)
    with writing(target):
        save(target, [data])
