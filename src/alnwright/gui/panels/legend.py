"""What the colours on screen mean."""

import html

from PySide6.QtWidgets import QTextBrowser

from alnwright.drawing.colours.legend import (
    pair_plot_section,
    residue_section,
    significance_section,
    structure_section,
    track_sections,
)
from alnwright.drawing.colours.track_colours import Key
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.panel import Panel
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Ink


class LegendPanel(Panel):
    title = "Legend"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.text = QTextBrowser()
        self.body.addWidget(self.text)
        self.document.edited.connect(self.invalidate)
        self.document.view.rearranged.connect(self.invalidate)
        self.document.view.rescored.connect(self.invalidate)
        self.document.view.restyled.connect(self.invalidate)

    def refresh(self) -> None:
        scene = self.document.scene
        tags = scene.alignment.column_tracks.labels + scene.alignment.residue_tracks.labels
        tags += [tag for own in scene.structures.tags.values() for tag in own if tag in scene.arrangement.measured]
        every = [residue_section(scene), structure_section(scene), *track_sections(scene, tags)]
        every.append(significance_section(scene))
        if "pairs" in self.document.preferences.plots.split():
            every.append(pair_plot_section(scene))
        sections = [_section(scene, *each) for each in every if each.keys]
        position = self.text.verticalScrollBar().value()
        self.text.setHtml("".join(sections))
        self.text.verticalScrollBar().setValue(position)


def _section(scene: Scene, title: str, remark: str, keys: list[Key]) -> str:
    rows = "".join(
        f"<tr><td style='white-space:pre'>{''.join(map(_chip, key.symbols, key.inks))}</td>"
        f"<td style='padding-left:8px'>{html.escape(key.meaning)}</td></tr>"
        for key in keys
    )
    heading = (
        f"<b>{html.escape(title)}</b>&nbsp; <span style='color:#{scene.theme.muted:06x}'>{html.escape(remark)}</span>"
    )
    return f"<p style='margin:10px 4px 3px'>{heading}</p><table cellspacing=2 style='margin-left:4px'>{rows}</table>"


def _chip(symbol: str, ink: Ink) -> str:
    background = "" if ink.background is None else f"background:#{ink.background:06x};"
    return f"<span style='font-family:monospace;{background}color:#{ink.text:06x}'>{html.escape(symbol)}</span>"
