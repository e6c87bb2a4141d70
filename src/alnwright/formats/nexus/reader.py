"""Reads NEXUS, block by block."""

import re
from dataclasses import replace
from functools import partial

from alnwright.base.progress import no_progress
from alnwright.base.wording import counted
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import NO_BLOCK, Repair, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.nexus import syntax
from alnwright.formats.nexus.blocks import NUCLEIC, Block, blocks_of, taxa_of
from alnwright.formats.nexus.matrix import MatrixReader, Shape
from alnwright.formats.nexus.residues import symbols_in
from alnwright.formats.nexus.siblings import Part, Siblings
from alnwright.formats.nexus.syntax import Command, setting
from alnwright.formats.nexus.writer import N_CHARACTERS, N_TAXA, NexusDialect
from alnwright.io.source import Source

_ESSENTIAL = (b"", b"BEGIN", b"END", b"ENDBLOCK", b"FORMAT", b"MATRIX", b"DIMENSIONS", b"TAXLABELS")
_NAMING_ROWS = re.compile(rb"U?TREE|TRANSLATE|TAXSET|TAXPARTITION|OUTGROUP|CONSTRAINT|DELETE|MATRIX|TAXLABELS")
_NUMBERING_COLUMNS = re.compile(rb"CHAR[A-Z]+|[A-Z]*[^X]SET|EXSET|EXCLUDE|ELIMINATE|STATELABELS")
_PROGRAM_SETTINGS = (b"LSET", b"PRSET", b"DSET", b"PSET", b"TREESET")


def read_nexus(source: Source) -> list[Record]:
    """Each matrix of sequences is an alignment, whose text runs up to the block of the next."""
    source.check_lines()
    text = syntax.without_comments(source.data)
    blocks = blocks_of(text)
    places = [place for place, block in enumerate(blocks) if not block.objection(text)]
    if not places:
        named = max(blocks, key=lambda block: block.name in (b"DATA", b"CHARACTERS"))
        raise source.error(1, f"this NEXUS file {named.objection(text)}")
    parts = [
        Part(blocks[place], blocks[start:stop])
        for place, start, stop in zip(places, [0, *places[1:]], [*places[1:], len(blocks)], strict=True)
    ]
    records = []
    first_line = 1
    for part in parts:
        assembler = Assembler(source, first_line)
        records.append(_Reader(assembler, text, blocks, part.own).read(part.blocks))
        first_line = assembler.line_number
    if len(records) > 1:
        siblings = Siblings(records, parts, text, partial(_read_again, source, text))
        for record in records:
            record.regroup = siblings.regroup
    return records


def _read_again(source: Source, text: bytes, part: Part, context: list[Block]) -> Record:
    """As if the file had only the blocks of `context`."""
    source = replace(source, progress=no_progress)
    return _Reader(Assembler(source), text, context, part.own).read(part.blocks, part.opening, part.closing)


