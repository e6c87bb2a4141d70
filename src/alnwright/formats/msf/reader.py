"""Reads MSF."""

import re
from collections.abc import Iterator

from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.labels import described, labelled
from alnwright.formats.layout.lines import NO_BLOCK, Style, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.spacing import split_residues
from alnwright.formats.msf import writer
from alnwright.io.source import Source

_NOT_THE_DATE = re.compile(rb"Type:[ \t]*\w|(Comp)?Check:[ \t]*[0-9]*|\.\.", re.IGNORECASE)
_BLANKS_AND_NUMBERS = re.compile(rb"(\s+(?:[0-9]+(?:\s+|\Z))*)")
_FIRST_WORD = re.compile(rb"\s*(\S+)")


def read_msf(source: Source) -> list[Record]:
    assembler, lines = Assembler(source), source.lines()
    assembler.block = NO_BLOCK
    stated, long_labels = _read_head(assembler, lines)
    assembler.block = 0
    for line in lines:
        _read_body_line(assembler, line, bool(stated), long_labels)
    measures = {draft.id: (len(draft.text), writer.checksum(bytes(draft.text))) for draft in assembler.rows}
    width = max((len(draft.text) for draft in assembler.rows), default=0)
    source.check_size(len(assembler.rows), width, None)
    for draft, length in stated:
        if len(draft.text) == length:
            draft.text = draft.text.ljust(width, b".")  # GCG may leave out the gaps that end a row.
        elif (length is not None and len(draft.text) != width) or width < (length or 0):
            cause = f"{draft.label} has {len(draft.text)} columns, but its 'Len:' is {length}"
            assembler.report(Fault.STATED_SIZE, cause, draft.line_number)
    alignment = assembler.alignment()
    dialect = writer.MsfDialect(alignment.n_columns, writer.title_and_date(alignment), measures)
    record = assembler.record(alignment, dialect.rewrite)
    if any(alignment.note("DE", draft.id) for draft in assembler.rows):
        record.layout.other_tags = frozenset({"DE"})
    return [record]


def _read_body_line(assembler: Assembler, line: bytes, has_list: bool, long_labels: set[bytes]) -> None:
    first = _FIRST_WORD.match(line)
    name = assembler.source.encoding.decode(first[1]) if first else ""
    if first is None or (name not in assembler.named and all(map(bytes.isdigit, line.split()))):
        assembler.end_block()
        assembler.keep(TextKind.DERIVED if first else TextKind.BLANK, line)
        return
    if assembler.has_seen_all_named(name):  # The blocks need no blank lines between them.
        assembler.end_block()
    if has_list and name not in assembler.named:
        assembler.report(Fault.UNLISTED_SEQUENCE, f"{name} has no 'Name:' line above the '//'")
    draft = assembler.row_in_block(name)
    end = _label_end(line, first, long_labels)
    description = assembler.source.encoding.decode(line[first.end() : end].strip())
    if description and not draft.text:
        assembler.new_note("DE", description, draft.id)
    label = described(name, description)
    symbols, style = split_residues(line[end:], _BLANKS_AND_NUMBERS)
    assembler.add_piece(draft, symbols, labelled(style, line[:end], label, assembler.source.encoding.encode(label)))


def _label_end(line: bytes, name: re.Match[bytes], long_labels: set[bytes]) -> int:
    """Kalign writes all of a FASTA title on the 'Name:' line, and again before the residues."""
    ends = (word.end() for word in _FIRST_WORD.finditer(line, name.end())) if long_labels else ()
    return max((end for end in ends if line[name.start(1) : end] in long_labels), default=name.end())


def _read_head(assembler: Assembler, lines: Iterator[bytes]) -> tuple[list[tuple[Draft, int | None]], set[bytes]]:
    """Read up to the '//'. Returns each row with its stated length, and the labels that are more than a name."""
    decode = assembler.source.encoding.decode
    stated = []
    long_labels = set()
    weights = []
    for line in lines:
        if line.strip().startswith(b"//"):
            assembler.keep(TextKind.OPENING, line)
            break
        if named := writer.NAME.match(line):
            draft = assembler.new_draft(decode(named[1]))
            if (label := writer.LABEL.match(line)) and label[1].split()[1:] not in ([], [b"oo"]):  # ClustalW's mark.
                long_labels.add(label[1])
            length, weight = writer.LENGTH.search(line), writer.WEIGHT.search(line)
            stated.append((draft, int(length[1]) if length else None))
            weights.append(decode(weight[1]) if weight else writer.DEFAULT_WEIGHT)
            assembler.add_line(TextKind.TITLE, draft.id, Style(line))
        elif size := writer.SIZE.search(line):
            title = b"_".join(line[: size.start()].split())
            date = _NOT_THE_DATE.sub(b"", line[size.end() :]).strip()
            for tag, text in (("ID", title), ("DT", date)):
                if text:
                    assembler.new_note(tag, decode(text))
            assembler.keep(TextKind.OPENING, line)
        elif line.isspace() or line.startswith(b"!!"):
            assembler.keep(TextKind.BLANK, line)
        else:
            assembler.comment(line)
    else:
        raise assembler.source.error(max(1, assembler.line_number - 1), "the MSF header does not end with '//'")
    if not all(map(writer.UNIT_WEIGHT.fullmatch, weights)):
        for (draft, _), value in zip(stated, weights, strict=True):
            assembler.new_note("WT", value, draft.id)
    return stated, long_labels
