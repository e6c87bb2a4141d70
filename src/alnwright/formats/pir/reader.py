"""Reads PIR."""

import re

from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.entries import split_entries
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.findings import commenting_out
from alnwright.formats.layout.lines import Repair, Style, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.spacing import split_margins, split_residues
from alnwright.formats.pir.writer import rewrite_pir
from alnwright.io.source import Source
from alnwright.model.alphabet import Alphabet
from alnwright.model.pir_header import PIR_TAG, PirHeader

_TITLE = re.compile(rb"(\s*)>(?:([A-Za-z0-9]{2});)?([ \t]*)(\S*)(?:([ \t]+)(.*\S))?(\s*)", re.DOTALL)
_COMMENT = re.compile(rb"([A-Z]);([ \t]*)(.*?)(\s*)", re.DOTALL)
_RESIDUES = re.compile(rb"[A-Z\-./]*\*|[A-Z\-./]{50,}")
_TERMINATOR = b"*"


def read_pir(source: Source) -> list[Record]:
    assembler = Assembler(source)
    entries = split_entries(source)
    for line in next(entries):
        _read_between_entries(assembler, line)
    for lines in entries:
        _read_entry(assembler, lines)
    alignment = assembler.alignment(needs_residues=False)
    record = assembler.record(alignment, rewrite_pir)
    if any(note.tag == "DE" for notes in alignment.notes.values() for note in notes):
        record.layout.other_tags = frozenset({"DE"})
    headers = [header for row in range(alignment.n_rows) if (header := alignment.pir_header(row))]
    if any(header.has_fields and header.type_code in ("P1", "F1") for header in headers):
        alignment.dot_is_residue = True
        alignment.alphabet = Alphabet.PROTEIN
    return [record]


def _read_between_entries(assembler: Assembler, line: bytes) -> None:
    if line.isspace():
        assembler.keep(TextKind.BLANK, line)
    elif comment := _COMMENT.fullmatch(line):
        note = assembler.new_note(comment[1].decode(), assembler.source.encoding.decode(comment[3]))
        assembler.add_line(TextKind.NOTE, note.id, Style(b"", (comment[2],), comment[4]))
    else:
        cause = "is outside any entry and is not a 'C;' or 'R;' comment; the line is kept but not shown"
        assembler.stray(line, Fault.STRAY_TEXT, cause, commenting_out(assembler.position, line, b"C; "))


def _read_entry(assembler: Assembler, lines: list[bytes]) -> None:
    decode = assembler.source.encoding.decode
    title = _TITLE.fullmatch(lines[0])
    assert title is not None
    lead, type_code, gap, code, remark_gap, remark, tail = title.groups(b"")
    draft = assembler.new_draft(decode(code))
    if not type_code:
        assembler.report(Fault.ENTRY_HEADER, f"{draft.label} has no type; a PIR entry begins like '>P1;code'")
    assembler.add_line(TextKind.TITLE, draft.id, Style(lead, (gap, remark_gap or b" "), tail))

    body = lines[1:]
    has_description = _begins_with_description(body)
    description, style = split_margins(body.pop(0)) if has_description else (b"", Style())
    note = assembler.new_note(PIR_TAG, str(PirHeader(type_code.decode(), decode(description))), draft.id)
    if remark:  # MODELLER reads only the first word as the code.
        assembler.new_note("DE", decode(remark), draft.id)
    if has_description:
        assembler.add_line(TextKind.ROW_NOTE, note.id, style)
    else:
        assembler.report(Fault.ENTRY_HEADER, f"{draft.label} has no header line under its code", draft.line_number)
    _read_residues(assembler, draft, body)


def _begins_with_description(body: list[bytes]) -> bool:
    """Whether the second line of an entry is its header, and not residues where that was left out."""
    if not body:
        return False
    text = body[0].strip()
    if not _RESIDUES.fullmatch(text):
        return True
    return text.endswith(_TERMINATOR) and any(_TERMINATOR in line for line in body[1:])


def _read_residues(assembler: Assembler, draft: Draft, body: list[bytes]) -> None:
    candidates = [index for index, line in enumerate(body) if not line.isspace() and not _COMMENT.match(line)]
    starred = [index for index in candidates if _TERMINATOR in body[index]]
    # A '*' with residues after it is a stop codon, unless no other '*' ends the entry.
    last = next((index for index in starred if body[index].rstrip().endswith(_TERMINATOR)), max(starred, default=None))
    for index, line in enumerate(body):
        if (last is not None and index > last) or line.isspace() or _COMMENT.match(line):
            _read_between_entries(assembler, line)
            continue
        cut = line.rindex(_TERMINATOR) if index == last else len(line)
        if line[cut + 1 :].strip():
            cause = (
                f"{assembler.source.quote(line[cut + 1 :])} follows the '*' of {draft.label}; it is kept but not shown"
            )
            assembler.report(Fault.STRAY_TEXT, cause)
        symbols, style = split_residues(line[:cut])
        assembler.add_piece(draft, symbols, style._replace(tail=style.tail + line[cut:]))
    if last is None:
        end = assembler.position + 1 - len(body) + max(candidates, default=-1)
        repair = Repair("Add '*'", end, TextKind.CLOSING, _TERMINATOR)
        assembler.report(
            Fault.MISSING_STAR, f"{draft.label} does not end with '*'; the file may be cut short", end, repair
        )
