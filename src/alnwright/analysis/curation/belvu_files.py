"""Belvu's side files: scores, and the match of one query."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError, FormatError
from alnwright.base.numbers import numbers
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.assembly import alignment_of
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.io.source import Source, open_source
from alnwright.model.alignment import Alignment
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.filling import usual_gap
from alnwright.model.edit.placing import make_room
from alnwright.model.edit.primitives import Steps
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import Floats, codes


def read_scores(path: str, progress: Progress = no_progress) -> dict[str, float]:
    return scores_in(open_source(path, progress))


def scores_in(source: Source) -> dict[str, float]:
    scores = {}
    for number, line in enumerate(source.lines(), 1):
        words = source.encoding.decode(line).split()
        if words and not words[0].startswith("#"):
            values = numbers(words[0])
            if len(words) < 2 or len(values) != 1:
                raise source.error(number, f"expected a score and then name/start-end, found {source.quote(line)}")
            scores[words[1]] = values[0]
    return scores


def scores_of_rows(alignment: Alignment, scores: dict[str, float]) -> Floats:
    """NaN for a row that is not listed. A name without a range also answers to name/1-N, as in Belvu."""
    lengths = alignment.sequences.count(alignment.is_residue).tolist()
    whole = (join_name(name, Range(1, length)) for name, length in zip(alignment.names, lengths, strict=True))
    return np.array(
        [scores.get(name, scores.get(other, np.nan)) for name, other in zip(alignment.names, whole, strict=True)]
    )


class Match(NamedTuple):
    name: str
    score: float
    residues: str
    segments: list[tuple[int, int, int]]
    """For each, its first residue, its first column and its length, counted from 0."""


def read_match(path: str, progress: Progress = no_progress) -> Match:
    source = open_source(path, progress)
    return _parse_match(path, enumerate(map(source.encoding.decode, source.lines()), 1))


def footer_match(record: Record, path: str) -> Match | None:
    """The match that follows '# matchFooter' in an alignment file."""
    layout = record.layout
    numbered = zip(layout.positions_of_kind(TextKind.STRAY).tolist(), layout.texts(TextKind.STRAY), strict=True)
    lines = [(layout.first_line + position, text.decode(errors="replace")) for position, text in numbered]
    start = next((index for index, (_, text) in enumerate(lines) if text.startswith("# matchFooter")), None)
    return None if start is None else _parse_match(path, lines[start + 1 :])


def _parse_match(path: str, numbered: Iterable[tuple[int, str]]) -> Match:
    lines = [(number, text.split()) for number, text in numbered if text.strip()]
    heading = lines[0][1] if lines else []
    if len(lines) < 3 or len(heading) != 2 or not numbers(heading[1]):
        raise FormatError(
            path, lines[0][0] if lines else 1, "a match is three lines: name/start-end and score; residues; segments"
        )
    name, score = heading
    residue_line, residues = lines[1]
    segment_line = lines[2][0]
    words = [word for _, own in lines[2:] for word in own]
    query = "".join(residues)
    if not (query.isascii() and query.isalpha()):
        raise FormatError(path, residue_line, "the query must be residues, without gaps")
    if len(words) % 4 or not all(word.isascii() and word.isdigit() and len(word) < 10 for word in words):
        cause = "segments are groups of four numbers: query from and to, then column from and to"
        raise FormatError(path, segment_line, cause)
    segments = []
    residue_reached = column_reached = 0
    for first, last, first_column, last_column in np.array(words, np.int64).reshape(-1, 4).tolist():
        is_in_order = residue_reached < first <= last <= len(query) and column_reached < first_column
        if not is_in_order or last - first != last_column - first_column:
            cause = f"the segment {first} {last} {first_column} {last_column} is out of order or of unequal lengths"
            raise FormatError(path, segment_line, cause)
        segments.append((first - 1, first_column - 1, last - first + 1))
        residue_reached = last
        column_reached = last_column
    return Match(name, numbers(score)[0], query, segments)


def add_match(alignment: Alignment, match: Match) -> Steps:
    """Put the query on top. Its residues between segments follow the segment before, in new columns if need be."""
    _, last_segment_column, last_segment_length = match.segments[-1]
    if last_segment_column + last_segment_length > alignment.n_columns:
        raise EditError(
            f"The match of {split_name(match.name)[0]} reaches past the alignment's {alignment.n_columns} columns."
        )
    wanted = np.full(len(match.residues), -1)
    for first, column, length in match.segments:
        wanted[first : first + length] = np.arange(column, column + length)
    columns = yield from make_room(alignment, wanted)
    cells = np.full(alignment.n_columns, usual_gap(alignment), np.uint8)
    cells[columns] = codes(match.residues)
    yield from add_sequences(alignment, alignment_of({match.name: cells.tobytes()}), 0)
