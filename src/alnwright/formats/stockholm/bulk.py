"""The writer's fast route: runs of lines that were read as a regular table are put together as arrays."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from alnwright.formats.layout.lines import Labels, Style, TextKind, TextLines
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, Mask, as_cells, as_slice

_STEP_BYTES = 1 << 20

Fields = dict[int, tuple[bytes, ...]]
"""By id: the fields of a note, or those before the symbols of a sequence or track."""


class BulkWriter:
    def __init__(self, alignment: Alignment, labels: Labels | None) -> None:
        self._alignment, self._labels = alignment, labels
        # These two are by id. Their last entry serves the lines without an item.
        self.positions = np.full(alignment.next_id + 1, -1, np.int64)
        self.is_unchanged: Mask = np.zeros(alignment.next_id + 1, np.bool_)
        for line_kind, matrix in alignment.matrices.items():
            self.positions[matrix.ids] = np.arange(len(matrix))
            if labels is not None:
                places = matrix.ids - labels.first_id
                is_same = (places >= 0) & (places < len(labels.texts))
                is_same &= labels.texts.take(places, mode="clip") == np.array(matrix.labels, object)
                self.is_unchanged[matrix.ids] = is_same & (
                    line_kind is not LineKind.RESIDUE_TRACKS or self.is_unchanged[matrix.owners]
                )
        self._has_margin = self.is_unchanged

    def relabel(self, changed: Fields, styles: list[Style], extra: int) -> None:
        """Widen the margins by `extra`, and put in them those of the changed labels that fit."""
        if (labels := self._labels) is None:
            return
        places = np.fromiter(changed, np.int64, len(changed)) - labels.first_id
        places = places[(places >= 0) & (places < len(labels.texts))]
        if not len(places) and not extra:
            return
        margins = np.pad(labels.margins, ((0, 0), (0, extra)), constant_values=ord(" "))
        pairs = zip((places + labels.first_id).tolist(), labels.styles[places].tolist(), strict=True)
        # Most labels have single blanks between their words, and need no rendering.
        width, is_plain = margins.shape[1] - 1, [set(style.gaps[:-1]) <= {b" "} for style in styles]
        texts = [
            b" ".join(changed[item]).ljust(width)
            if is_plain[style]
            else styles[style].render((*changed[item], b""))[: -1 - len(styles[style].tail)]
            for item, style in pairs
        ]
        fits = np.fromiter(map(len, texts), np.int64, len(texts)) == width
        margins[places[fits], :width] = as_cells(b"".join(compress(texts, fits.tolist()))).reshape(-1, width)
        self._labels, self._has_margin = labels._replace(margins=margins), self.is_unchanged.copy()
        self._has_margin[places[fits] + labels.first_id] = True

    def runs(self, lines: TextLines) -> Iterator[tuple[TextLines, bool]]:
        """The lines in short runs, each with whether it is for `text`: margins at hand, and the same columns."""
        is_bulk = self._has_margin[lines["item"]] & (lines["stop"] > lines["start"])
        if self._labels is not None:
            is_bulk &= self._labels.styles.take(lines["item"] - self._labels.first_id, mode="clip") == lines["style"]
        differs = (np.diff(lines["start"]) != 0) | (np.diff(lines["stop"]) != 0)
        cuts = [0, *(np.flatnonzero((is_bulk[1:] != is_bulk[:-1]) | (differs & is_bulk[1:])) + 1).tolist()]
        for first, stop in zip(cuts, [*cuts[1:], len(lines)], strict=True):
            step = max(1, _STEP_BYTES // max(256, int(lines["stop"][first] - lines["start"][first])))
            yield from ((lines[at : min(at + step, stop)], bool(is_bulk[at])) for at in range(first, stop, step))

    def text(self, lines: TextLines, styles: list[Style]) -> bytes | None:
        """None if one of the lines is short of symbols."""
        assert self._labels is not None
        _, _, style, _, start, stop = lines[0].tolist()
        items, margin, tail = lines["item"].astype(np.int64), self._labels.margins.shape[1], styles[style].tail
        text = np.empty((len(lines), margin + stop - start + len(tail)), np.uint8)
        text[:, :margin] = self._labels.margins[as_slice(items - self._labels.first_id)]
        text[:, -len(tail) :] = list(tail)
        for line_kind, matrix in self._alignment.matrices.items():
            chosen: Indices = np.flatnonzero(lines["kind"] == TextKind.SEQUENCE + line_kind)
            text[as_slice(chosen), margin : -len(tail)] = matrix.cells[
                as_slice(self.positions[items[chosen]]), start:stop
            ]
        return text.tobytes() if text.min() else None
