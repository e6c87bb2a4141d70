"""GCG's MSF."""

import re
from collections.abc import Iterator

import numpy as np

from alnwright.formats.format import Format, tags
from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.entries import grouped
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.symbols import TO_UPPER, as_cells

SIZE_LINE = re.compile(rb"(?P<title>[^\r\n]*?)\bMSF:[ \t]*[0-9]+(?P<rest>[^\r\n]*)", re.IGNORECASE)
NAME_LINE = re.compile(rb"[ \t]*Name:[ \t]*(\S+)", re.IGNORECASE)
_LENGTH = re.compile(rb"\bLen:[ \t]*([0-9]{1,12})", re.IGNORECASE)
_WEIGHT = re.compile(rb"\bWeight:[ \t]*(\S+)", re.IGNORECASE)
_NOT_THE_DATE = re.compile(rb"Type:[ \t]*\w|(Comp)?Check:[ \t]*[0-9]*|\.\.", re.IGNORECASE)
_DEFAULT_WEIGHT = "1.00"


def read_msf(source: Source) -> list[Record]:
    assembler, lines = Assembler(source), source.lines()
    stated = _read_head(assembler, lines)
    for line in lines:
        words = line.split()
        if not words or (all(map(bytes.isdigit, words)) and source.encoding.decode(words[0]) not in assembler.named):
            assembler.keep(TextKind.BLANK, line)  # A line of column numbers is made again on writing.
            assembler.end_block()
            continue
        name = source.encoding.decode(words[0])
        if name not in assembler.named:
            assembler.report(Fault.UNLISTED_SEQUENCE, f"{name} has no 'Name:' line above the '//'")
        assembler.add_piece(assembler.row_in_block(name), b"".join(word for word in words[1:] if not word.isdigit()))
    width = max((len(draft.text) for draft in assembler.rows), default=0)
    source.check_size(len(assembler.rows), width, None)
    for draft, length in stated:
        if len(draft.text) == length:
            draft.text = draft.text.ljust(width, b".")  # GCG may leave out the gaps that end a row.
        elif (length is not None and len(draft.text) != width) or width < (length or 0):
            cause = f"{draft.label} has {len(draft.text)} columns, but its 'Len:' is {length}"
            assembler.report(Fault.STATED_SIZE, cause, draft.line_number)
    return [assembler.finish()]


def _read_head(assembler: Assembler, lines: Iterator[bytes]) -> list[tuple[Draft, int | None]]:
    """Read up to the '//'. Returns each row with its stated length."""
    decode, stated, weights = assembler.source.encoding.decode, [], []
    for line in lines:
        if line.strip().startswith(b"//"):
            assembler.keep(TextKind.OPENING, line)
            break
        if named := NAME_LINE.match(line):
            draft, length, weight = assembler.new_draft(decode(named[1])), _LENGTH.search(line), _WEIGHT.search(line)
            stated.append((draft, int(length[1]) if length else None))
            weights.append(decode(weight[1]) if weight else _DEFAULT_WEIGHT)
            assembler.add_line(TextKind.TITLE, draft.id)
        elif size := SIZE_LINE.match(line):
            for tag, text in (
                ("ID", b"_".join(size["title"].split())),
                ("DT", _NOT_THE_DATE.sub(b"", size["rest"]).strip()),
            ):
                if text:
                    assembler.new_note(tag, decode(text))
            assembler.keep(TextKind.OPENING, line)
        elif line.isspace() or line.startswith(b"!!"):
            assembler.keep(TextKind.BLANK, line)
        else:
            assembler.comment(line)
    else:
        raise assembler.source.error(assembler.line_number - 1, "the MSF header does not end with '//'")
    if any(not re.fullmatch(r"1(\.0*)?", weight) for weight in weights):
        for (draft, _), value in zip(stated, weights, strict=True):
            assembler.new_note("WT", value, draft.id)
    return stated


def _checksum(text: bytes) -> int:
    return int(TO_UPPER[as_cells(text)] @ (np.arange(len(text)) % 57 + 1)) % 10_000


def write_msf(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    names = [encoding.encode(name) for name in alignment.names]
    texts = [alignment.sequences.text(row, b".") for row in range(alignment.n_rows)]
    checks, is_nucleic = [_checksum(text) for text in texts], alignment.alphabet.is_nucleic
    yield b"!!%sA_MULTIPLE_ALIGNMENT 1.0\n" % (b"N" if is_nucleic else b"A")
    for note in alignment.notes_of():
        if note.tag == COMMENT_TAG:
            # Either would be taken for the end of the comments.
            yield encoding.encode(note.text.replace("MSF:", "MSF").replace("Name:", "Name").lstrip("/")) + b"\n"
    words = [alignment.note_text("ID"), f"MSF: {alignment.n_columns}", f"Type: {'N' if is_nucleic else 'P'}"]
    words += [alignment.note_text("DT"), f"Check: {sum(checks) % 10_000} .."]
    yield encoding.encode(f"\n {'  '.join(filter(None, words))}\n\n")
    margin = max(10, *map(len, names))
    for row, (name, text, check) in enumerate(zip(names, texts, checks, strict=True)):
        weight = encoding.encode(alignment.note_text("WT", alignment.row_id(row)) or _DEFAULT_WEIGHT)
        yield b" Name: %s  Len: %5d  Check: %4d  Weight:  %s\n" % (name.ljust(margin), len(text), check, weight)
    yield b"\n//\n"
    width = block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        yield b"\n"
        for name, text in zip(names, texts, strict=True):
            yield name.ljust(margin + 2) + grouped(text[start : start + width]) + b"\n"


def _sniff(sample: Sample) -> Format | None:
    has_names = any(map(NAME_LINE.match, sample.texts))
    if has_names and any(b"MSF:" in line.upper() and SIZE_LINE.match(line) for line in sample.texts):
        return MSF
    return None


MSF = Format(
    name="msf",
    title="MSF",
    suffixes=(".msf",),
    read=read_msf,
    write=write_msf,
    block_width=50,
    gaps=".~",
    sniff=_sniff,
    evidence=Evidence.OWN_MARK,
    notes=tags(COMMENT_TAG, "ID", "DT"),
    row_notes=tags("WT"),
)
