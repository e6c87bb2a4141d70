"""Belvu's filters and a few more. Each says what it would remove and why; none changes the alignment."""

import re

import numpy as np

from alnwright.analysis.curation.neighbours import best_identities, find_removers
from alnwright.analysis.curation.verdicts import FilterContext, Verdict
from alnwright.analysis.profiles.choosing import profile_for
from alnwright.analysis.profiles.profile import row_scores
from alnwright.analysis.statistics.broken_pairs import broken_counts
from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import column_conservation
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.edit import columns
from alnwright.model.symbols import Mask

_STRUCTURE_REFERENCE = re.compile(r"PDBe?\s*;", re.IGNORECASE)


def redundant(context: FilterContext, percent: float) -> Verdict:
    """From the top, each remaining row removes those over `percent` identical whose span lies within its own."""
    names = list(context.alignment.names)
    removers, identities = find_removers(context, percent)

    def reason(row: int) -> str:
        # With one decimal, an identity that is just over the cutoff would seem to break the rule.
        n_decimals = next((count for count in range(1, 6) if round(identities[row], count) > percent), 6)
        return f"{identities[row]:.{n_decimals}f}% identical to {names[removers[row]]}"

    return context.removing_rows(removers >= 0, reason)


def partial(context: FilterContext) -> Verdict:
    alignment = context.alignment
    lacks_first, lacks_last = alignment.is_gap[alignment.sequences.cells[:, [0, -1]]].T

    def reason(row: int) -> str:
        if lacks_first[row] and lacks_last[row]:
            return "no residue at either end"
        return f"no residue in the {'first' if lacks_first[row] else 'last'} column"

    return context.removing_rows(lacks_first | lacks_last, reason)


def gappy_rows(context: FilterContext, percent: float) -> Verdict:
    alignment = context.alignment
    gaps = 100.0 * alignment.sequences.count(alignment.is_gap) / alignment.n_columns
    return context.removing_rows(gaps >= percent, lambda row: f"{gaps[row]:.1f}% gaps")


def outliers(context: FilterContext, percent: float) -> Verdict:
    """Rows with no other as much as `percent` identical. Removing one such row cannot make another one."""
    n_rows = context.alignment.n_rows
    best = best_identities(context, percent)
    return context.removing_rows(
        (best < percent) & (n_rows > 1), lambda row: f"at most {best[row]:.1f}% identical to any other"
    )


def low_scores(context: FilterContext, score: float) -> Verdict:
    given = context.scores
    if given is None:
        given = row_scores(context.hmm or profile_for(context.alignment), context.alignment, context.progress)
    scores = np.nan_to_num(given)
    is_missing = np.isnan(given)
    return context.removing_rows(
        scores < score, lambda row: "no score" if is_missing[row] else f"score {scores[row]:g}"
    )


def broken_pairs(context: FilterContext, most: float) -> Verdict:
    counts = broken_counts(context.alignment, context.progress)
    return context.removing_rows(counts > most, lambda row: counted(int(counts[row]), "broken pair"))


def beyond(context: FilterContext, count: float) -> Verdict:
    """Keep `count` rows that are far apart: the protected or the longest, then always the least like those."""
    packed = PackedRows.of(context.alignment, context.penalise_gaps, context.progress)
    n_rows = context.alignment.n_rows
    names = list(context.alignment.names)
    is_kept = np.zeros(n_rows, np.bool_)
    best_identity = np.zeros(n_rows)
    nearest = np.zeros(n_rows, np.int64)
    first_rows = np.flatnonzero(context.is_protected).tolist() or [int(packed.lengths.argmax())]
    n_kept = min(max(int(count), len(first_rows)), n_rows)
    for number in range(n_kept):
        context.progress(number / n_kept)
        row = first_rows[number] if number < len(first_rows) else int(np.where(is_kept, np.inf, best_identity).argmin())
        n_matches, n_compared = packed.matches(row)
        # Over a row's own length, so that a fragment is as like a kept row as its residues are, unless gaps count.
        lengths = n_compared if context.penalise_gaps else packed.lengths
        found = np.where(packed.lengths > 0, 100.0 * n_matches / np.maximum(lengths, 1), 100)
        is_kept[row] = True
        nearest[found > best_identity] = row
        best_identity = np.maximum(best_identity, found)
    return context.removing_rows(
        ~is_kept, lambda row: f"{best_identity[row]:.0f}% like {names[nearest[row]]}, which stays"
    )


def gappy_columns(context: FilterContext, percent: float) -> Verdict:
    alignment = context.alignment
    counts = np.sum([alignment.is_gap[cells].sum(axis=0) for _, cells in alignment.sequences.chunks()], axis=0)
    gaps = 100.0 * counts / alignment.n_rows
    return context.removing_columns(np.flatnonzero(gaps >= percent), lambda column: f"{gaps[column]:.1f}% gaps")


def conserved_between(context: FilterContext, low: float, high: float) -> Verdict:
    alignment = context.alignment
    values = column_conservation(ColumnCounts.of(alignment.sequences), alignment.alphabet, context.ignore_gaps)
    chosen = np.flatnonzero((low < values) & (values <= high))
    return context.removing_columns(chosen, lambda column: f"conservation {values[column]:.2f}")


def empty_columns(context: FilterContext) -> Verdict:
    chosen = columns.empty_columns(context.alignment, context.progress)
    return context.removing_columns(chosen, lambda column: "only gaps")


def has_structure(alignment: Alignment) -> Mask:
    """Rows with a DR line to the PDB, a PIR structure header, or an SS track of their own."""
    tracks = alignment.residue_tracks
    annotated = {
        owner
        for owner, tag in zip(tracks.owners.tolist(), tracks.labels, strict=True)
        if tag == "SS" or tag.endswith("_SS")
    }

    def is_known(row: int, item: int) -> bool:
        header = alignment.pir_header(row)
        notes = alignment.notes_of(item)
        is_cited = any(note.tag == "DR" and _STRUCTURE_REFERENCE.match(note.text) for note in notes)
        return item in annotated or is_cited or bool(header and header.is_structure)

    return np.array([is_known(row, item) for row, item in enumerate(alignment.sequences.ids.tolist())], np.bool_)
