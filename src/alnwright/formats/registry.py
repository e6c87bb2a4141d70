"""The formats, and what each can hold."""

from dataclasses import replace

from alnwright.formats import clustal, msf, phylip, selex
from alnwright.formats.fasta import inserts
from alnwright.formats.fasta import text as fasta
from alnwright.formats.format import NONE, Format, tags
from alnwright.formats.pir.conversion import into_pir, out_of_pir
from alnwright.formats.pir.reader import read_pir
from alnwright.formats.pir.writer import LINE_WIDTH, rewrite_pir, write_pir
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.formats.stockholm.reader import read_mul
from alnwright.formats.stockholm.writer import write_mul
from alnwright.io.compression import format_suffix
from alnwright.model.alignment import COMMENT_TAG
from alnwright.model.pir_header import PIR_TAG

MUL = replace(
    STOCKHOLM, name="mul", title="Pfam mul", suffixes=(".mul",), read=read_mul, write=write_mul, holds_many=False
)
PIR = Format(
    "pir",
    "PIR",
    (".pir", ".ali", ".seg", ".nbrf"),
    read_pir,
    write_pir,
    rewrite_pir,
    LINE_WIDTH,
    gaps="",
    enter=into_pir,
    leave=out_of_pir,
    holds_unaligned=True,
    holds_blanks_in_names=True,
    notes=tags("[A-Z]", COMMENT_TAG),
    row_notes=tags(PIR_TAG),
)
SELEX = Format(
    "selex",
    "SELEX",
    (".slx", ".selex"),
    selex.read_selex,
    selex.write_selex,
    enter=selex.into_selex,
    block_width=60,
    notes=tags(COMMENT_TAG, *selex.NOTE_TAGS),
    row_notes=tags(*selex.SEQUENCE_FIELDS),
    residue_tracks=tags(*selex.RESIDUE_TRACKS.values()),
    column_tracks=tags(*selex.COLUMN_TRACKS.values()),
)
AFA = Format(
    "afa",
    "Aligned FASTA",
    (".afa", ".fasta", ".fa", ".faa", ".fna", ".fas", ".mfa"),
    fasta.read_afa,
    fasta.write_afa,
    block_width=60,
    row_notes=tags("DE"),
    notes=fasta.TRACK_NAMES,
    column_tracks=fasta.TRACK_NAMES,
)
A2M = replace(
    AFA,
    name="a2m",
    title="A2M",
    suffixes=(".a2m",),
    gaps="",
    enter=inserts.into_a2m,
)
A3M = replace(
    A2M,
    name="a3m",
    title="A3M",
    suffixes=(".a3m",),
    read=fasta.read_a3m,
    write=fasta.write_a3m,
    block_width=0,
    enter=inserts.into_a3m,
    enters_on_save=True,
)
DOTLESS_A2M = replace(A3M, name=A2M.name, title=A2M.title, suffixes=A2M.suffixes)
"""A2M may leave out its dots, and is then A3M under another name."""
CLUSTAL = Format(
    "clustal",
    "Clustal",
    (".aln", ".clw", ".clustal"),
    clustal.read_clustal,
    clustal.write_clustal,
    block_width=60,
    gaps="-",
    notes=tags(clustal.HEADER_TAG),
)
MSF = Format(
    "msf",
    "MSF",
    (".msf",),
    msf.read_msf,
    msf.write_msf,
    block_width=50,
    gaps=".~",
    notes=tags(COMMENT_TAG, "ID", "DT"),
    row_notes=tags("WT"),
)
PHYLIP = Format(
    "phylip",
    "PHYLIP",
    (".phy", ".phylip"),
    phylip.read_phylip,
    phylip.write_interleaved,
    block_width=50,
    gaps="-",
    holds_many=True,
)
SEQUENTIAL_PHYLIP = replace(
    PHYLIP, name="phylips", title="Sequential PHYLIP", suffixes=(".phys",), write=phylip.write_sequential, block_width=0
)
FASTA = replace(
    AFA,
    name="fasta",
    title="Unaligned FASTA",
    write=fasta.write_fasta,
    enter=fasta.into_unaligned,
    gaps="",
    holds_unaligned=True,
    notes=NONE,
    column_tracks=NONE,
)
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
