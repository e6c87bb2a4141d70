"""PIR as a format: MODELLER's, and NBRF's."""

import re

from alnwright.formats.format import Format, tags
from alnwright.formats.pir.conversion import into_pir, out_of_pir
from alnwright.formats.pir.reader import read_pir
from alnwright.formats.pir.writer import LINE_WIDTH, rewrite_pir, write_pir
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.alignment import COMMENT_TAG
from alnwright.model.annotation.note_tags import PIR_COMMENT_TAGS
from alnwright.model.pir_header import PIR_TAG

_TITLE = re.compile(rb"\s*>[A-Za-z][A-Za-z0-9];")


def _sniff(sample: Sample) -> Format | None:
    return PIR if sample.first_entry and _TITLE.match(sample.first_entry) else None


PIR = Format(
    name="pir",
    title="PIR",
    suffixes=(".pir", ".ali", ".seg", ".nbrf"),
    read=read_pir,
    write=write_pir,
    rewrite=rewrite_pir,
    block_width=LINE_WIDTH,
    gaps="",
    enter=into_pir,
    leave=out_of_pir,
    sniff=_sniff,
    evidence=Evidence.ENTRIES,
    holds_unaligned=True,
    holds_blanks_in_names=True,
    may_be_unaligned=True,
    has_pir_headers=True,
    other_symbols="/(),=",
    check_profile="modeller",
    note_titles=PIR_COMMENT_TAGS,
    notes=tags("[A-Z]", COMMENT_TAG),
    row_notes=tags(PIR_TAG),
)
