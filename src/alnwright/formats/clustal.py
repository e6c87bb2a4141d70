"""Clustal, and the same format under the headers of MUSCLE, ProbCons and others."""

import re
from collections.abc import Iterator

import numpy as np

from alnwright.formats.format import Format, tags
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Sample
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_LETTER, TO_UPPER, table_of

HEADER = re.compile(
    rb"[ \t]*(?:CLUSTAL\b|CLUSTAL[WXO_]|[^#\r\n]*multiple\W{1,2}sequence\W{1,2}alignment)", re.IGNORECASE
)
HEADER_TAG = "AL"
"""The header names the program, which is what Pfam's tag AL was for."""
_DEFAULT_HEADER = "CLUSTAL W format multiple sequence alignment"
_SIMILAR = {
    ".": "CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY",
    ":": "STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW",
}


def read_clustal(source: Source) -> list[Record]:
    assemblers, is_inside = [Assembler(source)], False
    for line in source.lines():
        assembler, words = assemblers[-1], line.split()
        if len(words) > 2 and words[-1].isdigit():
            words.pop()  # The running count of residues.
        if not line.strip(b" \t\r\n*:."):
            assembler.keep(TextKind.BLANK, line)  # A line of conservation marks is made again on writing.
            assembler.end_block()
        elif (not is_inside or len(words) > 2) and HEADER.match(line):
            if assembler.rows:
                assemblers.append(assembler := Assembler(source, assembler.line_number))
            assembler.add_line(
                TextKind.OPENING, assembler.new_note(HEADER_TAG, source.encoding.decode(line.strip())).id
            )
            is_inside = True
        elif is_inside and len(words) > 1:
            assembler.add_piece(assembler.row_in_block(source.encoding.decode(words[0])), b"".join(words[1:]))
        elif is_inside:
            assembler.stray(line, Fault.MALFORMED_LINE, "is not a name followed by residues")
        else:
            assembler.stray(line, Fault.STRAY_TEXT, "stands above the Clustal header")
    return [assembler.finish() for assembler in assemblers]


def write_clustal(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    methods = [note.text for note in alignment.notes_of() if note.tag == HEADER_TAG]
    if not methods or not HEADER.match(encoding.encode(methods[0])):
        methods.insert(0, _DEFAULT_HEADER)
    yield encoding.encode("; ".join(methods)) + b"\n\n"
    names = [*map(encoding.encode, alignment.names), b""]
    texts = [*map(alignment.sequences.text, range(alignment.n_rows)), _conservation_marks(alignment)]
    margin, width = max(10, *map(len, names)) + 6, block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        yield b"\n"
        for name, text in zip(names, texts, strict=True):
            if piece := text[start : start + width]:
                yield name.ljust(margin) + piece + b"\n"


def _conservation_marks(alignment: Alignment) -> bytes:
    present = np.zeros((alignment.n_columns, 256), np.bool_)
    for _, cells in alignment.sequences.chunks():
        present[np.arange(alignment.n_columns), TO_UPPER[cells]] = True
    marks = np.full(alignment.n_columns, ord(" "), np.uint8)
    for mark, groups in () if alignment.alphabet.is_nucleic else _SIMILAR.items():
        for group in groups.split():
            marks[~(present & ~table_of(group)).any(axis=1)] = ord(mark)
    marks[(present.sum(axis=1) == 1) & present[:, IS_LETTER].any(axis=1)] = ord("*")
    return marks.tobytes()


def _sniff(sample: Sample) -> Format | None:
    return CLUSTAL if any(HEADER.match(line[:200]) for line in sample.first_texts) else None


CLUSTAL = Format(
    name="clustal",
    title="Clustal",
    suffixes=(".aln", ".clw", ".clustal"),
    read=read_clustal,
    write=write_clustal,
    block_width=60,
    gaps="-",
    sniff=_sniff,
    notes=tags(HEADER_TAG),
)
