"""Stockholm as a format, and Pfam's mul, which is Stockholm without its first and last lines."""

import re
from dataclasses import replace

from alnwright.formats.bare_rows import BareRows
from alnwright.formats.format import ANY, Format
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.formats.stockholm.reader import HEADER, read_mul, read_stockholm
from alnwright.formats.stockholm.writer import write_mul, write_stockholm

_LATER_HEADER = re.compile(rb"[\r\n]" + HEADER.pattern, re.IGNORECASE)


def _sniff_stockholm(sample: Sample) -> Format | None:
    if HEADER.match(sample.source.data) or _LATER_HEADER.search(sample.above_entries):
        return STOCKHOLM
    return None


def _sniff_mul(sample: Sample) -> Format | None:
    rows = BareRows(sample)
    has_markup = rows.has_stockholm_markup or rows.has_mask
    return MUL if not sample.foreign_kind and (has_markup or rows.are_sequences) else None


STOCKHOLM = Format(
    name="stockholm",
    title="Stockholm",
    suffixes=(".sto", ".stk", ".sth", ".stockholm"),
    read=read_stockholm,
    write=write_stockholm,
    may_hold_nul=True,
    sniff=_sniff_stockholm,
    evidence=Evidence.OWN_MARK,
    holds_everything=True,
    is_judged_by_easel=True,
    is_stockholm_text=True,
    holds_many=True,
    holds_no_rows=True,
    notes=ANY,
    row_notes=ANY,
    residue_tracks=ANY,
    column_tracks=ANY,
)
MUL = replace(
    STOCKHOLM,
    name="mul",
    title="Pfam mul",
    suffixes=(".mul",),
    read=read_mul,
    write=write_mul,
    sniff=_sniff_mul,
    evidence=Evidence.ANY_ROWS,
    holds_everything=False,
    is_judged_by_easel=False,
    holds_many=False,
    may_hold_nul=False,
    may_lack_notes=True,
)
