"""PIR as a format: MODELLER's, and NBRF's."""

import re

from alnwright.formats.format import Format, tags
from alnwright.formats.pir.conversion import into_pir, out_of_pir
from alnwright.formats.pir.reader import read_pir
from alnwright.formats.pir.writer import LINE_WIDTH, write_pir
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.alignment import COMMENT_TAG
from alnwright.model.annotation.note_tags import PIR_COMMENT_TAGS
from alnwright.model.pir_header import PIR_TAG, TYPE_CODES

_TYPE_CODE = re.compile(rb"\s*>([A-Za-z][A-Za-z0-9]);")
_LATER_TYPE_CODE = re.compile(rb"[\r\n]>([A-Za-z][A-Za-z0-9]);")
_END_OR_FIELDS = re.compile(rb"\*[ \t]*(?:[\r\n]|\Z)|[\r\n](?:sequence|structure)[A-Z]?:")
_BARE_RESIDUES = re.compile(rb"[^\r\n]*[\r\n]+[A-Z.-]{8,}\s*[\r\n]")


def _sniff(sample: Sample) -> Format | None:
    """A FASTA title such as '>s1;size=120' begins alike, but each has another code, and residues right under it."""
    entries = sample.head[len(sample.above_entries) :]
    first = _TYPE_CODE.match(entries) if sample.has_entries else None
    if first is None:
        return None
    codes = {code.decode().upper() for code in (first[1], *_LATER_TYPE_CODE.findall(entries))}
    are_known = codes <= set(TYPE_CODES)
    has_header_line = not _BARE_RESIDUES.match(entries + b"\n")
    has_marks = bool(_END_OR_FIELDS.search(entries))
    return PIR if are_known + has_header_line + has_marks >= 2 else None


PIR = Format(
    name="pir",
    title="PIR",
    suffixes=(".pir", ".ali", ".seg", ".nbrf"),
    read=read_pir,
    write=write_pir,
    block_width=LINE_WIDTH,
    gaps="",
    enter=into_pir,
    leave=out_of_pir,
    sniff=_sniff,
    evidence=Evidence.ENTRIES,
    holds_unaligned=True,
    may_be_unaligned=True,
    has_pir_headers=True,
    other_symbols="/(),=",
    check_profile="modeller",
    note_titles=PIR_COMMENT_TAGS,
    notes=tags("[A-Z]", COMMENT_TAG),
    row_notes=tags(PIR_TAG),
)
