"""FIMO's hits: fimo.tsv, the older fimo.txt, and fimo.gff."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from alnwright.io.source import Source
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.motifs.readers.sites import site

_TABLE_HEADER = re.compile(rb"\s*#? ?(motif_id|pattern name)\t")
_GFF_FIELDS = 9
_NUMBERED = re.compile(r"(?:(?:MEME|STREME|DREME)-|motif_)?([0-9]{1,6})")


class _Line(NamedTuple):
    number: int
    motif: str
    other_name: str
    sequence: str
    start: str
    stop: str
    strand: str
    score: str
    pvalue: str
    text: str


def is_fimo(source: Source) -> bool:
    return bool(_TABLE_HEADER.match(source.data)) or source.data.lstrip().startswith(b"##gff-version")


def _fields(source: Source) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.lines(), 1):
        if not line.isspace():
            yield number, source.encoding.decode(line).rstrip("\r\n").split("\t")


def _table_lines(source: Source) -> Iterator[_Line]:
    lines = _fields(source)
    header_line, header = next(lines)
    headings = [heading.strip("# ").replace(" ", "_").replace("pattern_name", "motif_id") for heading in header]
    needed = ("motif_id", "sequence_name", "start", "stop")
    if missing := [heading for heading in needed if heading not in headings]:
        raise source.error(header_line, f"FIMO's table needs the column {missing[0]}")
    for number, fields in lines:
        if fields[0].startswith("#"):
            continue
        row = dict(zip(headings, fields, strict=False))
        if not all(row.get(heading) for heading in needed):
            raise source.error(number, f"expected the {len(headings)} fields of the header, with tabs between them")
        wanted = ("motif_id", "motif_alt_id", *needed[1:], "strand", "score", "p-value", "matched_sequence")
        yield _Line(number, *(row.get(heading, "") for heading in wanted))


def _gff_lines(source: Source) -> Iterator[_Line]:
    for number, fields in _fields(source):
        if fields[0].startswith("#"):
            continue
        if len(fields) != _GFF_FIELDS:
            raise source.error(number, f"a line of GFF has {_GFF_FIELDS} fields with tabs between, not {len(fields)}")
        sequence, _, _, start, stop, _, strand, _, attributes = fields
        pairs = (attribute.partition("=") for attribute in attributes.split(";"))
        facts = {key.strip(): unquote(value.strip()) for key, _, value in pairs}
        name = facts.get("Name") or facts.get("motif_name")
        if not name:
            raise source.error(number, "this feature names no motif; expected FIMO's GFF, with Name= and pvalue=")
        sequence = unquote(sequence)
        motif = name.removesuffix(f"_{sequence}{strand}").removesuffix(f"_{sequence}")
        # The score column is only the p-value again, as a logarithm.
        yield _Line(
            number,
            motif,
            facts.get("Alias", ""),
            sequence,
            start,
            stop,
            strand,
            "",
            facts.get("pvalue", ""),
            facts.get("sequence", ""),
        )


def _numbers_of(other_names: dict[str, str]) -> dict[str, int]:
    """Those that MEME gave the motifs, if their names tell; else by name, so that TSV and GFF agree."""
    for names in (list(other_names.values()), list(other_names)):
        numbers = [int(found[1]) for found in map(_NUMBERED.fullmatch, names) if found]
        if len(set(numbers) - {0}) == len(names):
            return dict(zip(other_names, numbers, strict=True))
    return {name: number for number, name in enumerate(sorted(other_names), 1)}


def _hit(line: _Line, motif: int) -> ReportedHit:
    try:
        first, last = int(line.start), int(line.stop)
        score, pvalue = (float(text) if text else math.nan for text in (line.score, line.pvalue))
    except ValueError:
        raise ValueError("start, stop, score and p-value must be numbers") from None
    is_reverse = line.strand == "-" or first > last  # Old versions tell the strand by the order.
    return site(line.sequence, motif, is_reverse, min(first, last), abs(last - first) + 1, pvalue, line.text, score)


def read_fimo(source: Source) -> MastResult:
    lines = list(_table_lines(source) if _TABLE_HEADER.match(source.data) else _gff_lines(source))
    numbers = _numbers_of({line.motif: line.other_name for line in lines})
    motifs = {}
    hits = []
    for line in lines:
        try:
            hit = _hit(line, numbers[line.motif])
        except ValueError as error:
            raise source.error(line.number, str(error)) from None
        hits.append(hit)
        motifs[hit.motif] = Motif(hit.motif, line.motif, hit.end - hit.start + 1, other_name=line.other_name)
    is_stranded = any(hit.strand == "-" for hit in hits)
    return MastResult(source.path, dict(sorted(motifs.items())), hits, is_stranded, program="FIMO")
