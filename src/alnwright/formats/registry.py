"""The table of formats, and finding one by its name, a file's ending or a file's content."""

from alnwright.formats.clustal import CLUSTAL
from alnwright.formats.fasta.format import A2M, A3M, AFA, FASTA
from alnwright.formats.format import Format
from alnwright.formats.msf import MSF
from alnwright.formats.phylip import PHYLIP, SEQUENTIAL_PHYLIP
from alnwright.formats.pir.format import PIR
from alnwright.formats.selex import SELEX
from alnwright.formats.sniffing import Sample
from alnwright.formats.stockholm.format import MUL, STOCKHOLM
from alnwright.io.compression import format_suffix
from alnwright.io.source import Source

FORMATS = {
    format.name: format
    for format in (STOCKHOLM, MUL, PIR, SELEX, AFA, A2M, A3M, CLUSTAL, MSF, PHYLIP, SEQUENTIAL_PHYLIP, FASTA)
}


def format_named(name: str) -> Format:
    if name.lower() not in FORMATS:
        raise ValueError(f"unknown format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name.lower()]


def format_for_path(path: str) -> Format | None:
    suffix = format_suffix(path)
    return next((format for format in FORMATS.values() if suffix in format.suffixes), None)


def detect(source: Source) -> Format:
    """Raises FormatError, saying what the file looks like, if no format takes it for its own."""
    by_ending = format_for_path(source.path)
    sample = Sample(source, by_ending.name if by_ending else None)
    for format in sorted(FORMATS.values(), key=lambda format: format.evidence):
        if found := format.sniff(sample):
            return found
    if sample.foreign_kind:
        cause = f"this is {sample.foreign_kind}, not an alignment in a format that Alnwright reads"
    else:
        cause = (
            f"no alignment format begins with {source.quote(sample.texts[0] if sample.texts else b'')}; expected a"
            " Stockholm, Clustal, MSF or PHYLIP header, a '>' entry, or rows of a name and residues"
        )
    raise source.error(sample.first_line_number, cause)
