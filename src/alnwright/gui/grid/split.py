"""What ties the halves of a split view together: level rows, and the partner kept in sight."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QScrollBar

from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.half import Half
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.grid.table_model import Band
from alnwright.model.symbols import Indices
from alnwright.viewing.partners import partners_of

_MARGIN = 8
"""So many columns stay in sight on either side of the partner, for the rest of its helix."""
_NEARBY = 200
"""How far from an unpaired column a helix is looked for, when the view is split there."""


class Split(QObject):
    """Scrolls the half without the cursor, and only when there is a partner that it does not show well."""

    def __init__(self, navigator: GridNavigator, first: Half, second: Half) -> None:
        """It ends with `second`."""
        super().__init__(second)
        self._navigator = navigator
        self._halves = first, second
        self._followed: object = None
        self._is_levelling = False
        self._is_paused = False
        self._left_at: dict[Half, int] = {}
        """The id of the column on which the cursor last was in each half."""
        self._column_ids = self._shown_column_ids()
        for band in Band:
            bar, twin = (half.views[band].verticalScrollBar() for half in self._halves)
            twin.setValue(bar.value())
        self._links = [navigator.cursor_moved.connect(self._follow)]
        for half, other in (self._halves, self._halves[::-1]):
            self._links.append(half.frame.released.connect(self._follow))
            self._links.append(half.frame.narrowed.connect(partial(self._keep_in_sight, half)))
            for band in Band:
                bar, twin = half.views[band].verticalScrollBar(), other.views[band].verticalScrollBar()
                self._links.append(bar.valueChanged.connect(partial(self._level, bar, twin)))
                self._links.append(bar.rangeChanged.connect(partial(self._level, twin, bar)))
        self._show_first_partner()
        self._follow()

    def end(self) -> None:
        for link in self._links:
            QObject.disconnect(link)

    def cross(self) -> None:
        """To the partner; from an unpaired column, to where the cursor was in the other half, or else its middle."""
        other = self._navigator.other_half
        frame = other.frame
        place = self._place_of(self._navigator.partner)
        if place is None:
            former = np.flatnonzero(self._column_ids == self._left_at.get(other))
            place = int(former[0]) if len(former) and frame.shows(int(former[0])) else self._middle(frame)
        else:
            _bring_into_sight(frame, place)
        view = self._navigator.active
        other.views[view.table.band].move_to(view.currentIndex().row(), place)

    @contextmanager
    def holding_still(self) -> Iterator[None]:
        """While columns come, go or are hidden, the other half keeps showing the same ones, as this does its cursor."""
        frame = self._navigator.other_half.frame
        own = self._navigator.half.frame
        place = frame.partner_place if frame.shows(frame.partner_place) else self._middle(frame)
        assert place is not None
        old_ids, offset = self._column_ids, place - frame.first
        cursor_offset = (own.cursor_place or 0) - own.first if own.shows(own.cursor_place) else None
        with frame.held():
            yield
            self._column_ids = self._shown_column_ids()
            kept = np.flatnonzero(np.isin(old_ids, self._column_ids))
            if len(kept):
                nearest = int(kept[np.abs(kept - place).argmin()])
                new_place = int(np.flatnonzero(self._column_ids == old_ids[nearest])[0])
                frame.bar.setValue(new_place - offset)
            if cursor_offset is not None and not own.shows(own.cursor_place):
                own.bar.setValue((own.cursor_place or 0) - cursor_offset)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The other half takes no notice of where the cursor is put meanwhile."""
        self._is_paused = True
        try:
            yield
        finally:
            self._is_paused = False

    def _keep_in_sight(self, half: Half, old_page: int) -> None:
        """A half that gets narrower does not lose the cursor, or the partner, that it showed."""
        frame = half.frame
        place = frame.cursor_place if frame.has_cursor else frame.partner_place
        if place is not None and frame.first <= place < frame.first + old_page and not frame.shows(place):
            _bring_into_sight(frame, place)

    def start_again(self) -> None:
        """For another alignment."""
        self._left_at = {}
        self._column_ids = self._shown_column_ids()
        self._show_first_partner()

    def _shown_column_ids(self) -> Indices:
        return self._navigator.document.alignment.column_ids[self._navigator.grid.table.columns]

    def _place_of(self, column: int | None) -> int | None:
        """For a hidden column, the place of the next that is shown."""
        if column is None:
            return None
        columns = self._navigator.grid.table.columns
        return min(int(np.searchsorted(columns, column)), len(columns) - 1)

    def _middle(self, frame: Frame) -> int:
        stop = min(frame.first + frame.bar.pageStep(), len(self._column_ids))
        return (frame.first + stop) // 2

    def _level(self, source: QScrollBar, target: QScrollBar, *ignored: int) -> None:
        # One half is laid out before the other, and must not be pulled back by the range that the other still has.
        if not self._is_levelling:
            self._is_levelling = True
            target.setValue(source.value())
            self._is_levelling = False

    def _show_first_partner(self) -> None:
        """That of the nearest paired column; without one, the other half goes on where this one ends."""
        navigator = self._navigator
        own, other = navigator.half.frame, self._navigator.other_half.frame
        other.bar.setValue(own.first + own.bar.pageStep())
        if (cell := navigator.cell) is None:
            return
        nearby = range(
            max(0, cell.column - _NEARBY), min(cell.column + _NEARBY, navigator.document.alignment.n_columns)
        )
        for column in sorted(nearby, key=lambda column: abs(column - cell.column)):
            if partners := partners_of(navigator.document.scene, cell.line_kind, cell.position, column):
                other.centre_on(self._place_of(partners[0].column) or 0)
                return

    def _follow(self) -> None:
        navigator = self._navigator
        cell = navigator.cell
        if cell is None or any(half.frame.is_held for half in self._halves):
            return
        column_ids = navigator.document.alignment.column_ids
        self._left_at[navigator.half] = int(column_ids[cell.column])
        partner = navigator.partner
        partner_id = None if partner is None else int(column_ids[partner])
        # An edit or a sort that leaves the cursor on its pair leaves the other half where the user has scrolled it.
        state = navigator.half, navigator.location.item, int(column_ids[cell.column]), partner_id
        is_new = state != self._followed
        self._followed = state
        place = self._place_of(partner)
        if is_new and place is not None and not self._is_paused and not navigator.active.has_names_selected:
            _bring_into_sight(self._navigator.other_half.frame, place)


def _bring_into_sight(frame: Frame, place: int) -> None:
    """A place near the edge is followed column by column; a jump puts it in the middle."""
    page = frame.bar.pageStep()
    margin = min(_MARGIN, page // 4)
    if frame.shows(place):
        frame.bar.setValue(min(place - margin, max(frame.first, place + margin - page + 1)))
    else:
        frame.centre_on(place)
