"""The options of an alignment's figure."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from alnwright.base.wording import printable
from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.figure import Figure
from alnwright.drawing.figures.options import FigureOptions, usual_wrap
from alnwright.gui.dialogs.figure_preview import PreviewDialog
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.viewing.plots import PLOTS
from alnwright.viewing.theme import DARK, LIGHT

_ELEMENTS = {"sequences": "Sequences", "numbers": "Residue numbers", "arcs": "Base pair arcs", "legend": "Legend"}


def selected_region(navigator: GridNavigator) -> FigureOptions:
    rows = navigator.selected_rows if navigator.active is navigator.grid else None
    return FigureOptions(rows, navigator.selection.columns)


class FigureDialog(PreviewDialog):
    def __init__(self, parent: QWidget, navigator: GridNavigator, for_printing: bool = False) -> None:
        title = "Print" if for_printing else "Export Figure"
        super().__init__(parent, title, navigator.document.alignment.note_text("DE") or "", for_printing)
        self._document = navigator.document
        self._for_printing = for_printing
        scene = self._document.scene
        preferences = self._document.preferences
        has_selection = navigator.selection.columns and not navigator.selection.is_one_cell
        self._selection = selected_region(navigator)
        scopes = {"All that is shown": False}
        if has_selection:
            scopes["The selection"] = True
        self.scope = choice_box(scopes)
        self.wrap = NumberField(0, 100_000, suffix=" columns", value=usual_wrap(len(navigator.grid.table.columns)))
        self.wrap.setSingleStep(10)
        self.wrap.setSpecialValueText("One block")
        self.tracks = self._track_list()
        self.boxes = {name: QCheckBox(title) for name, title in _ELEMENTS.items()}
        self.boxes |= {plot.name: QCheckBox(plot.title) for plot in PLOTS if plot.applies(scene)}
        self.boxes |= {"cartoons": QCheckBox("Cartoons"), "dark": QCheckBox("Dark background")}
        shown = {"sequences", "numbers", "legend", *preferences.plots.split()}
        is_on = {name: name in shown for name in self.boxes}
        is_on["arcs"] = preferences.arcs
        is_on["cartoons"] = scene.style.cartoons
        for name, box in self.boxes.items():
            box.setChecked(is_on[name])
        self._lay_out()

    def _track_list(self) -> QListWidget:
        listed = QListWidget()
        scene = self._document.scene
        tracks = scene.alignment.residue_tracks
        expanded_tags = {
            tag
            for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True)
            if item not in scene.arrangement.collapsed
        }
        measured = [tag for _, _, tag in scene.grid().virtual()]
        for tag in dict.fromkeys(scene.alignment.column_tracks.labels + tracks.labels + measured):
            item = QListWidgetItem(printable(tag), listed)
            item.setData(Qt.ItemDataRole.UserRole, tag)
            is_shown = tag in expanded_tags or tag in measured or tag in scene.alignment.column_tracks.labels
            item.setCheckState(Qt.CheckState.Checked if is_shown else Qt.CheckState.Unchecked)
        self._usual_tags = self._tags(listed)
        return listed

    @staticmethod
    def _tags(listed: QListWidget) -> frozenset[str]:
        items = (listed.item(row) for row in range(listed.count()))
        return frozenset(
            item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked
        )

    def _lay_out(self) -> None:
        self.add_fields({"&What:": self.scope, "&Blocks:": self.wrap, "&Title:": self.title, "Trac&ks:": self.tracks})
        self.form.setRowVisible(self.kind, not self._for_printing)
        self.form.setRowVisible(self.tracks, self.tracks.count() > 0)
        self.add_boxes(self.boxes.values())
        self.preview_on(self.tracks.itemChanged, self.scope.currentIndexChanged, self.wrap.valueChanged)

    def figure(self) -> Figure:
        is_on = {name: box.isChecked() for name, box in self.boxes.items()}
        tags = self._tags(self.tracks)
        region = self._selection if self.scope.currentData() else FigureOptions()
        options = FigureOptions(
            rows=region.rows,
            columns=region.columns,
            wrap=self.wrap.whole,
            title=self.title.text().strip(),
            tracks=None if tags == self._usual_tags else tags,
            plots=tuple(plot.name for plot in PLOTS if is_on.get(plot.name)),
            **{name: is_on[name] for name in _ELEMENTS},
        )
        style = replace(self._document.scene.style, theme=DARK if is_on["dark"] else LIGHT, cartoons=is_on["cartoons"])
        scene = replace(self._document.scene, style=style)
        return alignment_figure(scene, options, self._document.file.atom_files)
