"""What Belvu's flags do to an alignment, in Belvu's order whatever the order of the flags."""

from dataclasses import replace

import numpy as np

from alnwright.analysis.curation import orders
from alnwright.analysis.curation.belvu_files import add_match, footer_match, read_match, read_scores, scores_of_rows
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import similarities
from alnwright.analysis.trees.building import build_tree
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.cli.belvu.flags import Flags
from alnwright.files.whole import AlignmentFile
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.tree_links import Links
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import reorder_rows
from alnwright.model.symbols import Indices


class NothingLeftError(EditError):
    """A filter removed every row or column."""


def _order(alignment: Alignment, flags: Flags, scores: dict[int, float], progress: Progress) -> Indices:
    items = alignment.sequences.ids.tolist()
    if flags.sort in ("n", "u"):
        root = build_tree(alignment, replace(flags.tree_options(flags.sort), n_samples=0), progress)
        return Links.of(root, alignment).order(root, alignment)
    if flags.sort in ("i", "S"):
        packed = PackedRows.of(alignment, flags.penalise_gaps)
        values = packed.identities(0) if flags.sort == "i" else similarities(alignment, 0, flags.penalise_gaps)
        scores.update(zip(items, values.tolist(), strict=True))
        return np.argsort(-values, kind="stable")
    if flags.sort == "s":
        return np.argsort([scores.get(item, 0) for item in items], kind="stable")
    return (
        orders.by_name(alignment)
        if flags.sort == "a"
        else orders.by_organism(alignment, [*map(orders.organism_code, alignment.names)])
    )


def preparing_steps(file: AlignmentFile, flags: Flags, scores: dict[int, float], progress: Progress) -> Steps:
    """Scores, the sort and the match. `scores` is filled in, by the id of the row."""
    alignment = file.alignments[0]
    if flags.scores:
        values = zip(
            alignment.sequences.ids.tolist(), scores_of_rows(alignment, read_scores(flags.scores)).tolist(), strict=True
        )
        scores.update((item, value) for item, value in values if not np.isnan(value))
    if flags.sort and alignment.n_rows > 1:
        yield reorder_rows(_order(alignment, flags, scores, progress))
    if match := read_match(flags.match) if flags.match else footer_match(file.records[0], file.path):
        yield from add_match(alignment, match)
        scores[alignment.row_id(0)] = match.score


def filter_steps(file: AlignmentFile, flags: Flags, progress: Progress) -> Steps:
    alignment = file.alignments[0]
    for filter, values in flags.filters:
        verdict = filter.judge(FilterContext(alignment, False, flags.penalise_gaps, progress), *values)
        if len(verdict.rows) == alignment.n_rows or len(verdict.columns) == alignment.n_columns:
            raise NothingLeftError("The filters would leave nothing.")
        numbering = file.atom_files.numbering(alignment, adds_ranges=True)
        yield from verdict.carry_out(alignment, tidy=filter.removes_rows, numbering=numbering)