class _Reader:
    def __init__(self, assembler: Assembler, text: bytes, blocks: list[Block], own: Block) -> None:
        self._assembler = assembler
        self._text = text
        self._own = own
        # A list of taxa that several matrices share cannot follow the edits of one.
        n_matrices = sum(bool(block.text_of(b"MATRIX", text)) for block in blocks)
        taxa = taxa_of(own, blocks, text)
        self._taxa = taxa if taxa and n_matrices == 1 else own
        self._has_comments_in_labels = False
        self._labels: list[tuple[int, str]] = []
        """The position and the name of each of the TAXLABELS."""
        form = own.text_of(b"FORMAT", text)
        gap = setting(form, b"GAP") or b""
        datatype = (setting(form, b"DATATYPE") or b"").upper()
        self._dialect = NexusDialect(
            gap=gap if len(gap) == 1 else b"-",
            match_symbol=setting(form, b"MATCHCHAR") or b"",
            missing=setting(form, b"MISSING") or b"?",
            datatype=datatype.decode("latin-1"),
            has_shared_taxa=taxa is not None and n_matrices > 1 and own.name == b"CHARACTERS",
        )
        for block in blocks:
            self._note_references(block)
        dimensions = own.text_of(b"DIMENSIONS", text) + self._taxa.text_of(b"DIMENSIONS", text)
        sizes = N_TAXA.search(dimensions), N_CHARACTERS.search(dimensions)
        n_rows, n_columns = (int(size[1]) if size else None for size in sizes)
        is_interleaved = (setting(form, b"INTERLEAVED?") or b"yes").lower() != b"no" and b"INTERLEAVE" in form.upper()
        self._shape = Shape(n_rows, n_columns, is_interleaved, datatype in NUCLEIC)
        self._matrix = MatrixReader(assembler, text, self._shape, self._dialect)
        self._size_line = assembler.line_number

    def _note_references(self, block: Block) -> None:
        names = {each.name for each in block.commands} - {*_PROGRAM_SETTINGS}
        if block in (self._own, self._taxa):
            names -= {*_ESSENTIAL}
        title = block.name.decode(errors="replace")
        if any(map(_NAMING_ROWS.fullmatch, names)):
            self._dialect.naming_rows.append(title)
        if any(map(_NUMBERING_COLUMNS.fullmatch, names)):
            self._dialect.numbering_columns.append(title)

    def read(self, blocks: list[Block], opening: bytes = b"", closing: bytes = b"") -> Record:
        """`opening` and `closing` frame blocks that are taken out of their file."""
        assembler = self._assembler
        self._frame(opening)
        for block in blocks:
            for command in block.commands:
                assembler.block = NO_BLOCK
                self._read_command(command, block)
        self._frame(closing)
        alignment = assembler.alignment()
        for position, name in self._labels:
            if rows := assembler.named.get(self._matrix.names.get(syntax.taxon_key(name), name)):
                assembler.give_line(position, TextKind.TITLE, assembler.named.get(name, rows)[0].id)
        self._check_size()
        self._dialect.names = list(alignment.names)
        self._dialect.n_columns = alignment.n_columns
        self._dialect.symbols_read = symbols_in(alignment)
        record = assembler.record(alignment, self._dialect.rewrite)
        record.layout.stated_width = self._shape.n_columns
        record.layout.has_comments_in_rows = self._matrix.has_comments_in_rows or self._has_comments_in_labels
        record.stated_gap = self._dialect.gap.decode("latin-1")
        return record

    def _frame(self, text: bytes) -> None:
        self._assembler.block = NO_BLOCK
        if text:
            self._assembler.keep(TextKind.CLOSING, text.replace(b"\n", self._assembler.source.newline))

    def _keep(self, kind: TextKind, start: int, stop: int) -> None:
        """What has comments counts as stray, so that a conversion says that it is left out."""
        text = self._assembler.source.data[start:stop]
        if text:
            has_comments = text != self._text[start:stop] and kind != TextKind.OPENING
            self._assembler.keep(TextKind.STRAY if has_comments else kind, text)

    def _read_command(self, command: Command, block: Block) -> None:
        name, start, body, stop = command
        is_closed = self._text.endswith(b";", start, stop)
        end = stop - 1 if is_closed else stop
        is_own = block in (self._own, self._taxa)
        if not is_own or name not in (b"DIMENSIONS", b"TAXLABELS", b"MATRIX"):
            is_frame = name in _ESSENTIAL if is_own else not name
            self._keep(TextKind.CLOSING if is_frame else TextKind.STRAY, start, stop)
        elif name == b"DIMENSIONS":
            self._size_line = self._assembler.source.line_at(body)
            self._keep(TextKind.OPENING, start, stop)
        else:
            self._keep(TextKind.CLOSING, start, body)
            if name == b"MATRIX":
                self._matrix.read(body, end)
            else:
                self._read_labels(body, end)
            self._assembler.block = NO_BLOCK
            self._keep(TextKind.CLOSING, end, stop)
            if not is_closed:
                self._report_unclosed(stop)

    def _report_unclosed(self, stop: int) -> None:
        assembler = self._assembler
        if stop < len(self._text):
            repair = Repair("Add ';'", assembler.position, TextKind.CLOSING, b";")
            cause = "the matrix does not end with ';' before END"
            line = assembler.source.line_at(stop)
        else:
            repair = Repair("Add ';' and END", assembler.position, TextKind.CLOSING, b"; END;")
            cause = "the matrix does not end with ';'; the file may be cut short"
            line = assembler.source.line_at(len(self._text.rstrip()))
        assembler.report(Fault.MISSING_END, cause, line, repair)

    def _read_labels(self, start: int, stop: int) -> None:
        assembler, encoding = self._assembler, self._assembler.source.encoding
        for word in syntax.WORD.finditer(self._text, start, stop):
            name = encoding.decode(syntax.unquoted(word[0]))
            self._labels.append((assembler.position, name))
            end = syntax.label_end(assembler.source.data, self._text, word.end())
            label = assembler.source.data[start:end]
            self._has_comments_in_labels |= label != self._text[start:end]
            assembler.keep(TextKind.CLOSING, label)
            start = end
        self._keep(TextKind.CLOSING, start, stop)

    def _check_size(self) -> None:
        rows, shape = self._assembler.rows, self._shape
        if shape.n_rows not in (None, len(rows)) and (self._taxa is self._own or len(rows) > (shape.n_rows or 0)):
            cause = f"NTAX is {shape.n_rows}, but the matrix has {counted(len(rows), 'row')}"
            self._assembler.report(Fault.STATED_SIZE, cause, self._size_line)
        if shape.n_columns not in (None, *(len(draft.text) for draft in rows)):
            cause = f"NCHAR is {shape.n_columns}, but the first row has {counted(len(rows[0].text), 'column')}"
            self._assembler.report(Fault.STATED_SIZE, cause, self._size_line)
