"""Reads NEXUS, block by block."""

import re
from dataclasses import dataclass, field

from alnwright.base.wording import counted
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import NO_BLOCK, Repair, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.nexus import syntax
from alnwright.formats.nexus.matrix import MatrixReader, Shape
from alnwright.formats.nexus.syntax import Command, setting
from alnwright.formats.nexus.writer import N_CHARACTERS, N_TAXA, NexusDialect
from alnwright.io.source import Source

_NUCLEIC = (b"DNA", b"RNA", b"NUCLEOTIDE")
_OF_SEQUENCES = (*_NUCLEIC, b"PROTEIN", b"MIXED", b"")
_ESSENTIAL = (b"", b"BEGIN", b"END", b"ENDBLOCK", b"FORMAT", b"MATRIX", b"DIMENSIONS", b"TAXLABELS")
_NAMING_ROWS = re.compile(rb"U?TREE|TRANSLATE|TAXSET|TAXPARTITION|OUTGROUP|CONSTRAINT|DELETE|MATRIX|TAXLABELS")
_NUMBERING_COLUMNS = re.compile(rb"CHAR[A-Z]+|[A-Z]*[^X]SET|EXSET|EXCLUDE|ELIMINATE|STATELABELS")
_PROGRAM_SETTINGS = (b"LSET", b"PRSET", b"DSET", b"PSET", b"TREESET")


@dataclass(eq=False)
class _Block:
    name: bytes = b""
    commands: list[Command] = field(default_factory=list)

    def text_of(self, name: bytes, text: bytes) -> bytes:
        return next((text[each.body : each.stop] for each in self.commands if each.name == name), b"")

    def objection(self, text: bytes) -> str:
        """Why its matrix is no alignment; empty if it is one."""
        form = self.text_of(b"FORMAT", text)
        datatype = (setting(form, b"DATATYPE") or b"").upper().partition(b"(")[0]
        if self.name not in (b"DATA", b"CHARACTERS") or not self.text_of(b"MATRIX", text):
            return "has no DATA or CHARACTERS block with a matrix"
        if datatype not in _OF_SEQUENCES:
            return f"holds {datatype.decode(errors='replace')} characters, not sequences"
        for option in (b"TRANSPOSE", b"NOLABELS"):
            if setting(form, option) is not None:
                return f"has a matrix with {option.decode()}, which Alnwright does not read"
        return ""


def _blocks(text: bytes) -> list[_Block]:
    """What stands between blocks is one without a name."""
    blocks = [_Block()]
    for command in syntax.commands(text):
        if command.name == b"BEGIN":
            blocks.append(_Block(text[command.body : command.stop].strip(b" \t\r\n;").upper()))
        blocks[-1].commands.append(command)
        if command.name in (b"END", b"ENDBLOCK"):
            blocks.append(_Block())
    return blocks


def read_nexus(source: Source) -> list[Record]:
    """Each matrix of sequences is an alignment, whose text runs up to the block of the next."""
    source.check_lines()
    text = syntax.without_comments(source.data)
    blocks = _blocks(text)
    places = [place for place, block in enumerate(blocks) if not block.objection(text)]
    if not places:
        named = max(blocks, key=lambda block: block.name in (b"DATA", b"CHARACTERS"))
        raise source.error(1, f"this NEXUS file {named.objection(text)}")
    records = []
    first_line = 1
    for place, start, stop in zip(places, [0, *places[1:]], [*places[1:], len(blocks)], strict=True):
        assembler = Assembler(source, first_line)
        records.append(_Reader(assembler, text, blocks, blocks[place]).read(blocks[start:stop]))
        first_line = assembler.line_number
    return records


