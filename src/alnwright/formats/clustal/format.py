"""Clustal as a format."""

from itertools import pairwise

from alnwright.formats.clustal.marks import is_marks_line
from alnwright.formats.clustal.reader import is_header, is_row, read_clustal
from alnwright.formats.clustal.writer import HEADER_TAG, into_clustal, write_clustal
from alnwright.formats.format import Format, tags
from alnwright.formats.sniffing import Sample

_MOST_ABOVE_HEADER = 30


def _sniff(sample: Sample) -> Format | None:
    lines = sample.lines
    if any(is_header(line, below) for line, below in pairwise([*lines[:_MOST_ABOVE_HEADER], b"\n"])):
        return CLUSTAL
    if sample.foreign_kind or len(sample.texts) < 2 or not is_row(sample.texts[1]):
        return None
    # Another program's header, or none: then the marks or the running counts must tell, or else the ending.
    first, second = sample.texts[:2]
    has_marks = any(is_row(line) and is_marks_line(below) and below.strip() for line, below in pairwise(lines))
    has_title = not is_row(first) and not first.startswith(b"#") and lines[lines.index(first) + 1].isspace()
    has_counts = second.split()[-1].isdigit()
    is_titled_so = has_title and (has_counts or sample.by_ending == CLUSTAL.name)
    return CLUSTAL if has_marks or is_titled_so else None


CLUSTAL = Format(
    name="clustal",
    title="Clustal",
    suffixes=(".aln", ".clw", ".clustal"),
    read=read_clustal,
    write=write_clustal,
    block_width=60,
    gaps="-",
    needs_ascii_names=True,
    enter=into_clustal,
    sniff=_sniff,
    notes=tags(HEADER_TAG),
)
