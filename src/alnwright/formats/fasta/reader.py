"""Reads aligned FASTA, A2M and A3M. An entry is a title and a body, and each of those is one line of the layout."""

import re
from dataclasses import replace
from itertools import accumulate, compress, repeat
from operator import methodcaller

import numpy as np

from alnwright.formats.fasta import inserts
from alnwright.formats.fasta.bodies import BLANKS_AND_DOTS, Bodies, interruptions
from alnwright.formats.fasta.writer import TRACK_NAMES, FastaDialect
from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.findings import Findings, commenting_out
from alnwright.formats.layout.lines import (
    NO_ITEM,
    TEXT_LINE_DTYPE,
    Layout,
    Style,
    StyleTable,
    TextKind,
    TextLine,
    TextLines,
    count_line_ends,
    with_lines,
)
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.spacing import BLANKS, split_residues
from alnwright.io import limits
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.alphabet import guess_alphabet
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import Cells, Indices, as_cells

_TITLE = re.compile(rb"((>[ \t]*)(\S*)(?:([ \t\f\v]+)([^\r\n]*\S))?([ \t\f\v]*(?:\r\n?|\n)?))")
_STEP_BYTES = 1 << 19
_AFTER_NUL = re.compile(rb"(?<=\n\0)\0*")


def read_afa(source: Source) -> list[Record]:
    return [_Reader(source).record(FastaDialect())]


def read_a2m(source: Source) -> list[Record]:
    return [_read_with_inserts(source, is_a3m=False)]


def read_a3m(source: Source) -> list[Record]:
    """MMseqs2 ends each query's alignment with a NUL. Those of one length are taken as one, as ColabFold means them."""
    ends = [found.end() for found in _AFTER_NUL.finditer(source.data)] if b"\0" in source.data else []
    parts = [source.data[start:stop] for start, stop in zip([0, *ends], [*ends, len(source.data)], strict=True)]
    parts = [part for part in parts if part]
    if len(parts) < 2 or not all(b">" in part for part in parts) or len(set(map(_query_length, parts))) == 1:
        return [_read_with_inserts(source, is_a3m=True)]
    first_lines = accumulate(map(count_line_ends, parts), initial=source.first_line)
    sources = (replace(source, data=part, first_line=line) for part, line in zip(parts, first_lines, strict=False))
    return [_read_with_inserts(each, is_a3m=True) for each in sources]


def _query_length(text: bytes) -> int:
    body = text.split(b">", 2)[1].partition(b"\n")[2]
    return len(re.sub(rb"[\sa-z.\0]", b"", body))


def _read_with_inserts(source: Source, is_a3m: bool) -> Record:
    """Either format may come with the dots that fill out its inserts, or without."""
    reader = _Reader(source)
    cells = reader.rows.room.cells
    is_match = inserts.matches_by_column(cells)
    has_dots = inserts.has_dots(cells)
    if is_match is not None and (has_dots or not is_a3m):
        record = reader.record(FastaDialect())
        record.alignment.stated_matches = is_match if is_match.any() else None
        return record
    if not is_a3m and not inserts.lacks_its_dots(cells):
        return reader.record(FastaDialect())
    if has_dots:
        reader = _Reader(source, BLANKS_AND_DOTS)
    return reader.expanded_record()


def _title_offsets(source: Source) -> Indices:
    """Of each '>' that begins a line."""
    data, text = source.data, as_cells(source.data)
    steps = range(0, len(text), _STEP_BYTES)
    offsets = np.concatenate([start + np.flatnonzero(text[start : start + _STEP_BYTES] == ord(">")) for start in steps])
    if len(offsets) > limits.MAX_TINY_LINES and len(data) < 2 * limits.TINY_LINE_BYTES * len(offsets):
        source.check_lines()
    before = text[offsets - 1]
    is_title = np.isin(before, list(b"\r\n\0")) | (offsets == 0)
    for number in np.flatnonzero(np.isin(before, list(b" \t"))).tolist():
        start = offsets[number] - _indent(data, offsets[number])
        is_title[number] = start == 0 or data[start - 1] in b"\r\n\0"
    return np.asarray(offsets[is_title])


def _indent(data: bytes, offset: int) -> int:
    before = data[max(0, offset - 100) : offset]
    return len(before) - len(before.rstrip(b" \t"))


