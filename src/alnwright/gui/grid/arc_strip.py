"""The arcs pinned over the structure track."""

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from alnwright.base.wording import printable
from alnwright.drawing.colours.pair_colours import significance_colours
from alnwright.drawing.painters.arcs import ARCS_HEIGHT, Arcs, paint_arcs
from alnwright.drawing.painters.labels import NAME_INDENT, ruler_font
from alnwright.gui.document.pairing import pair_up
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import NAMES_RULE_INSET
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.model.symbols import Indices
from alnwright.viewing.marked_pairs import (
    has_old_evalues,
    marked_pairs,
    offer_text,
    pair_text,
    significance_summary,
    structure_title,
)
from alnwright.viewing.scene import Scene


class ArcStrip(QWidget):
    """A click on the arc of a significant pair outside the structure pairs its columns."""

    def __init__(self, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self._mouse: QPointF | None = None
        self._pressed: int | None = None
        self.setFixedHeight(ARCS_HEIGHT)
        self.setMouseTracking(True)

    @property
    def _scene(self) -> Scene:
        return self._grid.table.document.scene

    def _columns(self) -> Indices:
        return self._grid.table.columns[self._grid.frame.visible(self._grid.viewport().width())]

    def _pair_at(self, point: QPointF | None) -> int | None:
        frame = self._grid.frame
        if point is None or point.x() < frame.names_width:
            return None
        arcs = Arcs.of(marked_pairs(self._scene), self._columns(), frame.metrics())
        return next(iter(arcs.near(point - QPointF(frame.names_width, 0))), None)

    def _offer_at(self, point: QPointF | None) -> int | None:
        number = self._pair_at(point)
        return number if number is not None and marked_pairs(self._scene).is_outside[number] else None

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._grid.frame
        scene = self._scene
        left = frame.names_width
        with QPainter(self) as painter:
            painter.setPen(QColor(scene.theme.rule))
            rule_x = left - NAMES_RULE_INSET
            painter.drawLine(QLineF(rule_x, 0, rule_x, ARCS_HEIGHT))
            self._paint_title(painter, left - NAME_INDENT - 8)
            painter.translate(left, 0)
            marked = None if frame.cursor_place is None else int(self._grid.table.columns[frame.cursor_place])
            paint_arcs(painter, scene, self._columns(), frame.metrics(), marked, self._pair_at(self._mouse))

    def _paint_title(self, painter: QPainter, width: float) -> None:
        scene = self._scene
        lines = [(text, scene.theme.muted) for text in ("Pairs of", printable(structure_title(scene)))]
        if has_old_evalues(scene):
            lines.append(("R-scape: outdated", scene.theme.alarm))
        elif scene.significant:
            lines.append((f"{marked_pairs(scene).is_significant.sum():,} significant", significance_colours(scene)[0]))
        painter.setFont(ruler_font())
        measures = painter.fontMetrics()
        top = (ARCS_HEIGHT - len(lines) * measures.height()) / 2
        for number, (text, colour) in enumerate(lines):
            painter.setPen(QColor(colour))
            box = QRectF(NAME_INDENT, top + number * measures.height(), width, measures.height())
            painter.drawText(box, measures.elidedText(text, Qt.TextElideMode.ElideRight, int(width)))

    def tip_at(self, point: QPointF) -> str:
        scene = self._scene
        if point.x() < self._grid.frame.names_width:
            tags = ", ".join(scene.alignment.column_tracks.labels[track] for track in scene.paired_tracks())
            return f"{tags}\n{significance_summary(scene)}".strip()
        if (number := self._pair_at(point)) is None:
            return ""
        pairs = marked_pairs(scene)
        return offer_text(scene, pairs, number) if pairs.is_outside[number] else pair_text(scene, pairs, number)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.tip_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(text) if text else "", self)
            return True
        return super().event(event)

    def _point_at(self, point: QPointF | None) -> None:
        self._mouse = point
        is_offer = self._offer_at(point) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_offer else Qt.CursorShape.ArrowCursor)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._offer_at(event.position()) if event.button() == Qt.MouseButton.LeftButton else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click may have unpaired a significant pair nearby, which the second must not pair again."""
        self._pressed = None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        number = self._offer_at(event.position())
        if number is not None and number == self._pressed:
            pair_up(self._grid.table.document, *marked_pairs(self._scene).ends[number].tolist())
        self._pressed = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
