"""The words of the lines of a Stockholm file, up to their symbols."""

from functools import cached_property
from itertools import repeat

import numpy as np

from alnwright.formats.layout.lines import Style, TextKind, TextLines
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment, Note
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import Indices

Words = tuple[bytes, ...]
_MARKERS = {LineKind.RESIDUE_TRACKS: b"#=GR", LineKind.COLUMN_TRACKS: b"#=GC"}


class Fields:
    def __init__(self, alignment: Alignment, encoding: Encoding) -> None:
        self._alignment = alignment
        self._encoding = encoding
        self.positions = np.full(alignment.next_id + 1, -1, np.int64)
        """By id, that of each sequence and track in its matrix. The last entry serves the lines without an item."""
        for matrix in alignment.matrices.values():
            self.positions[matrix.ids] = np.arange(len(matrix))

    def of_lines(self, line_kind: LineKind, positions: Indices) -> list[Words]:
        matrix, encode_each = self._alignment.matrices[line_kind], self._encoding.encode_each
        columns = [encode_each(map(matrix.labels.__getitem__, positions.tolist()))]
        if line_kind is LineKind.RESIDUE_TRACKS:
            rows = self.positions[matrix.owners[positions]].tolist()
            columns.insert(0, encode_each(map(self._alignment.names.__getitem__, rows)))
        markers = [repeat(_MARKERS[line_kind])] if line_kind in _MARKERS else []
        return list(zip(*markers, *columns, strict=False))

    def of_note(self, name: str | None, note: Note) -> Words:
        """`name` is that of its sequence, if it has one."""
        words = ["#=GF", note.tag] if name is None else ["#=GS", name, note.tag]
        return tuple(map(self._encoding.encode, [*words, note.text] if note.text else words))

    @cached_property
    def notes(self) -> dict[int, tuple[str | None, Note]]:
        """By id, each with the name of its sequence."""
        alignment = self._alignment
        names: dict[int, str] = {}
        if alignment.notes.keys() - {WHOLE}:
            names = dict(zip(alignment.sequences.ids.tolist(), alignment.names, strict=True))
        return {note.id: (names.get(owner), note) for owner, own in alignment.notes.items() for note in own}

    def row_notes_text(self, lines: TextLines, styles: list[Style]) -> bytes:
        """Many at a time, as a large family has a #=GS line or two for each row."""
        assert (lines["kind"] == TextKind.ROW_NOTE).all()
        forms = {number: _row_note_form(styles[number]) for number in set(lines["style"].tolist())}
        texts = []
        for entry, number in zip(map(self.notes.get, lines["item"].tolist()), lines["style"].tolist(), strict=True):
            if entry is None:
                continue
            name, note = entry
            form = forms[number]
            if form and name and note.text and name.isascii():
                texts.append(form % (name, note.tag, note.text))
            else:
                texts.append(self._encoding.decode(styles[number].render(self.of_note(name, note))))
        return self._encoding.encode("".join(texts))


def _row_note_form(style: Style) -> str | None:
    """For the usual style, in which only the name may be padded."""
    if style.lead or len(style.gaps) != 3 or style.gaps[::2] != (b" ", b" "):
        return None
    gap = style.gaps[1]
    name = f"%-{gap - len('#=GS ') - 1}s " if isinstance(gap, int) else f"%s{gap.decode()}"
    return f"#=GS {name}%s %s{style.tail.decode()}"
