"""`alnwright pairs`: a table of the base pairs, and of R-scape's."""

import math

import click
import numpy as np

from alnwright.analysis.statistics.pair_support import canonical_fractions, count_pairs, covariations
from alnwright.base.tables import number_cell, text_cell
from alnwright.cli.cov_option import cov_option, read_fitting_cov
from alnwright.cli.messages import show_problems, warn
from alnwright.cli.options import input_options
from alnwright.cli.reading import Input
from alnwright.files.checking import all_problems
from alnwright.files.family import existing_seed_path
from alnwright.model.consensus_structure import structure_pairs

_HEADER = ("left", "right", "track", "canonical", "covariation", "evalue")


@click.command()
@click.argument("path", metavar="FILE")
@cov_option
@input_options()
def pairs(path: str, cov_path: str | None, input: Input) -> None:
    """Print the base pairs of SS_cons and its kin, and any further ones of a .cov file.

    The table is tab-separated, with NA for what is unknown. Columns count from 1. 'canonical' is the share of rows
    with GC, AU or GU. 'covariation' runs from 0 to 1 and is no test of significance; 'evalue' is that of R-scape.
    """
    path = existing_seed_path(path)
    file = input.first_alignment(path)
    (alignment,) = file.alignments
    show_problems(all_problems(file))
    tags = {(left, right): alignment.column_tracks.labels[track] for left, right, track in structure_pairs(alignment)}
    listed = read_fitting_cov(cov_path, alignment).pairs if cov_path else []
    evalues = {(pair.left, pair.right): pair.evalue for pair in listed}
    if not alignment.alphabet.is_nucleic:
        warn(path, "a protein has no base pairs; if this is RNA, say so with --alphabet")
    elif not tags:
        warn(path, "the alignment has no base pairs in SS_cons")
    ends = sorted(tags.keys() | evalues.keys())
    counts = count_pairs(alignment.sequences, np.array(ends, np.int64).reshape(-1, 2))
    has_bases = counts[:, :-1].any(axis=1) & alignment.alphabet.is_nucleic
    measures = np.where(has_bases, [canonical_fractions(counts), covariations(counts)], math.nan)
    click.echo("\t".join(_HEADER))
    for pair, (canonical, covariation) in zip(ends, measures.T.tolist(), strict=True):
        cells = [
            *(str(column + 1) for column in pair),
            text_cell(tags.get(pair, "NA")),
            number_cell(canonical, ".3f"),
            number_cell(covariation, ".3f"),
            number_cell(evalues.get(pair, math.nan), ".6g"),
        ]
        click.echo("\t".join(cells))
