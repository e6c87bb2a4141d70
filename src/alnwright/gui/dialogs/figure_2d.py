"""The options of the 2D drawing's figure, beside a preview."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QCheckBox, QLabel, QSizePolicy, QWidget

from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.media import image_of
from alnwright.drawing.figures.options import SCREEN_DPI, RnaOptions
from alnwright.drawing.figures.rna import RnaDrawing
from alnwright.gui.dialogs.figure_form import FigureForm
from alnwright.viewing.theme import DARK, LIGHT

_ELEMENTS = {
    "conservation": "&Conservation",
    "significant": "&Significant pairs",
    "numbers": "Column &numbers",
    "legend": "&Legend",
}


class RnaFigureDialog(FigureForm):
    def __init__(self, parent: QWidget, drawing: RnaDrawing) -> None:
        super().__init__(parent, "Export 2D Drawing", drawing.scene.alignment.family_text("DE") or "")
        self._drawing = drawing
        self.paper.setCurrentIndex(self.paper.findData("fit"))
        self.boxes = {name: QCheckBox(title) for name, title in _ELEMENTS.items()}
        for name, box in self.boxes.items():
            box.setEnabled(name != "significant" or drawing.scene.significant is not None)
            box.setChecked(box.isEnabled())
        self.dark = QCheckBox("&Dark background")
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.picture.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._lay_out()
        self.resize(parent.window().size() * 0.85)

    def _lay_out(self) -> None:
        fields = {"&Format:": self.kind, "&Paper:": self.paper, "&Resolution:": self.dpi, "&Title:": self.title}
        for label, field in fields.items():
            field.setFixedWidth(200)
            self.form.addRow(label, field)
        for box in (*self.boxes.values(), self.dark):
            self.form.addRow(box)
            self.preview_on(box.toggled)
        self.preview_on(self.title.textChanged, self.kind.currentIndexChanged)
        self.put_beside_form(self.picture)

    def figure(self) -> Figure:
        is_on = {name: box.isChecked() for name, box in self.boxes.items()}
        theme = DARK if self.dark.isChecked() else LIGHT
        return self._drawing.figure(RnaOptions(self.title.text().strip(), theme, **is_on))

    def draw_preview(self) -> None:
        figure = self.figure()
        width, height = figure.size
        scale = min(1, self.picture.width() / width, self.picture.height() / height) * self.devicePixelRatioF()
        image = image_of(figure, max(1, SCREEN_DPI * scale))
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))
