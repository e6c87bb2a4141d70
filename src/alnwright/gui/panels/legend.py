"""What the colours on screen mean."""

import html
from collections import defaultdict

from PySide6.QtWidgets import QTextBrowser

from alnwright.drawing.residue_colours import group_ink
from alnwright.drawing.scene import Scene
from alnwright.drawing.theme import Ink
from alnwright.drawing.track_colours import Key, legend
from alnwright.gui.panels.panel import Panel
from alnwright.gui.tab import Tab
from alnwright.model.markup import Markup, markup_for


class LegendPanel(Panel):
    title = "Legend"

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab)
        self.text = QTextBrowser()
        self.body.addWidget(self.text)
        self.document.edited.connect(self.invalidate)
        self.document.restyled.connect(self.invalidate)

    def refresh(self) -> None:
        scene = self.document.scene
        alignment = scene.alignment
        tags: dict[Markup, list[str]] = defaultdict(list)
        for tag in dict.fromkeys(alignment.column_tracks.labels + alignment.residue_tracks.labels):
            tags[markup_for(tag, alignment.alphabet)].append(tag)
        sections = [
            _section(scene, kind.title, ", ".join(own[:8]), legend(kind, scene.theme)) for kind, own in tags.items()
        ]
        if keys := _residue_keys(scene):
            remark = (
                "deeper where more rows agree"
                if scene.by_conservation and scene.scheme.method == "groups" and not scene.scheme.flat
                else ""
            )
            sections.insert(0, _section(scene, scene.scheme.title, remark, keys))
        position = self.text.verticalScrollBar().value()
        self.text.setHtml("".join(sections))
        self.text.verticalScrollBar().setValue(position)


def _residue_keys(scene: Scene) -> list[Key]:
    keys = []
    for group in scene.scheme.groups:
        letters = group.letters[:10] or "  "
        keys.append(
            Key(
                letters,
                (group_ink(scene.scheme, group, scene.theme),) * len(letters),
                f"{group.label}, above {group.above:g}" if group.above else group.label,
            )
        )
    return keys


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
