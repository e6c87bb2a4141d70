"""Belvu's filters and a few more. Each says what it would remove and why; none changes the alignment."""

import re

import numpy as np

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
from alnwright.model.symbols import Indices, Mask

_STRUCTURE_REFERENCE = re.compile(r"PDBe?\s*;", re.IGNORECASE)


def _ends(alignment: Alignment) -> tuple[Indices, Indices]:
    """The first and the last column in which each row has anything but a gap."""
    firsts, lasts = [], []
    for _, cells in alignment.sequences.chunks():
        is_present = ~alignment.is_gap[cells]
        firsts.append(is_present.argmax(axis=1))
        lasts.append(alignment.n_columns - 1 - is_present[:, ::-1].argmax(axis=1))
    return np.concatenate(firsts, dtype=np.int32), np.concatenate(lasts, dtype=np.int32)


def redundant(context: FilterContext, percent: float) -> Verdict:
    """From the top, each remaining row removes those over `percent` identical whose span lies within its own."""
    alignment = context.alignment
    is_protected = context.is_protected
    n_rows = alignment.n_rows
    names = list(alignment.names)
    packed = PackedRows.of(alignment, context.penalise_gaps)
    firsts, lasts = _ends(alignment)
    remover = np.full(n_rows, -1)
    identities = np.zeros(n_rows)
    may_go = ~is_protected
    has_had_turn = np.zeros(n_rows, np.bool_)
    order = range(n_rows) if context.order is None else context.order.tolist()
    for turn, row in enumerate(order):
        if remover[row] >= 0:
            continue
        context.progress(1 - (1 - turn / n_rows) ** 2)
        is_inside = may_go & (firsts >= firsts[row]) & (lasts <= lasts[row])
        # A row above with the same span has had its turn, and would have removed this one if they were alike.
        if not is_protected[row]:
            is_inside &= ~has_had_turn | (firsts > firsts[row]) | (lasts < lasts[row])
        has_had_turn[row] = True
        is_inside[row] = False
        candidates = np.flatnonzero(is_inside)
        candidates = candidates[packed.may_exceed(row, candidates, percent)]
        if len(candidates):
            found = packed.identities(row, candidates)
            removed = candidates[found > percent]
            remover[removed] = row
            identities[removed] = found[found > percent]
            may_go[removed] = False
    return context.removing_rows(remover >= 0, lambda row: f"{identities[row]:.1f}% identical to {names[remover[row]]}")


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
    packed = PackedRows.of(context.alignment, context.penalise_gaps)
    n_rows = context.alignment.n_rows
    best = np.zeros(n_rows)
    for row in range(n_rows):
        context.progress(row / n_rows)
        if best[row] < percent:
            found = packed.identities(row)
            found[row] = 0
            best = np.maximum(best, found)
            best[row] = found.max()
    return context.removing_rows(
        (best < percent) & (n_rows > 1), lambda row: f"at most {best[row]:.1f}% identical to any other"
    )


def low_scores(context: FilterContext, score: float) -> Verdict:
    given = context.scores
    if given is None:
        given = row_scores(context.hmm or profile_for(context.alignment), context.alignment, context.progress)
    scores = np.nan_to_num(given)
    return context.removing_rows(scores < score, lambda row: f"score {scores[row]:g}")


def broken_pairs(context: FilterContext, most: float) -> Verdict:
    counts = broken_counts(context.alignment, context.progress)
    return context.removing_rows(counts > most, lambda row: counted(int(counts[row]), "broken pair"))


def beyond(context: FilterContext, count: float) -> Verdict:
    """Keep `count` rows that are far apart: the protected or the longest, then always the least like those."""
    packed = PackedRows.of(context.alignment, context.penalise_gaps)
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
