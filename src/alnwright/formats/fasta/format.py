"""The formats whose entries are FASTA's, and telling them apart by the case and lengths of their rows."""

import re
import string
from collections import Counter
from dataclasses import replace

from alnwright.formats.fasta import inserts, reader, writer
from alnwright.formats.fasta.bodies import INTERRUPTION, interruptions
from alnwright.formats.format import NONE, Format, tags
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.symbols import translation

_AS_ROLES = translation(bytes(range(256)).decode("latin-1"), "M")
_AS_ROLES[list(string.ascii_lowercase.encode() + b".")] = ord("i")
_TRACK_TITLE = re.compile(rf"[ \t]*(?:{writer.TRACK_NAMES.pattern})\s".encode())


def _first_rows(sample: Sample) -> list[bytes]:
    """For each of the first sequences, an M for each match and an i for each insert."""
    entries = sample.head[len(sample.above_entries) :].split(sample.source.newline[-1:] + b">")
    if len(sample.head) < len(sample.source.data) and len(entries) > 1:
        entries.pop()  # It may be cut short.
    newline, roles = sample.source.newline[-1:], _AS_ROLES.tobytes()
    bodies = [entry.partition(newline)[2] for entry in entries if not _TRACK_TITLE.match(entry.removeprefix(b">"))]
    bodies = [INTERRUPTION.sub(b"", body.partition(b"\0")[0]) if interruptions(body) else body for body in bodies]
    return [body.translate(roles, string.whitespace.encode()) for body in bodies]


def _sniff(sample: Sample) -> Format | None:
    if not sample.has_entries:
        return None
    says_a2m = sample.by_ending == A2M.name
    says_a3m = sample.by_ending == A3M.name or sample.head.startswith(b"#A3M")
    rows = _first_rows(sample)
    has_inserts = any(b"i" in row for row in rows)
    if says_a2m or not rows or not (says_a3m or has_inserts):
        return A2M if says_a2m else AFA
    n_matches, n_agreeing = Counter(row.count(b"M") for row in rows).most_common(1)[0]
    if says_a3m and n_matches and (has_inserts or n_agreeing > len(rows) / 2 or b"\0" in sample.head):
        return A3M
    if n_matches and has_inserts and n_agreeing > 0.9 * len(rows):
        if len(set(map(len, rows))) > 1:
            return A3M
        if len(set(rows)) == 1 and len(rows) > 1 and sample.by_ending != AFA.name:
            return A2M
    return AFA


# Nothing in these formats refers to a row by name, and a search tool lists a sequence once for each hit.
_PLAIN = Format(
    name="afa",
    title="Aligned FASTA",
    suffixes=(".afa", ".fasta", ".fa", ".faa", ".fna", ".fas", ".mfa"),
    read=reader.read_afa,
    write=writer.write_afa,
    block_width=60,
    evidence=Evidence.ENTRIES,
    may_repeat_names=True,
    may_hold_nul=True,
    row_notes=tags("DE"),
    notes=writer.TRACK_NAMES,
    column_tracks=writer.TRACK_NAMES,
)
AFA = replace(_PLAIN, sniff=_sniff, may_be_unaligned=True, unaligned_title="Unaligned FASTA")
A2M = replace(
    _PLAIN,
    name="a2m",
    title="A2M",
    suffixes=(".a2m",),
    read=reader.read_a2m,
    gaps="",
    enter=inserts.into_a2m,
    cautions=inserts.remark_on_refused_symbols,
    has_match_columns=True,
)
A3M = replace(
    A2M,
    name="a3m",
    title="A3M",
    suffixes=(".a3m",),
    read=reader.read_a3m,
    write=writer.write_a3m,
    block_width=0,
    enter=inserts.into_a3m,
)
FASTA = replace(
    _PLAIN,
    name="fasta",
    title="Unaligned FASTA",
    write=writer.write_fasta,
    enter=writer.into_unaligned,
    gaps="",
    holds_unaligned=True,
    may_be_unaligned=True,
    notes=NONE,
    column_tracks=NONE,
)
