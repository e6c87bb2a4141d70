"""The options of the 2D drawing's figure, beside a preview."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QSizePolicy, QWidget

from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.media import check_size, image_of
from alnwright.drawing.figures.options import KINDS, PAPERS, SCREEN_DPI, Medium, RnaOptions
from alnwright.drawing.figures.rna import RnaDrawing
from alnwright.gui.dialogs.figure_output import PRINT_DPI
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.viewing.theme import DARK, LIGHT

_ELEMENTS = {
    "conservation": "&Conservation",
    "significant": "&Significant pairs",
    "numbers": "Column &numbers",
    "legend": "&Legend",
}


class RnaFigureDialog(FormDialog):
    def __init__(self, parent: QWidget, drawing: RnaDrawing) -> None:
        super().__init__(parent, "Export 2D Drawing", "Export…")
        self._drawing = drawing
        self._timer = QTimer(self, singleShot=True, interval=60)
        self._timer.timeout.connect(self._preview)
        self.kind = choice_box({title: kind for kind, title in KINDS.items()})
        self.paper = choice_box({title: name for name, title in PAPERS.items()}, "fit")
        self.dpi = NumberField(10, 4800, suffix=" dpi", value=PRINT_DPI)
        self.title = line_edit(drawing.scene.alignment.family_text("DE") or "")
        self.title.setCursorPosition(0)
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
            box.toggled.connect(lambda *_: self._timer.start())
        for signal in (self.title.textChanged, self.kind.currentIndexChanged):
            signal.connect(lambda *_: self._timer.start())
        across = QHBoxLayout()
        self.body.removeItem(self.form)
        self.form.setParent(None)
        self.body.insertLayout(0, across, stretch=1)
        across.addLayout(self.form)
        across.addWidget(self.picture, stretch=1)

    def _figure(self) -> Figure:
        is_on = {name: box.isChecked() for name, box in self.boxes.items()}
        theme = DARK if self.dark.isChecked() else LIGHT
        return self._drawing.figure(RnaOptions(self.title.text().strip(), theme, **is_on))

    def chosen(self) -> tuple[Figure, Medium]:
        """Raises FigureError."""
        figure = self._figure()
        medium = Medium(self.kind.currentData(), self.paper.currentData(), self.dpi.whole)
        check_size(figure, medium)
        return figure, medium

    def _preview(self) -> None:
        self.form.setRowVisible(self.paper, self.kind.currentData() == "pdf")
        self.form.setRowVisible(self.dpi, self.kind.currentData() == "png")
        figure = self._figure()
        width, height = figure.size
        scale = min(1, self.picture.width() / width, self.picture.height() / height) * self.devicePixelRatioF()
        image = image_of(figure, max(1, SCREEN_DPI * scale))
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._timer.start()