class _Reader:
    def __init__(self, assembler: Assembler, text: bytes, blocks: list[_Block], own: _Block) -> None:
        self._assembler = assembler
        self._text = text
        self._own = own
        # A list of taxa that several matrices share cannot follow the edits of one.
        n_matrices = sum(bool(block.text_of(b"MATRIX", text)) for block in blocks)
        self._taxa = next((block for block in blocks if block.name == b"TAXA" and n_matrices == 1), own)
        self._labels: list[tuple[int, str]] = []
        """The position and the name of each of the TAXLABELS."""
        form = own.text_of(b"FORMAT", text)
        self._dialect = NexusDialect(gap=setting(form, b"GAP") or b"-", match_symbol=setting(form, b"MATCHCHAR") or b"")
        for block in blocks:
            self._note_references(block)
        dimensions = own.text_of(b"DIMENSIONS", text) + self._taxa.text_of(b"DIMENSIONS", text)
        sizes = N_TAXA.search(dimensions), N_CHARACTERS.search(dimensions)
        n_rows, n_columns = (int(size[1]) if size else None for size in sizes)
        is_interleaved = (setting(form, b"INTERLEAVED?") or b"yes").lower() != b"no" and b"INTERLEAVE" in form.upper()
        self._shape = Shape(n_rows, n_columns, is_interleaved, (setting(form, b"DATATYPE") or b"").upper() in _NUCLEIC)
        self._matrix = MatrixReader(assembler, text, self._shape, self._dialect)
        self._size_line = assembler.line_number

    def _note_references(self, block: _Block) -> None:
        names = {each.name for each in block.commands} - {*_PROGRAM_SETTINGS}
        if block in (self._own, self._taxa):
            names -= {*_ESSENTIAL}
        title = block.name.decode(errors="replace")
        if any(map(_NAMING_ROWS.fullmatch, names)):
            self._dialect.naming_rows.append(title)
        if any(map(_NUMBERING_COLUMNS.fullmatch, names)):
            self._dialect.numbering_columns.append(title)

    def read(self, blocks: list[_Block]) -> Record:
        assembler = self._assembler
        for block in blocks:
            for command in block.commands:
                assembler.block = NO_BLOCK
                self._read_command(command, block)
        alignment = assembler.alignment()
        for position, name in self._labels:
            if rows := assembler.named.get(self._matrix.names.get(syntax.taxon_key(name), name)):
                assembler.give_line(position, TextKind.TITLE, assembler.named.get(name, rows)[0].id)
        self._check_size()
        self._dialect.names = list(alignment.names)
        self._dialect.n_columns = alignment.n_columns
        record = assembler.record(alignment, self._dialect.rewrite)
        record.layout.stated_width = self._shape.n_columns
        record.layout.has_comments_in_rows = self._matrix.has_comments_in_rows
        return record

    def _keep(self, kind: TextKind, start: int, stop: int) -> None:
        """What has comments counts as stray, so that a conversion says that it is left out."""
        text = self._assembler.source.data[start:stop]
        if text:
            has_comments = text != self._text[start:stop] and kind != TextKind.OPENING
            self._assembler.keep(TextKind.STRAY if has_comments else kind, text)

    def _read_command(self, command: Command, block: _Block) -> None:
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
                repair = Repair("Add ';' and END", self._assembler.position, TextKind.CLOSING, b"; END;")
                line = self._assembler.source.line_at(len(self._text.rstrip()))
                cause = "the matrix does not end with ';'; the file may be cut short"
                self._assembler.report(Fault.MISSING_END, cause, line, repair)

    def _read_labels(self, start: int, stop: int) -> None:
        assembler, encoding = self._assembler, self._assembler.source.encoding
        for word in syntax.WORD.finditer(self._text, start, stop):
            name = encoding.decode(syntax.unquoted(word[0]))
            self._labels.append((assembler.position, name))
            assembler.keep(TextKind.CLOSING, assembler.source.data[start : word.end()])
            start = word.end()
        self._keep(TextKind.CLOSING, start, stop)

    def _check_size(self) -> None:
        rows, shape = self._assembler.rows, self._shape
        if shape.n_rows not in (None, len(rows)) and (self._taxa is self._own or len(rows) > (shape.n_rows or 0)):
            cause = f"NTAX is {shape.n_rows}, but the matrix has {counted(len(rows), 'row')}"
            self._assembler.report(Fault.STATED_SIZE, cause, self._size_line)
        if shape.n_columns not in (None, *(len(draft.text) for draft in rows)):
            cause = f"NCHAR is {shape.n_columns}, but the first row has {counted(len(rows[0].text), 'column')}"
            self._assembler.report(Fault.STATED_SIZE, cause, self._size_line)
