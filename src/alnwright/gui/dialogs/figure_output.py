"""Saving and printing a figure from the window."""

from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPicture
from PySide6.QtWidgets import QFileDialog, QGraphicsView, QWidget

from alnwright.drawing.figures.figure import Block, Figure, Strip
from alnwright.drawing.figures.media import check_size, figure_bytes, page_layout, paint_pages
from alnwright.drawing.figures.options import KINDS, FigureError, Medium
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.viewing.theme import Theme

PRINT_DPI = 300
_TALLEST_SINGLE_PAGE = 2000


def widget_figure(view: QGraphicsView, theme: Theme) -> Figure:
    """A plot as it stands. It is recorded now, as a widget cannot be painted from another thread."""
    recording = QPicture()
    with QPainter(recording) as painter:
        view.render(painter, QRectF(view.rect()))
    strip = Strip(view.height(), lambda painter, cells: painter.drawPicture(0, 0, recording))
    return Figure(view.window().windowTitle(), view.width(), theme.paper, [Block([strip])])


def usual_paper(figure: Figure) -> str:
    _, height = figure.size
    return "fit" if height < _TALLEST_SINGLE_PAGE else "a4"


def save_figure(parent: QWidget, figure: Figure, stem: Path, medium: Medium | None = None) -> None:
    """Without a medium, the user picks the format along with the name."""
    kinds = [medium.kind] if medium else ["pdf", "svg", "png"]
    filters = {f"{KINDS[kind]} (*.{kind})": kind for kind in kinds}
    path, picked = QFileDialog.getSaveFileName(parent, "Export Figure", f"{stem}.{kinds[0]}", ";;".join(filters))
    if not path:
        return
    ending = Path(path).suffix.lower().removeprefix(".")
    usual = medium or Medium("pdf", usual_paper(figure), PRINT_DPI)
    kind = ending if ending in KINDS else filters.get(picked, usual.kind)
    chosen = Medium(kind, usual.paper, usual.dpi)
    try:
        data = run_with_progress(parent, "Drawing…", lambda progress: figure_bytes(figure, chosen, progress))
    except Cancelled:
        return
    except FigureError as error:
        show_message(parent, f"{Path(path).name} was not saved.", str(error))
    else:
        write_side_file(parent, path, data)


def print_figure(parent: QWidget, figure: Figure, paper: str) -> None:
    """Raises FigureError."""
    from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog

    paper = "a4" if paper == "fit" else paper
    check_size(figure, Medium("pdf", paper))
    printer = QPrinter()
    printer.setPageLayout(page_layout(figure, paper))
    preview = QPrintPreviewDialog(printer, parent)

    def paint(device: QPrinter) -> None:
        try:
            paint_pages(figure, device)
        except FigureError as error:
            preview.setWindowTitle(str(error))

    preview.paintRequested.connect(paint)
    preview.resize(parent.size() * 0.9)
    preview.exec()
    preview.deleteLater()
