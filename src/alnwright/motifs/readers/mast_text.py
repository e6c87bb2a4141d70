"""mast.txt, of MAST 3 to 5."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from alnwright.io.source import Source
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.motifs.readers.segments import Segments

_TABLE_HEADER = re.compile(r"\s*MOTIF\s+(ID\s+ALT ID\s+)?WIDTH\s+BEST POSSIBLE MATCH")
_TABLE_ROW = re.compile(r"\s*([0-9]{1,6})\s+(?:(\S+)\s+(?:\S+\s+)?)?([0-9]{1,6})\s+(\S+)\s*")
_NUMBER = r"([0-9.]+(?:e[-+]?[0-9]+)?)"
_LENGTH = re.compile(rf"\s+LENGTH =\s*([0-9]{{1,15}})\s+COMBINED P-VALUE =\s*{_NUMBER}\s+E-VALUE =\s*{_NUMBER}")
_DIAGRAM_ITEM = re.compile(r"([\[<])([+-]?)([0-9]{1,6})([abc]?)[\]>]|([0-9]{1,15})")
_LISTED_HIT = re.compile(r"([+-]?)([0-9]{1,6})[abc]?\s+([0-9]{1,15})\s+([0-9]{1,15})\s+([0-9]\.[0-9]+e[-+][0-9]+)")
_TRANSLATED_HIT = re.compile(r"[\[<][+-]?[0-9]+[abc][\]>]|DIAGRAM:\s+[+-]?[0-9]+[abc] ")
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
    hits: list[ReportedHit] = []
    significance: dict[str, tuple[float, float]] = {}
    stranded = False
    step = 3 if any(_TRANSLATED_HIT.search(line) for line in lines[min(lengths, default=0) :]) else 1
    for index, stop in pairwise([*lengths, len(lines)]):
        title = _title(lines, index)
        name = title.split()[0]
        length_line = _LENGTH.match(lines[index])
        assert length_line is not None
        length, pvalue, evalue = length_line.groups()
        try:
            both = float(pvalue), float(evalue)
        except ValueError:
            raise source.error(index + 1, "the p-value or E-value is not a number") from None
        significance[name] = min(both, significance.get(name, both))
        # Under -sep each strand has an entry of its own, and its diagram has no signs.
        strand = {"(- strand)": "-", "(+ strand)": "+"}.get(title.rstrip()[-10:], "")
        entry = _Entry(source, lines[index + 1 : stop], first_line=index + 2, motifs=motifs, step=step)
        for hit in entry.hits(name, int(length)):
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
    return {int(row[1]): Motif(number=int(row[1]), name=row[2] or row[4], width=int(row[3])) for row in rows if row}


class _Entry:
    """The lines of section III that follow one LENGTH line."""

    def __init__(self, source: Source, lines: list[str], first_line: int, motifs: dict[int, Motif], step: int) -> None:
        """`step` is 3 in a translated search, where a motif column takes three bases, and else 1."""
        self._source = source
        self._first_line = first_line
        self._motifs = motifs
        self._step = step
        self._diagram = " ".join(takewhile(str.strip, lines)).partition("DIAGRAM:")[2]
        self._residues = Segments()
        self._pvalues = Segments()
        self._labels = Segments()
        above = 4 if step == 3 else 3
        for index, line in enumerate(lines):
            if index > above and (row := _RESIDUE_LINE.fullmatch(line)):
                for segments, up in ((self._residues, 0), (self._pvalues, above), (self._labels, above + 1)):
                    segments.add(int(row[1]), lines[index - up][row.start(2) : row.end(2)].ljust(len(row[2])))

    def hits(self, name: str, length: int) -> Iterator[ReportedHit]:
        if listed := _LISTED_HIT.findall(self._diagram):
            for sign, number, start, _, pvalue in listed:
                yield self._hit(name, "[", sign, number, int(start))._replace(pvalue=float(pvalue))
        elif self._diagram:
            yield from self._walk_diagram(name, length)
        else:
            # MAST 5 drops the diagram of some entries under -sep, but still labels their hits.
            for start, text in self._labels:
                for label in _DIAGRAM_ITEM.finditer(text):
                    if label[1]:
                        yield self._hit(name, label[1], label[2], label[3], start + label.start())

    def _walk_diagram(self, name: str, length: int) -> Iterator[ReportedHit]:
        position = 1
        for bracket, sign, number, _, spacer in _DIAGRAM_ITEM.findall(self._diagram):
            if spacer:
                position += int(spacer)
            else:
                hit = self._hit(name, bracket, sign, number, position)
                yield hit
                position = hit.end + 1
        if position - 1 != length:
            cause = f"the diagram of {name} covers {position - 1:,} residues, but its LENGTH is {length:,}"
            raise self._source.error(self._first_line, cause)

    def _hit(self, name: str, bracket: str, sign: str, number: str, start: int) -> ReportedHit:
        if int(number) not in self._motifs:
            raise self._source.error(self._first_line, f"a hit names motif {number}, which the table of motifs lacks")
        end = start + self._motifs[int(number)].width * self._step - 1
        printed = _PVALUE.match(self._pvalues.starting_at(start, 9))
        return ReportedHit(
            sequence=name,
            motif=int(number),
            strand=sign,
            start=start,
            end=end,
            score=math.nan,
            pvalue=float(printed[0]) if printed else math.nan,
            residues=self._residues.between(start, end),
            is_weak=bracket == "<",
        )
