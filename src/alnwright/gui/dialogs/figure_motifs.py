"""The options of the block diagram's figure, and of the logos'."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from alnwright.drawing.figures.block_diagram import diagram_figure
from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.logos import logos_figure
from alnwright.drawing.figures.options import MOST_MILLIMETRES
from alnwright.gui.dialogs.figure_preview import PreviewDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.viewing.block_diagram import BlockDiagram
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import DARK, LIGHT


def _themed(scene: Scene, is_dark: bool) -> Scene:
    return replace(scene, style=replace(scene.style, theme=DARK if is_dark else LIGHT))


class DiagramFigureDialog(PreviewDialog):
    def __init__(self, parent: QWidget, scene: Scene, diagrams: dict[str, BlockDiagram]) -> None:
        """`diagrams` are the choices of what to draw, by their titles."""
        super().__init__(parent, "Export Block Diagram", scene.alignment.note_text("DE") or "")
        self._scene = scene
        self._diagrams = diagrams
        self.scope = choice_box({title: title for title in diagrams})
        self.legend = QCheckBox("Key")
        self.legend.setChecked(True)
        self.dark = QCheckBox("Dark background")
        self.millimetres = NumberField(0, MOST_MILLIMETRES, suffix=" mm")
        self.millimetres.setSingleStep(10)
        self.millimetres.setSpecialValueText("Automatic")
        self.add_fields({"&What:": self.scope, "&Title:": self.title, "W&idth:": self.millimetres})
        self.add_boxes([self.legend, self.dark])
        self.preview_on(self.scope.currentIndexChanged, self.millimetres.valueChanged)
        self.fit_paper()

    def figure(self) -> Figure:
        scene = _themed(self._scene, self.dark.isChecked())
        diagram = self._diagrams[self.scope.currentData()]
        return diagram_figure(
            scene, diagram, self.title.text().strip(), self.legend.isChecked(), self.millimetres.whole
        )


class LogosFigureDialog(PreviewDialog):
    def __init__(self, parent: QWidget, scene: Scene) -> None:
        super().__init__(parent, "Export Logos", "")
        self._scene = scene
        self.dark = QCheckBox("Dark background")
        self.add_fields({"&Title:": self.title})
        self.add_boxes([self.dark])
        self.fit_paper()

    def figure(self) -> Figure:
        return logos_figure(_themed(self._scene, self.dark.isChecked()), self.title.text().strip())
