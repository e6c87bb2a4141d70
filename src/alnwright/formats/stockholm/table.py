"""The reader's fast route: rows that form a regular table are taken as arrays, not line by line.

Regular means what programs write: in each block every line is as long as the first, the symbols begin in one text
column, each #=GR line follows its sequence, and all blocks have the same labels. Anything else is left to the
line-by-line route, which gives the same result.
"""

import re
import sys
from typing import NamedTuple

import numpy as np

from alnwright.formats.layout.lines import NO_ITEM, TEXT_LINE_DTYPE, Labels, Style, StyleTable, TextKind, TextLines
from alnwright.io.source import Source
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.room import Room
from alnwright.model.symbols import Cells, Indices, as_cells, as_slice

FEWEST_LINES = 64
"""A shorter block is quicker line by line."""
_FIRST_LINE = re.compile(rb"((?:#=GR +\S+ +|#=GC +)?\S+ +)[^\r\n]+(\r?\n)")
_ROW_NOTES = re.compile(rb"(?:#=GS +\S+ +\S+ +\S[^\r\n]{0,9999}\r?\n){0,8192}")
_PART_OF_WORDS = {1: LineKind.SEQUENCES, 2: LineKind.COLUMN_TRACKS, 3: LineKind.RESIDUE_TRACKS}
_MARKERS = {LineKind.RESIDUE_TRACKS: b"#=GR ", LineKind.COLUMN_TRACKS: b"#=GC "}
_SPACE, _STEP_BYTES = ord(" "), 1 << 20


class Table(NamedTuple):
    matrices: dict[LineKind, LineMatrix]
    lines: TextLines
    block_starts: list[int]
    labels: Labels
    end: int
    """The offset of what follows, which is '//' or the end of the file."""


class _Block(NamedTuple):
    text: Cells
    """Shape (lines, bytes): a view of the file."""
    n_blanks: int
    """The blank lines after it."""


def read_table(source: Source, offset: int, first_id: int, styles: StyleTable, may_end_file: bool) -> Table | None:
    """The rest of the alignment's rows, from the first at `offset`. None unless they are regular."""
    if (first := _FIRST_LINE.match(source.data, offset)) is None:
        return None
    margin, newline = len(first[1]), first[2]
    blocks, end = _blocks(source.data, offset, newline)
    if not blocks or not (source.data.startswith(b"//", end) or (may_end_file and end == len(source.data))):
        return None
    widths = [block.text.shape[1] - margin - len(newline) for block in blocks]
    margins = np.ascontiguousarray(blocks[0].text[:, :margin])
    if min(widths) < 1 or len({len(block.text) for block in blocks}) > 1 or not _are_plain(margins):
        return None
    shapes, shape_of_line = _shapes(margins)
    n_words = np.array([len(shape.split()) for shape in shapes])[shape_of_line]
    if n_words.max() > len(_PART_OF_WORDS):
        return None
    lines_of = {line_kind: np.flatnonzero(n_words == count) for count, line_kind in _PART_OF_WORDS.items()}
    if (matrices := _labelled(margins, lines_of, first_id)) is None:
        return None
    source.check_size(len(margins), sum(widths), source.first_line + 1)
    for matrix in matrices.values():
        matrix.move_into(Room.for_shape((len(matrix), sum(widths))))
    starts = np.cumsum([0, *widths]).tolist()
    for number, block in enumerate(blocks):
        columns = slice(starts[number], starts[number + 1])
        if not _copy(source, block, margins, newline, lines_of, matrices, columns):
            return None
    style_of_line = np.array([styles.number(Style.measure(shape, newline, aligned=True)) for shape in shapes])[
        shape_of_line
    ]
    lines = _line_table(blocks, starts, lines_of, first_id, style_of_line, styles.number(Style(newline)))
    texts = np.empty(len(margins), object)
    for line_kind, chosen in lines_of.items():
        texts[chosen] = matrices[line_kind].labels
    return Table(matrices, lines, starts[:-1], Labels(first_id, margins, texts, style_of_line), end)


def row_note_lines(data: bytes, offset: int) -> list[bytes]:
    """The plain #=GS lines from here on, some thousands at most. Empty if they are few."""
    run = _ROW_NOTES.match(data, offset)
    lines = run[0].splitlines(keepends=True) if run else []
    return lines if len(lines) >= FEWEST_LINES else []


def _blocks(data: bytes, offset: int, newline: bytes) -> tuple[list[_Block], int]:
    """Runs of lines of one length, with the blank lines between them. Only the lines' last bytes are looked at."""
    whole, blocks = as_cells(data), list[_Block]()
    while not blocks or (blocks[-1].n_blanks and offset < len(data) and not data.startswith(b"//", offset)):
        length, count, reach = data.find(b"\n", offset) + 1 - offset, 0, FEWEST_LINES
        while length > 0 and count == reach // 4 * (count > 0):
            ends = whole[offset + length - 1 :: length][:reach] == ord("\n")
            count, reach = len(ends) if ends.all() else int(ends.argmin()), reach * 4
            if not count:
                break
        if blocks:
            count = min(count, len(blocks[0].text))
        if count < FEWEST_LINES:
            return [], offset
        text, offset, n_blanks = (
            whole[offset : offset + count * length].reshape(count, length),
            offset + count * length,
            0,
        )
        while data.startswith(newline, offset):
            offset, n_blanks = offset + len(newline), n_blanks + 1
        blocks.append(_Block(text, n_blanks))
    return blocks, offset


