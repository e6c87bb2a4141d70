"""Tells a file's format from its content. Its ending decides only between formats that the content fits equally."""

import re
from collections import Counter
from itertools import groupby, islice, takewhile

import numpy as np

from alnwright.formats import clustal, msf, phylip, selex
from alnwright.formats.fasta import text as fasta
from alnwright.formats.format import Format
from alnwright.formats.registry import (
    A2M,
    A3M,
    AFA,
    CLUSTAL,
    DOTLESS_A2M,
    MSF,
    MUL,
    PHYLIP,
    PIR,
    SELEX,
    format_for_path,
)
from alnwright.formats.stockholm import reader as stockholm
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.io.source import Source
from alnwright.model.match_columns import IS_INSERT
from alnwright.model.symbols import as_cells

_HEAD_LINES = 20_000
_TITLE_LINES = 8
_PIR_TITLE = re.compile(rb"\s*>[A-Za-z][A-Za-z0-9];")
_ROW = re.compile(rb"\s*(\S+)([ \t]+)([A-Za-z.\-_~*?/ \t]*(?:[^A-Za-z.\-_~*?/ \t][A-Za-z.\-_~*?/ \t]*)?)")
_DAMAGED_PHYLIP_HEADER = re.compile(rb"\s*(\w{1,7}\s+)?[0-9]{1,7}(\s+\w{1,7})?\s*")
_FOREIGN = {
    b"HMMER": "a profile HMM",
    b"INFERNAL": "a covariance model",
    b"#NEXUS": "a NEXUS file",
    b"##maf": "a MAF file",
    b"LOCUS ": "a GenBank record",
    b"HEADER ": "a PDB structure",
    b"ATOM  ": "a PDB structure",
    b"data_": "an mmCIF structure",
    b"MEME version": "a motif file",
    b"# All non-overlapping hits": "a MAST hit list",
    b"<": "XML or HTML",
    b"{\\rtf": "rich text",
    b"%PDF": "a PDF document",
}


def detect(source: Source) -> Format:
    lines = list(islice(source.lines(), _HEAD_LINES))
    texts = [line for line in lines if not line.isspace()]
    by_ending = format_for_path(source.path)
    first_entry = next((index for index, line in enumerate(texts) if line.lstrip().startswith(b">")), len(texts))
    above = texts[:first_entry]
    if any(stockholm.HEADER.match(line) for line in above):
        return STOCKHOLM
    if any(map(msf.NAME_LINE.match, texts)) and any(
        b"MSF:" in line.upper() and msf.SIZE_LINE.match(line) for line in texts
    ):
        return MSF
    foreign = next((what for start, what in _FOREIGN.items() if texts and texts[0].startswith(start)), None)
    if first_entry < len(texts) and not foreign:
        return PIR if _PIR_TITLE.match(texts[first_entry]) else _fasta_kind(source, by_ending)
    if any(clustal.HEADER.match(line[:200]) for line in texts[:_TITLE_LINES]):
        return CLUSTAL
    if any(phylip.HEADER.fullmatch(line) for line in texts[:_TITLE_LINES]):
        return PHYLIP
    line = lines.index(texts[0]) + 1 if texts else 1
    if len(texts) > 1 and _DAMAGED_PHYLIP_HEADER.fullmatch(texts[0]) and len(texts[1].strip()) > len(texts[0]) + 10:
        cause = f"a PHYLIP file begins with its numbers of sequences and columns, not {source.quote(texts[0])}"
        raise source.error(line, cause)
    if not foreign and (kind := _bare_rows_kind(lines, by_ending)):
        return kind
    if foreign:
        raise source.error(line, f"this is {foreign}, not an alignment in a format that Alnwright reads")
    raise source.error(
        line,
        f"no alignment format begins with {source.quote(texts[0] if texts else b'')}; expected a Stockholm, Clustal,"
        " MSF or PHYLIP header, a '>' entry, or rows of a name and residues",
    )


def _fasta_kind(source: Source, by_ending: Format | None) -> Format:
    rows = fasta.sample_rows(source)
    says_a3m = by_ending is A3M or source.data.startswith(b"#A3M")
    inserts = [IS_INSERT[as_cells(row)] for row in rows]
    n_matches, n_agreeing = Counter(len(row) - int(row.sum()) for row in inserts).most_common(1)[0] if rows else (0, 0)
    is_flush = len({len(row) for row in rows}) <= 1
    has_inserts = any(row.any() for row in inserts)
    is_by_column = is_flush and all(np.array_equal(row, inserts[0]) for row in inserts)
    if says_a3m and n_matches and (n_agreeing > len(rows) / 2 or has_inserts):
        return A3M
    if n_matches and has_inserts and n_agreeing > (1 if by_ending is A2M else 0.9 * len(rows)):
        if not is_flush or (by_ending is A2M and not is_by_column and not any(b"." in row for row in rows)):
            return DOTLESS_A2M if by_ending is A2M else A3M
        if is_by_column and len(rows) > 1 and by_ending is not AFA:
            return A2M
    return A2M if by_ending is A2M else AFA


def _bare_rows_kind(lines: list[bytes], by_ending: Format | None) -> Format | None:
    """mul or SELEX, if the lines are rows at all and not prose."""
    lines = list(takewhile(lambda line: not line.startswith(stockholm.MATCH_FOOTER), lines))
    if any(map(selex.MARKUP.match, lines)):
        return SELEX
    blocks = [
        block
        for _, group in groupby(lines, bytes.isspace)
        if (block := [line for line in group if not line.isspace() and not line.lstrip().startswith((b"#", b"//"))])
    ]
    # Only the start of a long line is looked at, to keep the pattern quick.
    matches = [[_ROW.fullmatch(line.rstrip()[:500]) for line in block] for block in blocks]
    rows = [row for block in matches for row in block if row]
    is_marked_up = any(line.startswith((b"#=GF", b"#=GS", b"#=GR", b"#=GC")) for line in lines)
    if not is_marked_up and (len(rows) <= sum(map(len, blocks)) / 2 or not _are_residues(rows)):
        return None
    if is_marked_up or any(line.startswith(b"//") for line in lines) or by_ending is MUL:
        return MUL
    first_names = [block[0].split()[0] for block in blocks]
    is_interleaved = len(set(first_names)) < len(first_names) or [len(block) for block in blocks[1:2]] == [
        len(blocks[0])
    ] != [1]
    lengths = {len(b"".join(line.split(None, 1)[1:]).strip()) for block in blocks for line in block}
    has_blank_gaps = any(b" " in row[3] for row in rows) or (
        len(lengths) > 1 and len({row.start(3) for row in rows}) > 1 and any(len(row[2]) > 1 for row in rows)
    )
    return SELEX if by_ending is SELEX or is_interleaved or has_blank_gaps else MUL


def _are_residues(rows: list[re.Match[bytes]]) -> bool:
    """Words of prose are short and in lower case; residues are in upper case, or come in long unbroken runs."""
    text = b"".join(row[3] for row in rows)
    n_words = sum(len(row[3].split()) for row in rows)
    n_upper = sum(map(text.count, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ-"))
    if n_upper > len(text.replace(b" ", b"").replace(b".", b"")) / 2 or len(text) > 15 * n_words:
        return True
    return n_words == len(rows) > 1 and len({len(row[3]) for row in rows}) == 1
