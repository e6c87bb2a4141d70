"""The writer's fast route: runs of lines whose margins are at hand are put together as arrays."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import compress, pairwise

import numpy as np

from alnwright.formats.layout.lines import Labels, Style, TextKind, TextLines
from alnwright.formats.stockholm.fields import Words
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, Mask, as_cells, as_slice

_STEP_BYTES = 1 << 20


class Route(IntEnum):
    SINGLY = 0
    PIECES = 1
    ROW_NOTES = 2


class BulkWriter:
    def __init__(self, alignment: Alignment, labels: Labels | None, positions: Indices) -> None:
        self._alignment = alignment
        self._labels = labels
        self._positions = positions
        self.is_unchanged: Mask = np.zeros(alignment.next_id + 1, np.bool_)
        """By id, whether the margin that was read still holds. The last entry serves the lines without an item."""
        if labels is not None:
            for line_kind, matrix in alignment.matrices.items():
                places = matrix.ids - labels.first_id
                is_same = (places >= 0) & (places < len(labels.texts))
                is_same &= labels.texts.take(places, mode="clip") == np.array(matrix.labels, object)
                if line_kind is LineKind.RESIDUE_TRACKS:
                    is_same &= self.is_unchanged[matrix.owners]
                self.is_unchanged[matrix.ids] = is_same
        self._has_margin = self.is_unchanged

    def relabel(self, changed: dict[int, Words], styles: list[Style], extra: int) -> None:
        """Widen the margins by `extra`, and put in them those of the changed labels that fit."""
        if (labels := self._labels) is None:
            return
        places = np.fromiter(changed, np.int64, len(changed)) - labels.first_id
        places = places[(places >= 0) & (places < len(labels.texts))]
        places = places[labels.styles[places] >= 0]
        if not len(places) and not extra:
            return
        margins = np.pad(labels.margins, ((0, 0), (0, extra)), constant_values=ord(" "))
        pairs = zip((places + labels.first_id).tolist(), labels.styles[places].tolist(), strict=True)
        width = margins.shape[1] - 1
        # Most labels have single blanks between their words, and need no rendering.
        is_plain = [set(style.gaps[:-1]) <= {b" "} for style in styles]
        texts = [
            b" ".join(changed[item]).ljust(width)
            if is_plain[style]
            else styles[style].render((*changed[item], b""))[: -1 - len(styles[style].tail)]
            for item, style in pairs
        ]
        fits = np.fromiter(map(len, texts), np.int64, len(texts)) == width
        margins[places[fits], :width] = as_cells(b"".join(compress(texts, fits.tolist()))).reshape(-1, width)
        self._labels = labels._replace(margins=margins)
        self._has_margin = self.is_unchanged.copy()
        self._has_margin[places[fits] + labels.first_id] = True

    def runs(self, lines: TextLines) -> Iterator[tuple[TextLines, Route]]:
        """The lines in short runs. Those for `text` have their margins at hand, and the same columns."""
        is_bulk = self._has_margin[lines["item"]] & (lines["stop"] > lines["start"])
        if self._labels is not None:
            is_bulk &= self._labels.styles.take(lines["item"] - self._labels.first_id, mode="clip") == lines["style"]
        # A line between two that are written singly is quicker written so too.
        is_bulk[1:-1] &= is_bulk[:-2] | is_bulk[2:]
        routes = np.where(lines["kind"] == TextKind.ROW_NOTE, np.int8(Route.ROW_NOTES), is_bulk)
        differs = (np.diff(lines["start"]) != 0) | (np.diff(lines["stop"]) != 0)
        cuts = np.flatnonzero((np.diff(routes) != 0) | (differs & is_bulk[1:])) + 1
        for first, stop in pairwise([0, *cuts.tolist(), len(lines)]):
            step = max(1, _STEP_BYTES // max(256, int(lines["stop"][first] - lines["start"][first])))
            yield from ((lines[at : min(at + step, stop)], Route(routes[at])) for at in range(first, stop, step))

    def text(self, lines: TextLines, styles: list[Style]) -> bytes | None:
        """None if one of the lines is short of symbols, or they end in different ways."""
        assert self._labels is not None
        _, _, style, _, start, stop = lines[0].tolist()
        tail = styles[style].tail
        if any(styles[other].tail != tail for other in np.flatnonzero(np.bincount(lines["style"])).tolist()):
            return None
        items = lines["item"].astype(np.int64)
        margin = self._labels.margins.shape[1]
        text = np.empty((len(lines), margin + stop - start + len(tail)), np.uint8)
        text[:, :margin] = self._labels.margins[as_slice(items - self._labels.first_id)]
        text[:, -len(tail) :] = list(tail)
        for line_kind, matrix in self._alignment.matrices.items():
            chosen: Indices = np.flatnonzero(lines["kind"] == TextKind.SEQUENCE + line_kind)
            rows = as_slice(self._positions[items[chosen]])
            text[as_slice(chosen), margin : -len(tail)] = matrix.cells[rows, start:stop]
        return text.tobytes() if text.min() else None
