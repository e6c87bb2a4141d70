"""mast.txt, of MAST 3 to 5."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from alnwright.formats.source import Source
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.motifs.segments import Segments

_TABLE_HEADER = re.compile(r"\s*MOTIF\s+(ID\s+ALT ID\s+)?WIDTH\s+BEST POSSIBLE MATCH")
_TABLE_ROW = re.compile(r"\s*([0-9]{1,6})\s+(?:(\S+)\s+(?:\S+\s+)?)?([0-9]{1,6})\s+(\S+)\s*")
_FIGURE = r"([0-9.]+(?:e[-+]?[0-9]+)?)"
_LENGTH = re.compile(rf"\s+LENGTH =\s*([0-9]{{1,15}})\s+COMBINED P-VALUE =\s*{_FIGURE}\s+E-VALUE =\s*{_FIGURE}")
_DIAGRAM_ITEM = re.compile(r"([\[<])([+-]?)([0-9]{1,6})([abc]?)[\]>]|([0-9]{1,15})")
_LISTED_HIT = re.compile(r"([+-]?)([0-9]{1,6})[abc]?\s+([0-9]{1,15})\s+([0-9]{1,15})\s+([0-9]\.[0-9]+e[-+][0-9]+)")
_RESIDUE_LINE = re.compile(r"([0-9]{1,15})\s+(\S+)\s*")
_PVALUE = re.compile(rb"[0-9]\.[0-9]e[-+](?:[0-9]{3}(?![.0-9])|[0-9]{2})")


def is_mast_text(source: Source) -> bool:
    return b"MAST - Motif Alignment and Search Tool" in source.data[:2000]


def read_mast_text(source: Source) -> MastResult:
    lines = [source.encoding.decode(line).rstrip("\r\n") for line in source.lines()]
    motifs = _motif_table(source, lines)
    lengths = [index for index, line in enumerate(lines) if _LENGTH.match(line)]
    if not lengths and not any(line.startswith("SECTION III") for line in lines):
        raise source.error(len(lines), "the report has no section III, which holds the hits; was MAST run with -brief?")
    hits, significance, stranded = list[ReportedHit](), dict[str, tuple[float, float]](), False
    for index, stop in pairwise([*lengths, len(lines)]):
        title = _title(lines, index)
        name, figures = title.split()[0], _LENGTH.match(lines[index])
        assert figures is not None
        try:
            both = float(figures[2]), float(figures[3])
        except ValueError:
            raise source.error(index + 1, "the p-value or E-value is not a number") from None
        significance[name] = min(both, significance.get(name, both))
        # Under -sep each strand has an entry of its own, and its diagram has no signs.
        strand = {"(- strand)": "-", "(+ strand)": "+"}.get(title.rstrip()[-10:], "")
        for hit in _hits(source, lines[index + 1 : stop], index + 2, name, motifs, int(figures[1])):
            stranded |= bool(hit.strand or strand)
            hits.append(hit._replace(strand=hit.strand or strand or "+"))
    return MastResult(source.path, motifs, hits, stranded, significance)


def _title(lines: list[str], index: int) -> str:
    """The description between a name and its LENGTH line is indented, and the name is not."""
    return next((lines[above] for above in range(index, -1, -1) if lines[above][:1].strip()), "?")


def _motif_table(source: Source, lines: list[str]) -> dict[int, Motif]:
    header = next((index for index, line in enumerate(lines) if _TABLE_HEADER.match(line)), None)
    if header is None:
        raise source.error(len(lines), "the report has no table of motifs; it may be cut short")
    rows = takewhile(bool, map(_TABLE_ROW.fullmatch, lines[header + 2 :]))
    return {int(row[1]): Motif(int(row[1]), row[2] or row[4], int(row[3])) for row in rows if row}


def _hits(
    source: Source, lines: list[str], first_line: int, name: str, motifs: dict[int, Motif], length: int
) -> Iterator[ReportedHit]:
    if not lines or "DIAGRAM:" not in lines[0]:
        return
    diagram = " ".join(takewhile(str.strip, lines)).partition("DIAGRAM:")[2]
    is_translated = bool(re.search(r"[0-9][abc]\b", diagram))
    residues, pvalue_lines = _annotated_lines(lines, 4 if is_translated else 3)

    def motif_of(number: str) -> Motif:
        if int(number) not in motifs:
            raise source.error(first_line, f"the diagram names motif {number}, which the table of motifs lacks")
        return motifs[int(number)]

    if listed := _LISTED_HIT.findall(diagram):
        for sign, number, start, end, pvalue in listed:
            span = int(start), int(end)
            yield ReportedHit(
                name, motif_of(number).number, sign, *span, math.nan, float(pvalue), residues.between(*span)
            )
        return
    position = 1
    for bracket, sign, number, _, spacer in _DIAGRAM_ITEM.findall(diagram):
        if spacer:
            position += int(spacer)
            continue
        end = position + motif_of(number).width * (3 if is_translated else 1) - 1
        printed = _PVALUE.match(pvalue_lines.starting_at(position, 9))
        pvalue = float(printed[0]) if printed else math.nan
        yield ReportedHit(
            name, int(number), sign, position, end, math.nan, pvalue, residues.between(position, end), bracket == "<"
        )
        position = end + 1
    if position - 1 != length:
        raise source.error(
            first_line, f"the diagram of {name} covers {position - 1:,} residues, but its LENGTH is {length:,}"
        )


def _annotated_lines(lines: list[str], pvalues_above: int) -> tuple[Segments, Segments]:
    """The residues that an entry prints, and the line of p-values over them, both by position in the sequence."""
    residues, pvalues = Segments(), Segments()
    for index, line in enumerate(lines):
        if index >= pvalues_above and (row := _RESIDUE_LINE.fullmatch(line)):
            residues.add(int(row[1]), row[2])
            pvalues.add(int(row[1]), lines[index - pvalues_above][row.start(2) : row.end(2)].ljust(len(row[2])))
    return residues, pvalues
