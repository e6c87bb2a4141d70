"""SVG, and the HTML page that holds it. Qt writes the shapes; the cells are written here, far more compactly."""

import json
import math
import re
from html import escape
from itertools import groupby

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgGenerator

from alnwright.base.progress import Progress
from alnwright.base.resources import resource
from alnwright.base.wording import printable
from alnwright.drawing.colours.track_colours import InkNumbers
from alnwright.drawing.figures.figure import MARGIN, Figure, Tip, paint_strips
from alnwright.drawing.figures.letters import CELLS, LETTER_PIXELS, grounds, letter_font, letter_origin, lift_of, words
from alnwright.drawing.figures.options import SCREEN_DPI
from alnwright.model.symbols import Cells

_MARK = "\ue000"
"""Stands where cells go. It is not printable, so no text of a file can bring it in."""
_PLACEHOLDER = re.compile(rf"<text[^<>]*>{_MARK}</text>")
_EMPTY_GROUP = re.compile(r"<g [^<>]*>\s*</g>\s*")
_STYLED = re.compile(r"<(g|text) ([^<>]*)>")
_ATTRIBUTE = re.compile(r'([\w:-]+)="([^"]*)"')
_MOST_PLACED_LETTERS = 500_000
"""librsvg refuses a file of a million elements."""
_SANS_SERIF = "Verdana,sans-serif"
_MONOSPACE = "Menlo,'Liberation Mono','Courier New',monospace"


class _Classes(dict[str, str]):
    """Names each style as it is met. Qt would repeat the whole of it on every element."""

    def __missing__(self, style: str) -> str:
        return self.setdefault(style, f"s{len(self)}")

    def style_sheet(self) -> str:
        font = letter_font()
        own = "".join(f".{name}{{{style}}}\n" for style, name in self.items())
        return (
            f"<style>{own}.grounds{{fill:none;stroke-width:1;stroke-linecap:butt;stroke-dasharray:none;"
            f"shape-rendering:crispEdges}}.cells{{stroke:none;white-space:pre;font-weight:400;font-size:{LETTER_PIXELS}px;"
            f"font-family:'{escape(font.family())}',{_MONOSPACE};letter-spacing:{font.letterSpacing():.3f}px}}</style>"
        )

    def tidied(self, tag: re.Match[str]) -> str:
        attributes = dict(_ATTRIBUTE.findall(tag[2]))
        style = []
        for name in [name for name in attributes if name.startswith(("fill", "stroke", "font"))]:
            value = attributes.pop(name)
            if name == "font-family":
                value = f"'{value}',{_MONOSPACE if 'Mono' in value else _SANS_SERIF}"
            elif name == "font-size":
                value += "px"
            style.append(f"{name}:{value}")
        others = "".join(f' {name}="{value}"' for name, value in attributes.items() if name != "xml:space")
        return f'<{tag[1]} class="{self[";".join(style)]}"{others}>'


def _cells(symbols: Cells, inks: InkNumbers, classes: _Classes, step: int) -> str:
    """Every `step` letters are given their place in an element of their own.

    Nothing shorter works everywhere: librsvg heeds neither `textLength` nor a list in `x`, and rounds the advances.
    """
    origin = letter_origin(letter_font())
    elements = [f'<g transform="scale({CELLS.width:g} {CELLS.height:g})" class="grounds">']
    for colour, runs in grounds(inks).items():
        strokes = []
        pen_x = pen_y = 0
        for line, first, length in runs:
            strokes.append(f"m{first - pen_x} {line - pen_y}h{length}")
            pen_x, pen_y = first + length, line
        elements.append(f'<path stroke="#{colour:06x}" d="M0 .5{"".join(strokes)}"/>')
    elements.append(f'</g><g transform="translate({origin.x():.2f})" class="cells">')
    for line, own in groupby(words(symbols, inks), lambda word: word[0]):
        runs_of_text = [(first, text, classes[f"fill:#{colour:06x}"]) for _, first, text, colour in own]
        names = [name for _, _, name in runs_of_text]
        usual = max(sorted(set(names)), key=names.count)
        baseline = origin.y() + line * CELLS.height
        has_lifts = any(lift_of(text) for _, text, _ in runs_of_text)
        elements.append(f'<text y="{baseline:g}" class="{usual}">')
        for first, text, name in runs_of_text:
            style = "" if name == usual else f' class="{name}"'
            if has_lifts:
                style += f' y="{baseline - lift_of(text):g}"'
            elements += [
                f'<tspan x="{(first + at) * CELLS.pixel_width}"{style}>{escape(text[at : at + step], False)}</tspan>'
                for at in range(0, len(text), step)
            ]
        elements.append("</text>\n")
    return "".join(elements) + "</g>"


def svg_text(figure: Figure, progress: Progress) -> str:
    width, height = figure.size
    buffer = QBuffer()
    cells: list[tuple[Cells, InkNumbers]] = []
    classes = _Classes()

    def leave_room(painter: QPainter, symbols: Cells, inks: InkNumbers) -> None:
        cells.append((symbols, inks))
        painter.setPen(QColor(0))
        painter.drawText(QPointF(0, 0), _MARK)

    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(SCREEN_DPI)
    generator.setSize(QSize(round(width), round(height)))
    generator.setViewBox(QRectF(0, 0, width, height))
    with QPainter(generator) as painter:
        painter.fillRect(QRectF(0, 0, width, height), QColor(figure.paper))
        painter.translate(MARGIN, MARGIN)
        paint_strips(painter, figure.strips, leave_room, lambda share: progress(share / 2))
    text = bytes(buffer.data().data()).decode()
    step = max(1, math.ceil(sum(symbols.size for symbols, _ in cells) / _MOST_PLACED_LETTERS))
    written = []
    for number, (symbols, inks) in enumerate(cells):
        progress(0.5 + number / len(cells) / 2)
        written.append(_cells(symbols, inks, classes, step))
    waiting = iter(written)
    head, body = text[text.index("<svg") :].split(">", 1)
    body = re.sub(r"<(title|desc)>[^<]*</\1>", "", body)
    body = _EMPTY_GROUP.sub("", body)
    body = _STYLED.sub(classes.tidied, body)
    body = _PLACEHOLDER.sub(lambda _: next(waiting), body)
    return (
        f'{head} xml:space="preserve">\n<title>{escape(printable(figure.title))}</title>{classes.style_sheet()}{body}'
    )


def html_text(figure: Figure, progress: Progress) -> str:
    tips = []
    top = float(MARGIN)
    for strip in figure.strips:
        tips += [_listed(tip, top) for tip in strip.tips()]
        top += strip.height
    fillings = {
        "TITLE": escape(printable(figure.title)),
        "PAPER": f"#{figure.paper:06x}",
        "FIGURE": re.sub(r"<title>[^<]*</title>", "", svg_text(figure, progress)),
        # With no '<' in it, no name can end the script.
        "TIPS": json.dumps(tips, separators=(",", ":")).replace("<", "\\u003c"),
    }
    page = resource("figure.html").read_text(encoding="utf-8")
    return re.sub(r"@([A-Z]+)@", lambda name: fillings[name[1]], page)


def _listed(tip: Tip, top: float) -> list[object]:
    area = tip.area.translated(MARGIN, top)
    return [*map(round, (area.left(), area.top(), area.width(), area.height())), tip.text, tip.cells]
