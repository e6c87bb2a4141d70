"""The reader's fast route: runs of plain lines are taken apart as arrays. Each odd line is left to be read alone.

Plain means what programs write: lines of one length whose symbols begin in one text column, and #=GS lines with
nothing but blanks between their words.
"""

import re
import sys
from typing import NamedTuple

import numpy as np

from alnwright.formats.layout.lines import Style
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices, Mask, as_cells

FEWEST_LINES = 32
"""A shorter run is quicker line by line."""
_MOST_LINES = 8192
_STEP_BYTES = 1 << 19
_FIRST_LINE = re.compile(rb"((?:#=GR +\S+ +|#=GC +)?\S+ +)[^\r\n]+(\r?\n)")
_END_OF_ROW_NOTES = re.compile(rb"\n(?!#=GS )")
_MOST_NOTE_BYTES = 1 << 19
_LONGEST_NOTE = 1 << 14
_SPACE = ord(" ")
_KIND_OF_WORD_COUNT = np.array([-1, LineKind.SEQUENCES, LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS, -1])
_MARKERS = {LineKind.RESIDUE_TRACKS: b"#=GR ", LineKind.COLUMN_TRACKS: b"#=GC "}


def n_leading(are_good: Mask) -> int:
    return len(are_good) if are_good.all() else int(are_good.argmin())


class Run(NamedTuple):
    text: Cells
    """Shape (lines, bytes): a view of the file."""
    margin: int
    newline: bytes

    @property
    def margins(self) -> Cells:
        return self.text[:, : self.margin]

    @property
    def symbols(self) -> Cells:
        return self.text[:, self.margin : -len(self.newline)]

    def first(self, count: int) -> "Run":
        return self._replace(text=self.text[:count])


def run_at(data: bytes, offset: int) -> Run | None:
    """The lines from here on that are as long as the first. Only their last bytes are looked at."""
    length = data.find(b"\n", offset) + 1 - offset
    if length < 2 or data[offset + length - 1 : offset + length * FEWEST_LINES : length].count(b"\n") < FEWEST_LINES:
        return None
    if (first := _FIRST_LINE.fullmatch(data, offset, offset + length)) is None:
        return None
    whole = as_cells(data)[offset:]
    count = n_leading(whole[length - 1 :: length][:_MOST_LINES] == ord("\n"))
    return Run(whole[: count * length].reshape(count, length), len(first[1]), first[2])


