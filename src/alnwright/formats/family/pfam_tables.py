"""Pfam's tables of hits: scores and PFAMOUT."""

import re

from alnwright.base.numbers import numbers
from alnwright.formats.family.hits import Hit, HitTable
from alnwright.io.source import Source
from alnwright.model.ranges import Range

SCORES_LINE = re.compile(r"(\S+)\s+(\S+)/([0-9]{1,15})-([0-9]{1,15})\s+[0-9]+-[0-9]+(\s?)")
DOMAINS_HEADING = b"# Domain scores"
_DOMAIN_FIELDS, _OLD_DOMAIN_FIELDS = 11, 9


def read_pfam_scores(source: Source) -> HitTable:
    table = HitTable()
    for number, line in enumerate(source.lines(), 1):
        found = SCORES_LINE.match(source.encoding.decode(line))
        bits = numbers(found[1]) if found else []
        if not found or len(bits) != 1:
            table.refuse(number, f"expected bits, name/start-end and start-end, found {source.quote(line)}")
            continue
        table.hits.append(Hit(found[2], Range(int(found[3]), int(found[4])), bits[0]))
        if not found[5]:
            table.refuse(number, "the last line has three fields and no line end; the file may be cut short")
    return table


def read_pfamout(source: Source) -> HitTable:
    """The domains, by their envelopes."""
    table = HitTable()
    is_among_domains = False
    number = 0
    for number, line in enumerate(source.lines(), 1):
        is_among_domains = is_among_domains or line.startswith(DOMAINS_HEADING)
        if line.startswith(b"//"):
            return table
        if not is_among_domains or line.startswith(b"#") or line.isspace():
            continue
        fields = source.encoding.decode(line).split()
        if hit := _domain(fields):
            table.hits.append(hit)
        if not hit or len(fields) != _DOMAIN_FIELDS:
            layout = " (an old layout)" if hit else ""
            table.refuse(number, f"a domain needs {_DOMAIN_FIELDS} fields, and this line has {len(fields)}{layout}")
    table.refuse(number, "the file does not end with '//'; it is cut short, or in an old layout")
    return table


def _domain(fields: list[str]) -> Hit | None:
    if len(fields) not in (_DOMAIN_FIELDS, _OLD_DOMAIN_FIELDS):
        return None
    try:
        return Hit(fields[0], Range(int(fields[1]), int(fields[2])), float(fields[-4]))
    except ValueError:
        return None
