"""The options of a figure, beside a preview of its beginning."""

from dataclasses import replace
from itertools import accumulate

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QLabel, QListWidget, QListWidgetItem, QWidget

from alnwright.base.wording import counted, printable
from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.figure import Block, Figure
from alnwright.drawing.figures.media import check_size, image_of, page_height, page_layout
from alnwright.drawing.figures.options import KINDS, PAPERS, SCREEN_DPI, FigureError, FigureOptions, Medium, usual_wrap
from alnwright.gui.dialogs.figure_output import PRINT_DPI
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box, line_edit, scrolling
from alnwright.viewing.plots import PLOTS
from alnwright.viewing.theme import DARK, LIGHT

_PREVIEW_HEIGHT = 1600
_PREVIEW_MARGIN = 24
_MOST_PREVIEW_PIXELS = 4_000_000
_ELEMENTS = {"sequences": "Sequences", "numbers": "Residue numbers", "arcs": "Base pair arcs", "legend": "Legend"}


def selected_region(navigator: GridNavigator) -> FigureOptions:
    rows = navigator.selected_rows if navigator.active is navigator.grid else None
    return FigureOptions(rows, navigator.selection.columns)


class FigureDialog(FormDialog):
    def __init__(self, parent: QWidget, navigator: GridNavigator, for_printing: bool = False) -> None:
        title = "Print" if for_printing else "Export Figure"
        confirm = "Preview…" if for_printing else "Export…"
        super().__init__(parent, title, confirm)
        self._document = navigator.document
        self._for_printing = for_printing
        scene = self._document.scene
        preferences = self._document.preferences
        self._timer = QTimer(self, singleShot=True, interval=60)
        self._timer.timeout.connect(self._preview)
        has_selection = navigator.selection.columns and not navigator.selection.is_one_cell
        self._selection = selected_region(navigator)
        scopes = {"All that is shown": False}
        if has_selection:
            scopes["The selection"] = True
        self.scope = choice_box(scopes)
        self.kind = choice_box({title: kind for kind, title in KINDS.items()})
        self.paper = choice_box({title: name for name, title in PAPERS.items() if name != "fit" or not for_printing})
        self.dpi = NumberField(10, 4800, suffix=" dpi", value=PRINT_DPI)
        self.wrap = NumberField(0, 100_000, suffix=" columns", value=usual_wrap(len(navigator.grid.table.columns)))
        self.wrap.setSingleStep(10)
        self.wrap.setSpecialValueText("One block")
        self.title = line_edit(scene.alignment.note_text("DE") or "")
        self.title.setCursorPosition(0)
        self.tracks = self._track_list()
        self.boxes = {name: QCheckBox(title) for name, title in _ELEMENTS.items()}
        self.boxes |= {plot.name: QCheckBox(plot.title) for plot in PLOTS if plot.applies(scene)}
        self.boxes |= {"cartoons": QCheckBox("Cartoons"), "dark": QCheckBox("Dark ground")}
        shown = {"sequences", "numbers", "legend", *preferences.plots.split()}
        is_on = {name: name in shown for name in self.boxes}
        is_on["arcs"] = preferences.arcs
        is_on["cartoons"] = scene.style.cartoons
        for name, box in self.boxes.items():
            box.setChecked(is_on[name])
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.picture.setMinimumWidth(1)
        self._area = scrolling(self.picture)
        self._lay_out()
        self.resize(parent.window().size() * 0.92)

    def _track_list(self) -> QListWidget:
        listed = QListWidget()
        scene = self._document.scene
        tracks = scene.alignment.residue_tracks
        expanded_tags = {
            tag
            for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True)
            if item not in scene.arrangement.collapsed
        }
        for tag in dict.fromkeys(scene.alignment.column_tracks.labels + tracks.labels):
            item = QListWidgetItem(printable(tag), listed)
            item.setData(Qt.ItemDataRole.UserRole, tag)
            is_shown = tag in expanded_tags or tag in scene.alignment.column_tracks.labels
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
        fields = {
            "&Format:": self.kind,
            "&Paper:": self.paper,
            "&Resolution:": self.dpi,
            "&What:": self.scope,
            "&Blocks:": self.wrap,
            "&Title:": self.title,
            "Trac&ks:": self.tracks,
        }
        for label, field in fields.items():
            field.setMaximumWidth(240)
            self.form.addRow(label, field)
        self.form.setRowVisible(self.kind, not self._for_printing)
        self.form.setRowVisible(self.tracks, self.tracks.count() > 0)
        grid = QGridLayout()
        across = QHBoxLayout()
        self.form.addRow(grid)
        for number, box in enumerate(self.boxes.values()):
            row, column = divmod(number, 2)
            grid.addWidget(box, row, column)
        self.body.removeItem(self.form)
        self.form.setParent(None)
        self.body.insertLayout(0, across, stretch=1)
        across.addLayout(self.form)
        across.addWidget(self._area, stretch=1)
        changes = [box.toggled for box in self.boxes.values()] + [self.title.textChanged, self.tracks.itemChanged]
        changes += [box.currentIndexChanged for box in (self.kind, self.paper, self.scope)]
        for signal in (*changes, self.dpi.valueChanged, self.wrap.valueChanged):
            signal.connect(lambda *_: self._timer.start())

    def chosen(self) -> tuple[Figure, Medium]:
        """Raises FigureError."""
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
        figure = alignment_figure(scene, options, self._document.file.atom_files)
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
