"""A row's structure in three dimensions, with another row's gaps, linked to the cursor and the selection."""

import html
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from alnwright.analysis.structures.backbone import FARTHEST_NEIGHBOURS
from alnwright.analysis.structures.gap_sites import GapSite, gap_sites
from alnwright.base.wording import counted, printable
from alnwright.drawing.colours.backbone_colours import COLOURINGS, MOTIF_HITS, Key, deletion_colour, with_marks
from alnwright.drawing.painters.structure import Focus
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.panel import Panel
from alnwright.gui.panels.structure.gap_list import GapList
from alnwright.gui.panels.structure.notice import Notice
from alnwright.gui.panels.structure.plot import StructurePlot
from alnwright.gui.panels.structure.source import StructureSource
from alnwright.gui.widgets.plain import button, choice_box, row_of
from alnwright.gui.widgets.plain_text import ElidedLabel, tooltip
from alnwright.model.symbols import Indices, Mask
from alnwright.viewing.structure.loading import why_none_found
from alnwright.viewing.structure.model import RowStructure, site_place, site_title

_FOLLOW_MILLISECONDS = 140
"""A held arrow key repeats faster, so the structure does not spin meanwhile."""
_MOST_KEYS = 8


class _Shown(NamedTuple):
    """What the picture stands for, in the alignment as it is now."""

    row: int
    target: int | None
    structure: RowStructure
    columns: Indices
    """That of each residue of the row."""
    sites: list[GapSite]
    revision: int


def _is_at(site: GapSite, column: int, columns: Indices) -> bool:
    """Columns that only other rows use count too, if they lie between the site's two residues."""
    if site.before is not None and site.after is not None and columns[site.before] < column < columns[site.after]:
        return True
    return column in site.columns


