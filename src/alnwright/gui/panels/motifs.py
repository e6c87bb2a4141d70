"""The motifs of the loaded MAST result."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from alnwright.drawing.theme import motif_colour
from alnwright.gui.appearance import swatch
from alnwright.gui.panels.panel import Panel
from alnwright.gui.plain_text import plain_label
from alnwright.gui.tab import Tab
from alnwright.gui.widgets import button
from alnwright.model.problems import counted

_NUMBER = Qt.ItemDataRole.UserRole


class MotifsPanel(Panel):
    title = "Motifs"
    load_wanted = Signal()

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab)
        self.summary, self.list = plain_label(wrap=True), QListWidget()
        self.list.setSpacing(3)
        self.list.itemChanged.connect(self._toggle)
        load = button("Load MAST Hits…", self.load_wanted.emit)
        for widget in (self.summary, self.list, load):
            self.body.addWidget(widget)
        self.document.hits_changed.connect(self.invalidate)

    def refresh(self) -> None:
        scene = self.document.scene
        self.list.clear()
        if scene.overlay is None:
            self.summary.setText("Load a MAST hit list or mast.xml to see its hits on the alignment.")
            return
        self.summary.setText(scene.overlay.summary())
        counts = Counter(hit.motif for hits in scene.overlay.by_row.values() for hit in hits)
        for number, motif in scene.overlay.result.motifs.items():
            text = f"Motif {number}, {counted(counts[number], 'hit')}\n{motif.name}".strip()
            item = QListWidgetItem(swatch(motif_colour(number, scene.theme)), text)
            item.setData(_NUMBER, number)
            item.setCheckState(Qt.CheckState.Unchecked if number in scene.overlay.hidden else Qt.CheckState.Checked)
            self.list.addItem(item)

    def _toggle(self, item: QListWidgetItem) -> None:
        if overlay := self.document.scene.overlay:
            overlay.hidden ^= {item.data(_NUMBER)}
            self.document.restyled.emit()
