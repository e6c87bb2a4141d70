"""What the dialogs of figures in pages share: their layout, and a preview of the beginning."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from alnwright.base.wording import counted
from alnwright.drawing.figures.figure import Block
from alnwright.drawing.figures.media import image_of, page_height, page_layout
from alnwright.drawing.figures.options import SCREEN_DPI, FigureError
from alnwright.gui.dialogs.figure_form import FigureForm
from alnwright.gui.dialogs.figure_output import usual_paper
from alnwright.gui.widgets.plain import scrolling

_PREVIEW_HEIGHT = 1600
_PREVIEW_MARGIN = 24
_MOST_PREVIEW_PIXELS = 4_000_000


class PreviewDialog(FigureForm):
    """A subclass adds `title` and its own fields to the form, and makes the figure."""

    def __init__(self, parent: QWidget, name: str, title: str, for_printing: bool = False) -> None:
        super().__init__(parent, name, title, for_printing)
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.picture.setMinimumWidth(1)
        self._area = scrolling(self.picture)
        self._area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.put_beside_form(self._area)
        self.add_fields({"&Format:": self.kind, "&Paper:": self.paper, "&Resolution:": self.dpi})
        self.preview_on(self.kind.currentIndexChanged, self.paper.currentIndexChanged)
        self.preview_on(self.dpi.valueChanged, self.title.textChanged)
        self.resize(parent.window().size() * 0.92)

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

    def draw_preview(self) -> None:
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
