"""MSF as a format."""

import re

from alnwright.formats.format import Format, tags
from alnwright.formats.msf.reader import read_msf
from alnwright.formats.msf.writer import BLOCK_WIDTH, SIZE, write_msf
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.alignment import COMMENT_TAG

_SIGNS = (
    re.compile(rb"\A\s*!![AN]A_MULTIPLE_ALIGNMENT|\A\s*PileUp\b"),
    SIZE,
    re.compile(rb"(?:\A|[\r\n])[ \t]*Name:[ \t]*\S", re.IGNORECASE),
    re.compile(rb"[\r\n][ \t]*//[ \t]*[\r\n]"),
)


def _sniff(sample: Sample) -> Format | None:
    """Programs leave out one part of the header or another, so any two will do."""
    return MSF if sum(bool(sign.search(sample.above_entries)) for sign in _SIGNS) >= 2 else None


MSF = Format(
    name="msf",
    title="MSF",
    suffixes=(".msf",),
    read=read_msf,
    write=write_msf,
    block_width=BLOCK_WIDTH,
    gaps=".~",
    sniff=_sniff,
    evidence=Evidence.OWN_MARK,
    notes=tags(COMMENT_TAG, "ID", "DT"),
    row_notes=tags("WT"),
)
