"""What every dialog of a figure has: the format, the title, and a preview that follows the fields."""

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.media import check_size
from alnwright.drawing.figures.options import KINDS, PAPERS, Medium
from alnwright.gui.dialogs.figure_output import PRINT_DPI
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box, line_edit


class FigureForm(FormDialog):
    """A subclass lays out the fields, makes the figure and draws its preview."""

    def __init__(self, parent: QWidget, name: str, title: str, for_printing: bool = False) -> None:
        super().__init__(parent, name, "Preview…" if for_printing else "Export…")
        self._timer = QTimer(self, singleShot=True, interval=60)
        self._timer.timeout.connect(self._preview)
        self.kind = choice_box({text: kind for kind, text in KINDS.items()})
        self.paper = choice_box({text: paper for paper, text in PAPERS.items() if paper != "fit" or not for_printing})
        self.dpi = NumberField(10, 4800, suffix=" dpi", value=PRINT_DPI)
        self.title = line_edit(title)
        self.title.setCursorPosition(0)

    def figure(self) -> Figure:
        """Raises FigureError."""
        raise NotImplementedError

    def draw_preview(self) -> None:
        raise NotImplementedError

    def put_beside_form(self, preview: QWidget) -> None:
        across = QHBoxLayout()
        self.body.removeItem(self.form)
        self.form.setParent(None)
        self.body.insertLayout(0, across, stretch=1)
        across.addLayout(self.form)
        across.addWidget(preview, stretch=1)

    def preview_on(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(lambda *_: self._timer.start())

    def chosen(self) -> tuple[Figure, Medium]:
        """Raises FigureError."""
        figure = self.figure()
        medium = Medium(self.kind.currentData(), self.paper.currentData(), self.dpi.whole)
        check_size(figure, medium)
        return figure, medium

    def _preview(self) -> None:
        self.form.setRowVisible(self.paper, self.kind.currentData() == "pdf")
        self.form.setRowVisible(self.dpi, self.kind.currentData() == "png")
        self.draw_preview()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._timer.start()
