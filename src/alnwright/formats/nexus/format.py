"""NEXUS as a format."""

import re

from alnwright.formats.format import Format
from alnwright.formats.nexus.reader import read_nexus
from alnwright.formats.nexus.residues import remark_on_residues
from alnwright.formats.nexus.writer import write_nexus
from alnwright.formats.sniffing import Evidence, Sample

_START = re.compile(rb"\s*(?:\[[^\]]*\]\s*)?(?:#\s?NEXUS\b|BEGIN\s+(?:DATA|TAXA|CHARACTERS)\s*;)", re.IGNORECASE)


def _sniff(sample: Sample) -> Format | None:
    return NEXUS if _START.match(sample.head) else None


NEXUS = Format(
    name="nexus",
    title="NEXUS",
    suffixes=(".nex", ".nexus", ".nxs"),
    read=read_nexus,
    write=write_nexus,
    gaps="-",
    cautions=remark_on_residues,
    sniff=_sniff,
    evidence=Evidence.OWN_MARK,
    holds_blanks_in_names=True,
    has_taxon_names=True,
    other_symbols="?",
)