def n_whole(run: Run, margins: Cells) -> int:
    """How many lines have no white space after their plain `margins` but their line end."""
    step = max(1, _STEP_BYTES // run.text.shape[1])
    n_ends = len(run.newline)
    for first in range(0, len(run.text), step):
        lines, own = run.text[first : first + step], margins[first : first + step]
        is_ended = lines[:, -n_ends] == run.newline[0]
        if (
            np.count_nonzero(lines <= _SPACE) != np.count_nonzero(own == _SPACE) + n_ends * len(lines)
            or not is_ended.all()
        ):
            return first + n_leading(is_ended & (lines[:, run.margin : -n_ends].min(axis=1) > _SPACE))
    return len(run.text)


class RunLabels(NamedTuple):
    """What the margins of a run say. Each track follows its sequence."""

    margins: Cells
    kinds: Indices
    labels: dict[LineKind, list[str]]
    owners: Indices
    """For each per-residue track, which sequence of the run it follows."""
    shapes: list[bytes]
    shape_of_line: Indices


def labels_of(run: Run, most: int) -> RunLabels:
    """Of as many lines as are plain, from the first on."""
    margins = np.ascontiguousarray(run.margins[:most])
    is_printable = margins - np.uint8(_SPACE) <= ord("~") - _SPACE
    is_plain = (margins[:, 0] != _SPACE) & (margins[:, -1] == _SPACE)
    if not is_printable.all():
        is_plain &= is_printable.all(axis=1)
    shapes, shape_of_line = _shapes(margins)
    n_words = np.array([len(shape.split()) for shape in shapes]).clip(max=4)
    kinds = _KIND_OF_WORD_COUNT[n_words][shape_of_line]
    is_plain &= (kinds > LineKind.SEQUENCES) | ((kinds == LineKind.SEQUENCES) & ~np.isin(margins[:, 0], list(b"#/")))
    for line_kind, marker in _MARKERS.items():
        chosen = np.flatnonzero(kinds == line_kind)
        is_plain[chosen] &= (margins[chosen, : len(marker)] == as_cells(marker)[: run.margin]).all(axis=1)
    is_plain &= (kinds != LineKind.RESIDUE_TRACKS) | (np.cumsum(kinds == LineKind.SEQUENCES) > 0)
    count = n_leading(is_plain)
    count = n_whole(run.first(count), margins[:count])
    lines_of = {line_kind: np.flatnonzero(kinds[:count] == line_kind) for line_kind in LineKind}
    names, of_tracks, of_columns = (margins[lines].tobytes().decode().split() for lines in lines_of.values())
    owners = np.searchsorted(lines_of[LineKind.SEQUENCES], lines_of[LineKind.RESIDUE_TRACKS]) - 1
    expected = list(map(names.__getitem__, owners.tolist()))
    if of_tracks[1::3] != expected:
        track = next(number for number, name in enumerate(of_tracks[1::3]) if name != expected[number])
        return labels_of(run, int(lines_of[LineKind.RESIDUE_TRACKS][track]))
    # A tag is kept once, and not once for each of its lines.
    labels = dict(zip(LineKind, (names, list(map(sys.intern, of_tracks[2::3])), of_columns[1::2]), strict=True))
    return RunLabels(margins[:count], kinds[:count], labels, owners, shapes, shape_of_line[:count])


def _shapes(margins: Cells) -> tuple[list[bytes], Indices]:
    """A sample of each pattern of words and blanks, and which of them each line has."""
    is_blank = np.zeros((len(margins), margins.shape[1] + -margins.shape[1] % 32), np.bool_)
    is_blank[:, : margins.shape[1]] = margins == _SPACE
    samples = numbers = np.zeros(len(margins), np.int64)
    for word in np.packbits(is_blank).view(np.uint32).reshape(len(margins), -1).T:
        _, samples, numbers = np.unique(numbers << 32 | word, return_index=True, return_inverse=True)
    return [margins[line].tobytes() for line in samples.tolist()], numbers


class RowNotes(NamedTuple):
    offsets: Indices
    """Of each line, and last of what follows them."""
    fields: bytes
    """The name, the tag and the text of each, with a line end after every one."""
    styles: list[Style]
    style_of_line: Indices


def row_notes_at(data: bytes, offset: int) -> RowNotes | None:
    """The plain #=GS lines from here on, some thousands at most. None if they are few."""
    limit = data.rfind(b"\n", offset, offset + _MOST_NOTE_BYTES) + 1
    last = _END_OF_ROW_NOTES.search(data, offset, limit)
    if last is None or not data.startswith(b"#=GS ", offset) or data.count(b"\n", offset, last.end()) < FEWEST_LINES:
        return None
    text = as_cells(data)[offset : last.end()]
    ends = np.flatnonzero(text == ord("\n")) + 1
    starts = np.append(0, ends[:-1])
    edges = np.flatnonzero(np.diff(text > _SPACE, prepend=False))
    word_starts, word_stops = edges[::2], edges[1::2]
    firsts = np.searchsorted(word_starts, starts)
    lasts = np.append(firsts[1:], len(word_starts)) - 1
    is_plain = (lasts - firsts >= 3) & (ends - starts < _LONGEST_NOTE)
    odd = np.flatnonzero((text < _SPACE) & (text != ord("\n")))
    is_plain[np.searchsorted(ends, odd[(text[odd] != ord("\r")) | (text[odd + 1] != ord("\n"))], "right")] = False
    if (count := n_leading(is_plain)) < FEWEST_LINES:
        return None
    words = firsts[:count, np.newaxis] + np.arange(1, 4)
    field_starts, field_stops = word_starts[words], word_stops[words]
    field_stops[:, 2] = word_stops[lasts[:count]]
    # As `Style.measure` has it, a single blank is itself, and more reach to a column.
    gaps = np.where(field_starts - word_stops[words - 1] == 1, 0, field_starts - starts[:count, np.newaxis])
    tails = (ends[:count] - field_stops[:, 2]) * 2 + (text[ends[:count] - 2] == ord("\r"))
    keys = np.column_stack([gaps, tails]) @ (1 << np.array([46, 31, 16, 0]))
    _, samples, style_of_line = np.unique(keys, return_index=True, return_inverse=True)
    styles = [
        Style.measure(bytes(text[starts[at] : field_starts[at, 2]]), bytes(text[field_stops[at, 2] : ends[at]]), False)
        for at in samples.tolist()
    ]
    fields = _gathered(text, field_starts.reshape(-1), field_stops.reshape(-1))
    return RowNotes(offset + np.append(0, ends[:count]), fields, styles, style_of_line)


def _gathered(text: Cells, starts: Indices, stops: Indices) -> bytes:
    """These stretches, each followed by a line end."""
    marked = text[: stops[-1] + 1].copy()
    marked[stops] = ord("\n")
    sizes = np.diff(np.column_stack([starts, stops + 1]).reshape(-1), prepend=0)
    return bytes(marked[np.repeat(np.arange(len(sizes)) % 2 == 1, sizes)])
