"""The table of formats, and finding one by its name, a file's ending or a file's content."""

from alnwright.formats.clustal.format import CLUSTAL
from alnwright.formats.fasta.format import A2M, A3M, AFA, FASTA
from alnwright.formats.format import Format
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.record import Record
from alnwright.formats.msf.format import MSF
from alnwright.formats.nexus.format import NEXUS
from alnwright.formats.phylip.format import PHYLIP, SEQUENTIAL_PHYLIP
from alnwright.formats.pir.format import PIR
from alnwright.formats.plausibility import objection
from alnwright.formats.selex.format import SELEX
from alnwright.formats.sniffing import Sample
from alnwright.formats.stockholm.format import MUL, STOCKHOLM
from alnwright.io.compression import format_suffix
from alnwright.io.source import Source

_TABLE = (STOCKHOLM, MUL, PIR, SELEX, AFA, A2M, A3M, CLUSTAL, MSF, PHYLIP, SEQUENTIAL_PHYLIP, NEXUS, FASTA)
FORMATS = {format.name: format for format in _TABLE}
_OVERRIDE = "if it is an alignment, name its format with --from or File > Open As"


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
            " Stockholm, Clustal, MSF, NEXUS or PHYLIP header, a '>' entry, or rows of a name and residues"
        )
    raise source.error(sample.first_line_number, cause)


def read_records(source: Source, format: Format | None = None) -> tuple[Format, list[Record]]:
    """Raises FormatError. A format that is only guessed must also give a reading that makes sense."""
    is_guessed = format is None
    format = format or detect(source)
    if not format.may_hold_nul:
        source.check_no_nul()
    records = format.read(source)
    if is_guessed and (looks_like := objection(records[0], format)):
        cause = f"this looks like {looks_like}, and as {format.title} it would be mostly problems"
        raise source.error(source.first_line, f"{cause}; {_OVERRIDE}")
    if doubt := source.encoding_doubt():
        line, cause = doubt
        record = next(each for each in reversed(records) if each.layout.first_line <= line)
        record.findings.add(Fault.ENCODING, cause, line - record.layout.first_line)
    return format, records
