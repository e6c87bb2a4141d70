"""A figure as an image, on pages, and as the bytes of a file."""

import math

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import printable
from alnwright.drawing.figures.figure import MARGIN, Figure, height_of, paint_strips
from alnwright.drawing.figures.options import SCREEN_DPI, FigureError, Medium
from alnwright.drawing.figures.svg import html_text, svg_text

_LONGEST_SIDE = 32_000
_MOST_PIXELS = 400_000_000
_LONGEST_PAGE_INCHES = 200
_LARGEST_SCALE = 0.8
_SMALLEST_SCALE = 0.2
_PAPER_MARGIN_MILLIMETRES = 14
_ADVICE = "Draw a selection (--rows, --columns)"
_METRES_PER_INCH = 0.0254
_POINTS_PER_INCH = 72


def check_size(figure: Figure, medium: Medium) -> None:
    width, height = (math.ceil(side * medium.dpi / SCREEN_DPI) for side in figure.size)
    if medium.kind == "png" and (max(width, height) > _LONGEST_SIDE or width * height > _MOST_PIXELS):
        raise FigureError(
            f"A picture of {width:,} by {height:,} pixels is too large. {_ADVICE}, lower the resolution, or use PDF."
        )
    if medium.kind == "pdf" and medium.paper == "fit" and max(figure.size) > _LONGEST_PAGE_INCHES * SCREEN_DPI:
        raise FigureError(f"The figure is too large for one PDF page. {_ADVICE}, or choose a paper size.")
    if medium.kind == "pdf":
        _scale_on(page_layout(figure, medium.paper), figure)


def image_of(figure: Figure, dpi: float, progress: Progress = no_progress) -> QImage:
    check_size(figure, Medium("png", dpi=dpi))
    scale = dpi / SCREEN_DPI
    width, height = figure.size
    image = QImage(math.ceil(width * scale), math.ceil(height * scale), QImage.Format.Format_RGB32)
    if image.isNull():
        raise FigureError(f"There is not enough memory for the picture. {_ADVICE}, or use PDF.")
    image.fill(QColor(figure.paper))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.translate(MARGIN, MARGIN)
        paint_strips(painter, figure.strips, progress=progress)
    image.setDotsPerMeterX(round(dpi / _METRES_PER_INCH))
    image.setDotsPerMeterY(round(dpi / _METRES_PER_INCH))
    return image


def page_layout(figure: Figure, paper: str) -> QPageLayout:
    turn = QPageLayout.Orientation.Landscape if paper.endswith("landscape") else QPageLayout.Orientation.Portrait
    if paper == "fit":
        points = QSizeF(*figure.size) * _POINTS_PER_INCH / SCREEN_DPI + QSizeF(2, 2)
        margin = MARGIN * _POINTS_PER_INCH / SCREEN_DPI
        size = QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        return QPageLayout(size, turn, QMarginsF() + margin)
    size = QPageSize(QPageSize.PageSizeId.A4 if paper.startswith("a4") else QPageSize.PageSizeId.Letter)
    return QPageLayout(size, turn, QMarginsF() + _PAPER_MARGIN_MILLIMETRES, QPageLayout.Unit.Millimeter)


def _scale_on(layout: QPageLayout, figure: Figure) -> float:
    scale = layout.paintRect(QPageLayout.Unit.Inch).width() * SCREEN_DPI / figure.width
    if figure.is_one_page:
        scale = min(scale, layout.paintRect(QPageLayout.Unit.Inch).height() * SCREEN_DPI / height_of(figure.strips))
    elif scale < _SMALLEST_SCALE:
        raise FigureError(
            "The figure is too large across for this paper. Use narrower blocks (--wrap), or one page to fit."
        )
    return min(1, scale) if layout.pageSize().id() == QPageSize.PageSizeId.Custom else min(_LARGEST_SCALE, scale)


def page_height(layout: QPageLayout, figure: Figure) -> float:
    """In the figure's own pixels."""
    return layout.paintRect(QPageLayout.Unit.Inch).height() * SCREEN_DPI / _scale_on(layout, figure)


def paint_pages(figure: Figure, device: QPagedPaintDevice, progress: Progress = no_progress) -> None:
    layout = device.pageLayout()
    pages = figure.pages(page_height(layout, figure))
    scale = _scale_on(layout, figure) * device.logicalDpiX() / SCREEN_DPI
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        for number, strips in enumerate(pages):
            progress(number / len(pages))
            if number:
                device.newPage()
            if figure.paper != 0xFFFFFF:
                painter.fillRect(QRectF(-1e4, -1e4, 1e5, 1e5), QColor(figure.paper))
            paint_strips(painter, strips)


def figure_bytes(figure: Figure, medium: Medium, progress: Progress = no_progress) -> bytes:
    check_size(figure, medium)
    if medium.kind == "svg":
        return ('<?xml version="1.0" encoding="UTF-8"?>\n' + svg_text(figure, progress)).encode(errors="replace")
    if medium.kind == "html":
        return html_text(figure, progress).encode(errors="replace")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if medium.kind == "pdf":
        writer = QPdfWriter(buffer)
        writer.setTitle(printable(figure.title))
        writer.setCreator("Alnwright")
        writer.setResolution(SCREEN_DPI)
        writer.setPageLayout(page_layout(figure, medium.paper))
        paint_pages(figure, writer, progress)
    else:
        encoder = QImageWriter(buffer, b"png")
        if not encoder.write(image_of(figure, medium.dpi, progress)):
            raise FigureError(f"The picture could not be encoded: {encoder.errorString()}")
    return bytes(buffer.data().data())
