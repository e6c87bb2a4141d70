"""What the dialogs of figures in pages share: the format, the title, and a preview of the beginning."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from PySide6.QtCore import Qt, QTimer, SignalInstance
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QLabel, QWidget

from alnwright.base.wording import counted
from alnwright.drawing.figures.figure import Block, Figure
from alnwright.drawing.figures.media import check_size, image_of, page_height, page_layout
from alnwright.drawing.figures.options import KINDS, PAPERS, SCREEN_DPI, FigureError, Medium
from alnwright.gui.dialogs.figure_output import PRINT_DPI, usual_paper
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box, line_edit, scrolling

_PREVIEW_HEIGHT = 1600
_PREVIEW_MARGIN = 24
_MOST_PREVIEW_PIXELS = 4_000_000


class PreviewDialog(FormDialog):
    """A subclass adds `title` and its own fields to the form, and makes the figure."""

    def __init__(self, parent: QWidget, name: str, title: str, for_printing: bool = False) -> None:
        super().__init__(parent, name, "Preview…" if for_printing else "Export…")
        self._timer = QTimer(self, singleShot=True, interval=60)
        self._timer.timeout.connect(self._preview)
        self.kind = choice_box({text: kind for kind, text in KINDS.items()})
        self.paper = choice_box({text: paper for paper, text in PAPERS.items() if paper != "fit" or not for_printing})
        self.dpi = NumberField(10, 4800, suffix=" dpi", value=PRINT_DPI)
        self.title = line_edit(title)
        self.title.setCursorPosition(0)
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.picture.setMinimumWidth(1)
        self._area = scrolling(self.picture)
        self._area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        across = QHBoxLayout()
        self.body.removeItem(self.form)
        self.form.setParent(None)
        self.body.insertLayout(0, across, stretch=1)
        across.addLayout(self.form)
        across.addWidget(self._area, stretch=1)
        self.add_fields({"&Format:": self.kind, "&Paper:": self.paper, "&Resolution:": self.dpi})
        self.preview_on(self.kind.currentIndexChanged, self.paper.currentIndexChanged)
        self.preview_on(self.dpi.valueChanged, self.title.textChanged)
        self.resize(parent.window().size() * 0.92)

    def figure(self) -> Figure:
        """Raises FigureError."""
        raise NotImplementedError

    def add_fields(self, fields: dict[str, QWidget]) -> None:
        for label, field in fields.items():
            field.setMaximumWidth(240)
            self.form.addRow(label, field)

    def add_boxes(self, boxes: Iterable[QCheckBox]) -> None:
        grid = QGridLayout()
        self.form.addRow(grid)
        for number, box in enumerate(boxes):
            row, column = divmod(number, 2)
            grid.addWidget(box, row, column)
            self.preview_on(box.toggled)

    def fit_paper(self) -> None:
        """A short figure gets a page of its own size, ready to be placed in a manuscript."""
        with suppress(FigureError):  # The preview says why.
            self.paper.setCurrentIndex(self.paper.findData(usual_paper(self.figure())))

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
        try:
            figure, medium = self.chosen()
        except FigureError as error:
            self.picture.clear()
            self.message.setText(str(error))
            return
        strips = figure.strips
        width, height = figure.size
        summary = ""
        if medium.kind == "png":
            summary = f"{width * medium.dpi / SCREEN_DPI:,.0f} by {height * medium.dpi / SCREEN_DPI:,.0f} pixels."
        elif medium.kind == "pdf":
            pages = figure.pages(page_height(page_layout(figure, medium.paper), figure))
            strips = pages[0]
            summary = counted(len(pages), "page") + "."
        tallest = min(_PREVIEW_HEIGHT, _MOST_PREVIEW_PIXELS / width)
        tops = accumulate((strip.height for strip in strips), initial=0.0)
        previewed = [strip for strip, top in zip(strips, tops, strict=False) if top < tallest]
        scale = min(1, (self._area.width() - _PREVIEW_MARGIN) / width) * self.devicePixelRatioF()
        image = image_of(replace(figure, blocks=[Block(previewed)]), SCREEN_DPI * scale)
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))
        if len(previewed) < len(figure.strips):
            summary += " The preview shows the beginning."
        self.message.setText(summary)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._timer.start()