class _Reader:
    """The id of a sequence or track is the number of its entry."""

    def __init__(self, source: Source, blanks: re.Pattern[bytes] = BLANKS) -> None:
        self._source = source
        self._blanks = blanks
        self._styles = StyleTable()
        self._findings = Findings(source.first_line)
        self._notes: dict[int, list[Note]] = {}
        self._read_titles()
        self._n_items = len(self._names)
        self._is_track = np.zeros(len(self._names), np.bool_)
        for name in filter(TRACK_NAMES.fullmatch, {name for name in self._names if "_" in name[:3]}):
            self._is_track |= np.array(self._names, object) == name
        self.rows = Bodies(source, self._spans[~self._is_track], self._styles, blanks)
        self._tracks = Bodies(source, self._spans[self._is_track], self._styles)
        if not self.rows.room.cells.size:
            raise source.error(source.first_line, "no sequences found")

    def _read_titles(self) -> None:
        data, decode = self._source.data, self._source.encoding.decode
        starts = _title_offsets(self._source)
        if not len(starts):
            raise self._source.error(self._source.first_line, "expected FASTA: no line begins with '>'")
        matches = map(_TITLE.match, repeat(data), starts.tolist())
        titles, leads, names, gaps, descriptions, tails = zip(*map(methodcaller("groups", b""), matches), strict=True)
        ends = starts + np.fromiter(map(len, titles), np.int64, len(titles))
        shapes = list(zip(leads, gaps, tails, strict=True))
        for entry in np.flatnonzero(np.isin(as_cells(data)[starts - 1], list(b" \t")) & (starts > 0)):
            indent = _indent(data, starts[entry])
            starts[entry] -= indent
            shapes[entry] = data[starts[entry] : starts[entry] + indent] + leads[entry], gaps[entry], tails[entry]
        numbers = {each: self._styles.number(Style(each[0], each[1:2], each[2])) for each in dict.fromkeys(shapes)}
        self._title_styles = np.fromiter(map(numbers.__getitem__, shapes), np.int64, len(titles))
        self._names = decode(b"\n".join(names)).split("\n")
        self._descriptions = decode(b"\n".join(descriptions)).split("\n")
        self._above = data[: starts[0]]
        self._spans = np.stack([ends, np.append(starts[1:], len(data))], axis=1)

    def record(self, dialect: FastaDialect) -> Record:
        rows, tracks = self.rows.room.cells, self._tracks.room.cells
        if tracks.shape[1] > rows.shape[1]:
            self._source.check_size(len(rows), tracks.shape[1], None)
            return self._finish(dialect, self._matrix(~self._is_track, _widened(rows, tracks.shape[1])), tracks)
        return self._finish(dialect, self._matrix(~self._is_track, rows).move_into(self.rows.room), tracks)

    def expanded_record(self) -> Record:
        rows, tracks = self.rows.room.cells, self._tracks.room.cells
        expansion = inserts.Expansion(rows, tracks.shape[1])
        longest = int(self._spans[~self._is_track][self.rows.lengths.argmax(), 0])
        self._source.check_size_at(2 * (len(rows) + len(tracks)), expansion.n_columns, longest - 1)
        room = expansion.rows(self._source.progress)
        sequences = self._matrix(~self._is_track, room.cells).move_into(room)
        record = self._finish(FastaDialect(has_dots=False), sequences, expansion.tracks(tracks))
        record.alignment.stated_matches = expansion.is_match
        counts = np.zeros(len(self._names), np.int64)
        counts[~self._is_track] = expansion.n_matches
        counts[self._is_track] = self._tracks.lengths
        expected = usual(expansion.n_matches)
        for entry in np.flatnonzero(counts != expected).tolist():
            cause = f"{self._names[entry]} has {counts[entry]} match columns (upper case and '-')"
            self._report(record.layout, Fault.MATCH_COLUMNS, f"{cause}; the other rows have {expected}", entry)
        return record

    def _matrix(self, chosen: np.ndarray, cells: Cells) -> LineMatrix:
        ids = np.flatnonzero(chosen)
        return LineMatrix(ids, list(compress(self._names, chosen.tolist())), np.full(len(ids), WHOLE), cells)

    def _finish(self, dialect: FastaDialect, sequences: LineMatrix, tracks: Cells) -> Record:
        n_columns = sequences.cells.shape[1]
        lines = self._lines()
        self._add_descriptions()
        matrices = {
            LineKind.SEQUENCES: sequences,
            LineKind.RESIDUE_TRACKS: LineMatrix.empty(n_columns),
            LineKind.COLUMN_TRACKS: self._matrix(self._is_track, _widened(tracks, n_columns)),
        }
        alignment = Alignment(matrices, self._notes, self._n_items, guess_alphabet(sequences.cells))
        layout = Layout(lines, self._styles.styles, self._source.newline, self._source.first_line, self._n_items)
        layout.repairs = self._findings.repairs
        if "" in self._names:
            for entry in (entry for entry, name in enumerate(self._names) if not name):
                self._report(layout, Fault.NO_NAME, "the sequence has no name", entry)
        return Record(alignment, layout, self._findings, dialect.rewrite)

    def _report(self, layout: Layout, fault: Fault, cause: str, entry: int) -> None:
        self._findings.add(fault, cause, (layout.line_number(entry) or 0) - layout.first_line)

    def _add_descriptions(self) -> None:
        has_text = np.fromiter(map(bool, self._descriptions), np.bool_, len(self._names))
        for entry in np.flatnonzero(has_text & self._is_track).tolist():
            self._new_note(self._names[entry], self._descriptions[entry])
        is_described = has_text & ~self._is_track
        owners = np.flatnonzero(is_described).tolist()
        ids = range(self._n_items, self._n_items + len(owners))
        fields = zip(ids, repeat("DE"), compress(self._descriptions, is_described.tolist()), strict=False)
        self._notes.update(zip(owners, ([tuple.__new__(Note, each)] for each in fields), strict=True))
        self._n_items = ids.stop

    def _new_note(self, tag: str, text: str) -> int:
        self._notes.setdefault(WHOLE, []).append(Note(self._n_items, tag, text))
        self._n_items += 1
        return self._n_items - 1

    def _lines(self) -> TextLines:
        lines = np.zeros((len(self._names), 2), TEXT_LINE_DTYPE)
        titles, bodies = lines[:, 0], lines[:, 1]
        titles["kind"], titles["style"] = TextKind.TITLE, self._title_styles
        titles["item"] = bodies["item"] = np.arange(len(lines))
        bodies["kind"] = np.where(self._is_track, TextKind.COLUMN_TRACK, TextKind.SEQUENCE)
        for chosen, read in ((~self._is_track, self.rows), (self._is_track, self._tracks)):
            bodies["style"][chosen] = read.styles
            bodies["stop"][chosen] = read.lengths
        added = [(0, line) for line in self._lines_above()]
        for entry in np.flatnonzero(bodies["style"] < 0).tolist():
            title, body, *rest = self._lines_of_odd_entry(*map(TextLine._make, lines[entry].tolist()))
            lines[entry] = [title, body]
            added += [(2 * entry + 2, line) for line in rest]
        return with_lines(lines.reshape(-1), added)

    def _lines_above(self) -> list[TextLine]:
        lines = []
        for position, line in enumerate(replace(self._source, data=self._above).lines()):
            if line.startswith((b"#", b";")):
                lines.append(self._comment(line))
            elif BLANKS.fullmatch(line):
                lines.append(self._kept(TextKind.BLANK, line))
            else:
                cause = f"{self._source.quote(line)} stands above the first '>'; the line is kept but not shown"
                self._findings.add(Fault.STRAY_TEXT, cause, position, commenting_out(position, line, b"# "))
                lines.append(self._kept(TextKind.STRAY, line))
        return lines

    def _kept(self, kind: TextKind, text: bytes) -> TextLine:
        return TextLine(kind, NO_ITEM, self._styles.number(Style(text)))

    def _comment(self, line: bytes) -> TextLine:
        text = line[1:].rstrip()
        item = self._new_note(COMMENT_TAG, self._source.encoding.decode(text))
        return TextLine(TextKind.NOTE, item, self._styles.number(Style(line[:1], (), line[1 + len(text) :])))

    def _lines_of_odd_entry(self, title: TextLine, whole: TextLine) -> list[TextLine]:
        """One whose body is empty or interrupted."""
        body = self._source.data[slice(*self._spans[title.item])]
        blanks = BLANKS if self._is_track[title.item] else self._blanks
        lines = [title]
        if not whole.stop:
            # The empty body takes over the title's line end, so that it has a place for symbols to come.
            style = self._styles.styles[title.style]
            lines[0] = title._replace(style=self._styles.number(style._replace(tail=b"")))
            lines.append(whole._replace(style=self._styles.number(Style(tail=style.tail, continues=True))))
        offset = column = 0
        for found in [*interruptions(body), None]:
            text = body[offset : found.start() if found else None]
            symbols, style = split_residues(text, blanks)
            if symbols:
                lines.append(whole._replace(style=self._styles.number(style), start=column, stop=column + len(symbols)))
                column += len(symbols)
            elif text:
                lines.append(self._kept(TextKind.BLANK, text))
            if found:
                is_nul = found[0].startswith(b"\0")
                lines.append(self._kept(TextKind.BLANK, found[0]) if is_nul else self._comment(found[0]))
                offset = found.end()
        return lines


def _widened(cells: Cells, n_columns: int) -> Cells:
    return np.pad(cells, ((0, 0), (0, n_columns - cells.shape[1])))