class StructurePanel(Panel):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.source = StructureSource(self.document, self)
        self.row_id: int | None = None
        """Of the row whose structure is shown."""
        self._target_id: int | None = None
        self._drawn_id: int | None = None
        self._shown: _Shown | None = None
        self._listed: list[tuple[str, int]] = []
        self.rows = QComboBox(maxVisibleItems=20)
        self.colouring = choice_box({title: title for title in COLOURINGS})
        self.plot = StructurePlot(self.describe)
        self.key = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.summary = ElidedLabel()
        self.gaps = GapList()
        self.follows = QCheckBox("Follow the cursor")
        self.notice = Notice(self.source.look_again)
        self._is_bare = False
        self._choices = QWidget()
        self._listing = QWidget()
        self._buttons = QWidget()
        self._picture = QWidget()
        self._pages = QStackedWidget()
        self._follower = QTimer(self, singleShot=True, interval=_FOLLOW_MILLISECONDS)
        self._lay_out()
        self._connect()
        self._colour_by_hits()

    def _lay_out(self) -> None:
        for box, name in ((self.rows, "The row whose structure is shown"), (self.colouring, "Colour by")):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(8)
            box.setAccessibleName(name)
            box.setToolTip(name)
        self.follows.setChecked(True)
        self.follows.setToolTip(tooltip("Show the structure of the cursor's row, and turn to the cursor's place"))
        splitter = QSplitter(Qt.Orientation.Vertical)
        for part, above, below in ((QWidget(), self.plot, self.key), (self._listing, self.summary, self.gaps)):
            layout = QVBoxLayout(part)
            layout.setContentsMargins(0, 2, 0, 2)
            layout.addWidget(above, stretch=int(above is self.plot))
            layout.addWidget(below, stretch=int(below is self.gaps))
            splitter.addWidget(part)
        splitter.setCollapsible(0, False)
        splitter.setSizes([3000, 1000])
        export = button(
            "Export…", partial(self.action_wanted.emit, "structure.export"), "With conservation as B-factors"
        )
        layout = QVBoxLayout(self._picture)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter, stretch=1)
        layout.addWidget(self._buttons)
        for holder, row in (
            (self._choices, row_of(self.rows, self.colouring)),
            (self._buttons, row_of(self.follows, None, button("Show All", self.plot.show_all), export)),
        ):
            row.setContentsMargins(0, 0, 0, 0)
            holder.setLayout(row)
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self._picture)
        self.body.addWidget(self._choices)
        self.body.addWidget(self._pages, stretch=1)

    def _connect(self) -> None:
        view = self.document.view
        for signal in (self.source.changed, view.restyled, view.hits_changed, self.colouring.currentIndexChanged):
            signal.connect(self.invalidate)
        view.hits_loaded.connect(self._colour_by_hits)
        self.pane.navigator.cursor_moved.connect(self._follow_cursor)
        self.follows.toggled.connect(self._follow_cursor)
        self._follower.timeout.connect(self.plot.show_focus)
        self.rows.activated.connect(self._choose_row)
        self.plot.residue_clicked.connect(self._go_to_residue)
        self.plot.site_clicked.connect(self._go_to_site)
        self.gaps.site_chosen.connect(self._go_to_site)
        self.notice.action_wanted.connect(self.action_wanted)

    @property
    def is_busy(self) -> bool:
        return self.source.is_busy or self.plot.is_busy or self._follower.isActive()

    def set_bare(self, is_bare: bool) -> None:
        """Only the picture and its key, for within a tool, which also keeps the keys."""
        self._is_bare = is_bare
        for part in (self._choices, self._listing, self._buttons):
            part.setVisible(not is_bare)
        if is_bare:
            self._follower.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.source.look_again()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.source.look_again()  # The user may be back from fetching the file.

    def _colour_by_hits(self) -> None:
        if self.document.view.hit_source:
            self.colouring.setCurrentText(MOTIF_HITS)
        elif self.colouring.currentText() == MOTIF_HITS:
            self.colouring.setCurrentIndex(0)

    # From the alignment to the picture.

    def _follow_cursor(self) -> None:
        self.invalidate()
        if self.follows.isChecked() and self.isVisible():
            self._follower.start()

    def refresh(self) -> None:
        alignment = self.document.alignment
        survey = self.source.survey()
        found = self._list_rows(survey.found if survey else [])
        if not found:
            self.row_id = None
            self._say(
                why_none_found(survey, self.document.format.has_pir_headers) if survey else "Looking for structures…"
            )
            return
        row, target = self._choose_rows(found)
        self.rows.setCurrentIndex(self.rows.findData(self.row_id))
        structure = self.source.structure(row)
        if structure is None:
            self._shown = None
            if self._drawn_id != self.row_id:  # Else the old picture stays for a moment, which beats a flash.
                self._say(f"Reading the structure of {printable(alignment.names[row])}…")
        elif isinstance(structure, str):
            self._say(structure)
        else:
            self._draw(row, target, structure)

    def _list_rows(self, items: list[int]) -> dict[int, int]:
        """By id, the rows that have a structure. The survey may be a moment older than the alignment."""
        alignment = self.document.alignment
        rows = alignment.sequences.indices_of(np.array(items, np.int64)).tolist() if items else []
        found = {item: row for item, row in zip(items, rows, strict=True) if row >= 0}
        listed = [(alignment.names[row], item) for item, row in found.items()]
        if listed != self._listed:
            self._listed = listed
            self.rows.clear()
            for name, item in listed:
                self.rows.addItem(printable(name), item)
        self.rows.setVisible(bool(found))
        self.colouring.setVisible(bool(found))
        return found

    def _choose_rows(self, found: dict[int, int]) -> tuple[int, int | None]:
        """The cursor's row gives the structure if it can, and otherwise the gaps."""
        alignment = self.document.alignment
        at_cursor = self.pane.navigator.row
        item = None if at_cursor is None else alignment.row_id(at_cursor)
        if item in found and (self.follows.isChecked() or self.row_id not in found):
            self.row_id = item
        if self.row_id is None or self.row_id not in found:
            self.row_id = next(iter(found))
        if at_cursor is not None and item != self.row_id:
            self._target_id = item
        is_known = self._target_id not in (None, self.row_id)
        target = alignment.sequences.index_of(self._target_id or 0) if is_known else None
        if target is None and self.document.format.has_pir_headers:
            headers = ((row, alignment.pir_header(row)) for row in range(alignment.n_rows))
            target = next((row for row, header in headers if header and not header.is_structure), None)
        return found[self.row_id], target

    def _say(self, reason: str) -> None:
        self._shown = self._drawn_id = None
        self.plot.show_structure(None)
        self.notice.say(reason, can_add_template=not self.document.alignment.alphabet.is_nucleic)
        self._pages.setCurrentWidget(self.notice)

    def _draw(self, row: int, target: int | None, structure: RowStructure) -> None:
        scene = self.document.scene
        alignment = scene.alignment
        self._pages.setCurrentWidget(self._picture)
        old = self.plot.structure
        if structure is not old:
            is_same_file = old is not None and old.match.coordinates.path == structure.match.coordinates.path
            self.plot.show_structure(structure, keeps_view=is_same_file and self._drawn_id == self.row_id)
        self._drawn_id = self.row_id
        shown = self._current()
        if shown is None or shown[:3] != (row, target, structure):
            sites = [] if target is None else gap_sites(alignment, target, row, structure.backbone)
            shown = _Shown(row, target, structure, alignment.residue_columns(row), sites, alignment.revision.whole)
            self._shown = shown
        focus = self._focus(shown)
        colours, keys = COLOURINGS[self.colouring.currentText()](scene, row, shown.columns, structure)
        colours = with_marks(colours, shown.sites, self._selected(shown), scene.theme)
        self.plot.show_marks(colours, shown.sites, focus, scene.theme)
        self.gaps.show_sites(shown.sites, focus.site, structure, scene.theme)
        has_deletions = any(site.deleted and not site.is_end for site in shown.sites)
        self._show_key(keys[:_MOST_KEYS] + ([(deletion_colour(scene.theme), "deleted")] if has_deletions else []))
        self.summary.setText(self._summary(shown))
        self.rows.setToolTip(tooltip(printable(structure.match.coordinates.path)))
        if structure is not old and focus.site and not focus.site.is_end and self.follows.isChecked():
            self._follower.start()

    def _current(self) -> _Shown | None:
        is_current = self._shown and self._shown.revision == self.document.alignment.revision.whole
        return self._shown if is_current else None

    def _focus(self, shown: _Shown) -> Focus:
        cell = self.pane.navigator.cell
        if cell is None:
            return Focus()
        site = next((site for site in shown.sites if _is_at(site, cell.column, shown.columns)), None)
        nearest = int(np.abs(shown.columns - cell.column).argmin())
        if shown.columns[nearest] == cell.column:
            return Focus(nearest, site)
        return Focus(site=site) if site else Focus(nearest, is_beside=True)

    def _selected(self, shown: _Shown) -> Mask:
        columns = self.pane.navigator.selection.columns
        return (shown.columns >= columns.start) & (shown.columns < columns.stop) & (len(columns) > 1)

    def _show_key(self, keys: list[Key]) -> None:
        muted = self.document.scene.theme.muted
        entries = (
            f"<span style='color:#{colour:06x}'>■</span>&nbsp;{html.escape(meaning).replace(' ', '&nbsp;')}"
            for colour, meaning in keys
        )
        self.key.setText(f"<span style='color:#{muted:06x}'>{' &nbsp; '.join(entries)}&nbsp;</span>")

    def _summary(self, shown: _Shown) -> str:
        if shown.target is None:
            return "Put the cursor on another row to see its gaps."
        gaps = [site for site in shown.sites if site.deleted or site.n_inserted]
        n_at_ends = sum(site.is_end for site in gaps)
        n_far = sum(site.is_far_apart for site in shown.sites)
        text = f"{printable(self.document.alignment.names[shown.target])}: {counted(len(gaps) - n_at_ends, 'gap')}"
        if n_at_ends:
            text += f", and {counted(n_at_ends, 'overhang')}"
        return f"{text}; CA–CA over {FARTHEST_NEIGHBOURS:g} Å in {counted(n_far, 'place')}" if n_far else text

    def describe(self, focus: Focus) -> str:
        shown = self._current()
        if shown is None:
            return ""
        if site := focus.site:
            lines = [f"{site_title(site)}, column {site.columns.start + 1:,}", site_place(site, shown.structure)]
            if site.distance is not None:
                lines.append(f"{site.distance:.1f} Å apart" + (", too far for neighbours" if site.is_far_apart else ""))
            return "\n".join(lines)
        if focus.offset is None:
            return ""
        alignment = self.document.alignment
        column = int(shown.columns[focus.offset])
        lines = [f"{shown.structure.label(focus.offset)}, column {column + 1:,}"]
        if shown.target is not None:
            symbol = alignment.sequences.cells[shown.target, column]
            has = chr(symbol) if alignment.is_residue[symbol] else "a gap"
            lines.append(f"{printable(alignment.names[shown.target])} has {has}")
        return "\n".join(lines)

    # From the picture to the alignment.

    def _choose_row(self) -> None:
        self.row_id = self.rows.currentData()
        self.pane.navigator.reveal(Location(self.row_id, self.pane.navigator.location.column))
        self.invalidate()

    def _return_keys(self) -> None:
        if not self._is_bare and not self.gaps.hasFocus():
            self.pane.setFocus()

    def _go_to_residue(self, offset: int, extends: bool) -> None:
        shown = self._current()
        if shown is None:
            return
        navigator = self.pane.navigator
        column = int(shown.columns[offset])
        anchor = navigator.active.anchor
        navigator.reveal(Location(None, column))
        if extends:
            view = navigator.active
            cursor = view.currentIndex()
            view.anchor = anchor
            view.move_to(cursor.row(), cursor.column(), extend=True)
        self._return_keys()
        self._follower.stop()  # What was clicked is in sight, and should stay under the mouse.

    def _go_to_site(self, site: GapSite) -> None:
        shown = self._current()
        if shown and shown.target is not None and site in shown.sites:
            self.pane.navigator.reveal(Location(self.document.alignment.row_id(shown.target), site.columns.start))
            self._return_keys()
            self._follower.stop()
            self.plot.show_focus(comes_close=True)
