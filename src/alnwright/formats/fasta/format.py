"""The formats whose entries are FASTA's, and telling them apart by the case and lengths of their rows."""

from collections import Counter
from dataclasses import replace

import numpy as np

from alnwright.formats.fasta import inserts, text
from alnwright.formats.format import NONE, Format, tags
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.match_columns import IS_INSERT
from alnwright.model.symbols import as_cells


def _sniff(sample: Sample) -> Format | None:
    if sample.first_entry is None:
        return None
    rows = text.sample_rows(sample.source)
    says_a2m = sample.by_ending == A2M.name
    says_a3m = sample.by_ending == A3M.name or sample.source.data.startswith(b"#A3M")
    insert_masks = [IS_INSERT[as_cells(row)] for row in rows]
    match_counts = Counter(len(mask) - int(mask.sum()) for mask in insert_masks)
    n_matches, n_agreeing = match_counts.most_common(1)[0] if rows else (0, 0)
    is_flush = len({len(row) for row in rows}) <= 1
    has_inserts = any(mask.any() for mask in insert_masks)
    is_by_column = is_flush and all(np.array_equal(mask, insert_masks[0]) for mask in insert_masks)
    if says_a3m and n_matches and (n_agreeing > len(rows) / 2 or has_inserts):
        return A3M
    if n_matches and has_inserts and n_agreeing > (1 if says_a2m else 0.9 * len(rows)):
        if not is_flush or (says_a2m and not is_by_column and not any(b"." in row for row in rows)):
            return DOTLESS_A2M if says_a2m else A3M
        if is_by_column and len(rows) > 1 and sample.by_ending != AFA.name:
            return A2M
    return A2M if says_a2m else AFA


_PLAIN = Format(
    name="afa",
    title="Aligned FASTA",
    suffixes=(".afa", ".fasta", ".fa", ".faa", ".fna", ".fas", ".mfa"),
    read=text.read_afa,
    write=text.write_afa,
    block_width=60,
    row_notes=tags("DE"),
    notes=text.TRACK_NAMES,
    column_tracks=text.TRACK_NAMES,
)
AFA = replace(_PLAIN, sniff=_sniff, evidence=Evidence.ENTRIES, may_be_unaligned=True)
A2M = replace(_PLAIN, name="a2m", title="A2M", suffixes=(".a2m",), gaps="", enter=inserts.into_a2m)
DOTLESS_A2M = replace(
    A2M, read=text.read_a3m, write=text.write_a3m, block_width=0, enter=inserts.into_a3m, enters_on_save=True
)
"""A2M may leave out its dots, and is then written as A3M is."""
# A search tool lists a sequence once for each hit, and nothing in A3M refers to a row by name.
A3M = replace(DOTLESS_A2M, name="a3m", title="A3M", suffixes=(".a3m",), may_repeat_names=True)
FASTA = replace(
    _PLAIN,
    name="fasta",
    title="Unaligned FASTA",
    write=text.write_fasta,
    enter=text.into_unaligned,
    gaps="",
    holds_unaligned=True,
    notes=NONE,
    column_tracks=NONE,
)
