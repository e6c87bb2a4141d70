"""The sites from which MEME built its motifs, in its text and XML output."""

import re
from itertools import takewhile

from alnwright.io.source import Source
from alnwright.motifs.hits import MastResult, ReportedHit
from alnwright.motifs.matrices import numbered_motifs
from alnwright.motifs.readers.meme_xml import read_motif_xml
from alnwright.motifs.readers.motif_text import read_motif_text
from alnwright.motifs.readers.sites import significance_of, site
from alnwright.motifs.readers.xml_tree import Element

NO_SITES = "the file has motifs but no sites; scan for the motifs instead"
_HEADING = "sites sorted by position p-value"
_SITE = re.compile(r"(\S+)\s+(?:([+-])\s+)?([0-9]{1,15})\s+([0-9.]+e[-+][0-9]+)\s+(.*)")
_COMBINED = re.compile(r"(\S+)\s+([0-9]\.[0-9]+e[-+][0-9]+)\s.*")
_N_SEQUENCES = re.compile(rb"\bN=\s*([0-9]{1,15})")
_LONGEST_NAME = 24


def has_meme_sites(source: Source) -> bool:
    return _HEADING.encode() in source.data


def _table_after(lines: list[str], heading: int) -> list[tuple[int, str]]:
    """Under a rule, a header and its underlining; each line with its number."""
    first = heading + 4
    return list(takewhile(lambda entry: not entry[1].startswith("-" * 20), enumerate(lines[first:], first + 1)))


def read_sites_of_text(source: Source) -> MastResult:
    motifs = numbered_motifs(read_motif_text(source))
    lines = [source.encoding.decode(line).strip() for line in source.lines()]
    headings = [index for index, line in enumerate(lines) if line.endswith(_HEADING)]
    if len(headings) != len(motifs):
        raise source.error(headings[-1] + 1, f"{len(motifs)} motifs have {len(headings)} tables of sites")
    hits = []
    is_stranded = False
    for heading, motif in zip(headings, motifs.values(), strict=True):
        for number, line in _table_after(lines, heading):
            found = _SITE.fullmatch(line)
            if found is None:
                raise source.error(number, f"expected a name, a start, a p-value and a site, found {line[:40]!r}")
            name, strand, start, pvalue, context = found.groups()
            is_stranded |= strand is not None
            # The site stands between its flanks. A left flank that is missing is a '.'.
            text = "".join(context.split()[1:2])
            try:
                hits.append(site(name, motif.number, strand == "-", int(start), motif.width, float(pvalue), text))
            except ValueError as error:
                raise source.error(number, str(error)) from None
    summary = next((index for index, line in enumerate(lines) if line.startswith("Combined block diagrams")), None)
    rows = [] if summary is None else [_COMBINED.fullmatch(line) for _, line in _table_after(lines, summary)]
    pvalues = {row[1]: float(row[2]) for row in rows if row}
    stated = _N_SEQUENCES.search(source.data)
    significance = significance_of(pvalues, int(stated[1]) if stated else len(pvalues))
    return MastResult(source.path, motifs, hits, is_stranded, significance, "MEME", _LONGEST_NAME)


def read_sites_of_xml(root: Element) -> MastResult:
    source = root.source
    motifs = numbered_motifs(read_motif_xml(root))
    names = {each.value("id", str): each.value("name", str) for each in root.all("training_set", "sequence")}
    letters = {
        each.value("id", str): each.value("symbol", str)
        for holder in ("alphabet", "ambigs")
        for each in root.all("training_set", holder, "letter")
    }

    def name_of(element: Element) -> str:
        key = element.value("sequence_id", str)
        if key not in names:
            raise source.error(element.line, f"this names the sequence {key!r}, which the file does not list")
        return names[key]

    hits: list[ReportedHit] = []
    for element, motif in zip(root.all("motifs", "motif"), motifs.values(), strict=True):
        for found in element.all("contributing_sites", "contributing_site"):
            text = "".join(letters.get(each.value("letter_id", str), "X") for each in found.all("site", "letter_ref"))
            name = name_of(found)
            is_reverse = found.attributes.get("strand") == "minus"
            start = found.value("position", int) + 1
            pvalue = found.value("pvalue", float)
            try:
                hits.append(site(name, motif.number, is_reverse, start, motif.width, pvalue, text))
            except ValueError as error:
                raise source.error(found.line, str(error)) from None
    if not hits:
        raise source.error(root.line, NO_SITES)
    scans = root.all("scanned_sites_summary", "scanned_sites")
    significance = significance_of({name_of(each): each.value("pvalue", float) for each in scans}, len(names))
    strands = root.first("model", "strands")
    is_stranded = strands is not None and strands.text.strip() == "both"
    return MastResult(source.path, motifs, hits, is_stranded, significance, "MEME")
