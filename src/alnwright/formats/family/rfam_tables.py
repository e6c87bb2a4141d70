"""Rfam's tables of hits: SCORES, SEEDSCORES, TBLOUT, outlist and species."""

import re
from collections.abc import Iterator

from alnwright.formats.family.hits import Hit, HitTable
from alnwright.io.source import Source
from alnwright.model.ranges import Range, split_name

_TRUNCATIONS = ("0", "5", "3", "53")
_TBLOUT_FIELDS = 17


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.lines(), 1):
        if not line.startswith(b"#") and not line.isspace():
            yield number, source.encoding.decode(line).split()


def _hit(sequence: str, start: str, end: str, bits: str) -> Hit | None:
    try:
        return Hit(sequence, Range(int(start), int(end)), float(bits))
    except ValueError:
        return None


def read_rfam_scores(source: Source) -> HitTable:
    """SEEDSCORES too, whose sequences are the rows of SEED."""
    table = HitTable()
    for number, fields in _rows(source):
        hit = _hit(fields[3], fields[1], fields[2], fields[4]) if len(fields) >= 9 else None
        if hit is None or not fields[6].isdigit() or not fields[7].isdigit():
            table.refuse(number, "expected name/start-end, start, end, name, bits, E-value and four more fields")
            continue
        table.hits.append(hit)
        if fields[0] != hit.name:
            table.refuse(number, f"{fields[0]} does not agree with the next three fields, which give {hit.name}")
        elif fields[8] not in _TRUNCATIONS:
            table.refuse(number, f"the truncation must be one of {', '.join(_TRUNCATIONS)}, not {fields[8]!r}")
        elif fields[9:10] not in ([], ["seed"], ["full"]):
            table.refuse(number, f"the last field must be seed or full, not {fields[9]!r}")
    return table


def read_tblout(source: Source) -> HitTable:
    table = HitTable()
    for number, fields in _rows(source):
        hit = _hit(fields[0], fields[7], fields[8], fields[14]) if len(fields) >= _TBLOUT_FIELDS else None
        if hit:
            table.hits.append(hit)
        else:
            table.refuse(number, "this is not a line of cmsearch's table")
    return table


def _headed_rows(source: Source, separator: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Old files lack a field, so the header line says which is which."""
    headings: list[str] = []
    for number, line in enumerate(source.lines(), 1):
        text = source.encoding.decode(line).strip()
        if text.startswith("# bits"):
            headings = text.split()[1:]
        elif text and not text.startswith("#"):
            yield number, dict(zip(headings, re.split(separator, text), strict=False))


def read_outlist(source: Source) -> HitTable:
    """The organisms are the shortened ones; `read_species` has them in full."""
    table = HitTable()
    for number, row in _headed_rows(source, r"\s+"):
        hit = _hit(*(row.get(heading, "") for heading in ("name", "start", "end", "bits")))
        if hit is None:
            table.refuse(number, "this line does not fit the header above it")
            continue
        organism = re.sub(r"\[[0-9]+\]$|^-$", "", row.get("species", "")).replace("_", " ")
        table.hits.append(hit._replace(organism=organism))
    return table


def read_species(source: Source) -> dict[str, str]:
    """The organism of each sequence."""
    rows = (row for _, row in _headed_rows(source, r"\s{2,}"))
    return {split_name(row["name"])[0]: row["species"] for row in rows if row.get("species", "-") != "-"}
