"""The two kinds of PHYLIP as formats. One reader serves both."""

import re
from dataclasses import replace

from alnwright.formats.format import Format
from alnwright.formats.phylip import writer
from alnwright.formats.phylip.reader import HEADER, read_phylip
from alnwright.formats.sniffing import Evidence, Sample

_DAMAGED_HEADER = re.compile(rb"\s*(\w{1,7}\s+)?[0-9]{1,7}(\s+\w{1,7})?\s*")


def _sniff(sample: Sample) -> Format | None:
    if any(map(HEADER.fullmatch, sample.first_texts)):
        return PHYLIP
    if len(sample.texts) > 1:
        first, second = sample.texts[:2]
        if _DAMAGED_HEADER.fullmatch(first) and len(second.strip()) > len(first) + writer.NAME_WIDTH:
            cause = f"a PHYLIP file begins with its numbers of sequences and columns, not {sample.source.quote(first)}"
            raise sample.source.error(sample.first_line_number, cause)
    return None


PHYLIP = Format(
    name="phylip",
    title="PHYLIP",
    suffixes=(".phy", ".phylip"),
    read=read_phylip,
    write=writer.write_interleaved,
    block_width=50,
    gaps="-",
    sniff=_sniff,
    evidence=Evidence.SIZE_LINE,
    holds_many=True,
    other_symbols="?",
    dot_may_repeat_first_row=True,
    needs_ascii_names=True,
    has_taxon_names=True,
    not_in_names=writer.PUNCTUATION,
    cautions=writer.remark_on_long_names,
)
SEQUENTIAL_PHYLIP = replace(
    PHYLIP, name="phylips", title="Sequential PHYLIP", suffixes=(".phys",), write=writer.write_sequential, block_width=0
)
