"""Hits as tables and as GFF3."""

import math
from collections.abc import Iterator
from urllib.parse import quote

import numpy as np

from alnwright.base.tables import number_cell, text_cell
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import split_name
from alnwright.motifs.curation import with_rows
from alnwright.motifs.overlay import Overlay


def hit_table(alignment: Alignment, overlay: Overlay) -> Iterator[str]:
    for row, hit in with_rows(alignment, overlay.of_rows(alignment.sequences.ids)):
        place = text_cell(alignment.names[row]), hit.motif, hit.strand, hit.start, hit.end
        values = (
            number_cell(hit.score, ".2f"),
            number_cell(hit.pvalue, ".3e"),
            hit.first_column + 1,
            hit.last_column + 1,
        )
        words = text_cell(overlay.motifs[hit.motif].name or "."), "; ".join(hit.remarks) or "."
        yield "\t".join(map(str, (*place, *values, *words)))


def sequence_table(alignment: Alignment, overlay: Overlay) -> Iterator[str]:
    """The best first, as in MAST's report."""
    evalues = overlay.evalues(alignment)
    items = alignment.sequences.ids
    counts = np.bincount(overlay.shown()["item"], minlength=len(overlay.pvalues))
    for row in np.argsort(evalues, kind="stable").tolist():
        values = (
            number_cell(overlay.pvalues[items[row]], ".3e"),
            number_cell(evalues[row], ".3e"),
            str(counts[items[row]]),
        )
        yield "\t".join((text_cell(alignment.names[row]), *values))


def gff_lines(alignment: Alignment, overlay: Overlay) -> Iterator[str]:
    """On the whole sequence where the row's name has a range, else on the row."""
    kind = "nucleotide_motif" if alignment.alphabet.is_nucleic else "polypeptide_motif"
    for row, hit in with_rows(alignment, overlay.of_rows(alignment.sequences.ids)):
        bare, span = split_name(alignment.names[row])
        start, end = sorted((span.number(hit.start - 1), span.number(hit.end - 1))) if span else (hit.start, hit.end)
        strand = "."
        if alignment.alphabet.is_nucleic:
            is_row_reversed = span is not None and span.step < 0
            strand = "+" if hit.is_reverse == is_row_reversed else "-"
        facts = {"Name": f"motif_{hit.motif}", "Alias": overlay.motifs[hit.motif].name, "row": alignment.names[row]}
        facts |= {"pvalue": "" if math.isnan(hit.pvalue) else f"{hit.pvalue:.3e}", "Note": "; ".join(hit.remarks)}
        attributes = ";".join(
            f"{key}={quote(value, ' /:|+', errors='replace')}" for key, value in facts.items() if value
        )
        fields = (
            quote(bare, ".:^*$@!+_?-|", errors="replace"),
            "alnwright",
            kind,
            start,
            end,
            number_cell(hit.score, ".2f", "."),
        )
        yield "\t".join(map(str, (*fields, strand, ".", attributes)))


REPORTS = {
    "hits": ("sequence\tmotif\tstrand\tstart\tend\tscore\tpvalue\tfirst_column\tlast_column\tname\tnote", hit_table),
    "sequences": ("sequence\tcombined_pvalue\tevalue\thits", sequence_table),
    "gff3": ("##gff-version 3", gff_lines),
}
"""By name: the first line, and what makes the others."""