def _are_plain(margins: Cells) -> bool:
    is_printable = margins.min() >= _SPACE and margins.max() <= ord("~")
    return bool(is_printable and (margins[:, 0] != _SPACE).all() and (margins[:, -1] == _SPACE).all())


def _shapes(margins: Cells) -> tuple[list[bytes], Indices]:
    """A sample of each pattern of words and blanks, and which of them each line has."""
    is_blank = np.pad(margins == _SPACE, ((0, 0), (0, -margins.shape[1] % 32)))
    samples = numbers = np.zeros(len(margins), np.int64)
    for word in np.packbits(is_blank).view(np.uint32).reshape(len(margins), -1).T:
        _, samples, numbers = np.unique(numbers << 32 | word, return_index=True, return_inverse=True)
    return [margins[line].tobytes() for line in samples.tolist()], numbers


def _labelled(margins: Cells, lines_of: dict[LineKind, Indices], first_id: int) -> dict[LineKind, LineMatrix] | None:
    """The sheets, as yet without cells."""
    rows, tracks = lines_of[LineKind.SEQUENCES], lines_of[LineKind.RESIDUE_TRACKS]
    if not len(rows) or np.isin(margins[rows, 0], list(b"#/")).any() or (len(tracks) and tracks[0] < rows[0]):
        return None
    for line_kind, marker in _MARKERS.items():
        if (
            len(lines_of[line_kind])
            and not (margins[lines_of[line_kind], : len(marker)] == as_cells(marker)[: margins.shape[1]]).all()
        ):
            return None
    words = {line_kind: margins[lines].tobytes().decode().split() for line_kind, lines in lines_of.items()}
    names, owners = words[LineKind.SEQUENCES], np.searchsorted(rows, tracks) - 1
    if words[LineKind.RESIDUE_TRACKS][1::3] != list(map(names.__getitem__, owners.tolist())):
        return None
    # A tag is kept once, and not once for each of its lines.
    labels = names, list(map(sys.intern, words[LineKind.RESIDUE_TRACKS][2::3])), words[LineKind.COLUMN_TRACKS][1::2]
    return {
        line_kind: LineMatrix(
            first_id + lines_of[line_kind],
            labels[line_kind],
            first_id + rows[owners]
            if line_kind is LineKind.RESIDUE_TRACKS
            else np.full(len(lines_of[line_kind]), WHOLE),
            np.zeros((0, 0), np.uint8),
        )
        for line_kind in LineKind
    }


def _copy(
    source: Source,
    block: _Block,
    margins: Cells,
    newline: bytes,
    lines_of: dict[LineKind, Indices],
    matrices: dict[LineKind, LineMatrix],
    columns: slice,
) -> bool:
    """In steps small enough to stay in the cache between the checking and the copying. False if a line is odd."""
    text, margin, step = block.text, margins.shape[1], max(1, _STEP_BYTES // block.text.shape[1])
    n_columns = matrices[LineKind.SEQUENCES].cells.shape[1]
    for first in range(0, len(text), step):
        source.progress((columns.start + (columns.stop - columns.start) * first / len(text)) / n_columns)
        lines = text[first : first + step]
        # A blank among the symbols is a fault to report, and a line end there means that two short lines have met.
        n_blank = np.count_nonzero(margins[first : first + step] == _SPACE) + len(newline) * len(lines)
        if (
            np.count_nonzero(lines <= _SPACE) != n_blank
            or not (lines[:, -len(newline)] == newline[0]).all()
            or (columns.start and lines[:, :margin].tobytes() != margins[first : first + step].tobytes())
        ):
            return False
        for line_kind, chosen in lines_of.items():
            low, high = np.searchsorted(chosen, [first, first + step]).tolist()
            if low < high:
                matrices[line_kind].cells[low:high, columns] = text[as_slice(chosen[low:high]), margin : -len(newline)]
    return True


def _line_table(
    blocks: list[_Block],
    starts: list[int],
    lines_of: dict[LineKind, Indices],
    first_id: int,
    styles: Indices,
    blank: int,
) -> TextLines:
    one = np.zeros(len(styles), TEXT_LINE_DTYPE)
    one["item"], one["style"] = first_id + np.arange(len(styles)), styles
    for line_kind, chosen in lines_of.items():
        one["kind"][chosen] = TextKind.SEQUENCE + line_kind
    lines, position = np.zeros(sum(len(one) + block.n_blanks for block in blocks), TEXT_LINE_DTYPE), 0
    for number, block in enumerate(blocks):
        one["block"], one["start"], one["stop"] = number, starts[number], starts[number + 1]
        lines.view(np.uint8).reshape(len(lines), -1)[position : position + len(one)] = one.view(np.uint8).reshape(
            len(one), -1
        )
        position += len(one) + block.n_blanks
        lines[position - block.n_blanks : position] = (TextKind.BLANK, NO_ITEM, blank, 0, 0, 0)
    return lines
