"""Icons in the theme's colours."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from alnwright.base.resources import resource
from alnwright.viewing.theme import Theme


def icon(name: str, theme: Theme) -> QIcon:
    """A line icon from resources/icons, in the theme's text colour."""
    result = QIcon()
    drawing = resource("icons", f"{name}.svg").read_bytes()
    for mode, colour in ((QIcon.Mode.Normal, theme.text), (QIcon.Mode.Disabled, theme.faint)):
        renderer = QSvgRenderer(QByteArray(drawing.replace(b"currentColor", b"#%06x" % colour)))
        for side in (20, 40):
            pixmap = QPixmap(QSize(side, side))
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result


def swatch(colour: int) -> QIcon:
    pixmap = QPixmap(14, 14)
    pixmap.fill(QColor(colour))
    return QIcon(pixmap)
