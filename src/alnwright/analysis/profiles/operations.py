"""Realigning and adding rows, in either layout: as a seed, or as hmmalign. The slow part is done by these calls."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from alnwright.analysis.aligning.rna import minding_structure
from alnwright.analysis.profiles.paths import Entry
from alnwright.analysis.profiles.placements import RowPlacement, place_new_rows
from alnwright.analysis.profiles.profile import Profile, is_structural_rna
from alnwright.analysis.profiles.realigning import add_aligned, realign
from alnwright.analysis.profiles.rna_seeds import fit_new_rna_rows, fit_rna_rows
from alnwright.analysis.profiles.searching import Domain, new_domains, new_seed_domains
from alnwright.analysis.profiles.seeds import RAGGED_END, fit_new_rows, fit_rows, lay_out_seed
from alnwright.analysis.search import reverse_complement
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import NUCLEOTIDE_LETTERS
from alnwright.model.edit.moves import Proposal
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.spelling import Spelling
from alnwright.model.symbols import TO_UPPER, Indices, codes, table_of, translation

_IS_NUCLEOTIDE = table_of(NUCLEOTIDE_LETTERS + "XI")


def realignment(
    alignment: Alignment,
    placement: RowPlacement,
    as_seed: bool,
    progress: Progress = no_progress,
    is_previewed: bool = True,
) -> Proposal:
    """Only a preview needs to know which residues move."""
    moved: dict[int, Indices] = {}
    if as_seed:
        fit = (fit_rna_rows if is_structural_rna(alignment) else fit_rows)(alignment, placement, progress)
        steps = lay_out_seed(alignment, fit)
        if is_previewed:
            moved = fit.moves.moved(alignment)
    else:
        steps = realign(alignment, placement)
        if is_previewed:
            moved = dict(zip(placement.rows.tolist(), placement.moved(alignment), strict=True))
    if as_seed and is_structural_rna(alignment) and len(placement.rows) == alignment.n_rows:
        steps = _counting_columns(alignment, steps)
    return Proposal(_reported(alignment, steps, placement.remark), moved)


def _counting_columns(alignment: Alignment, steps: Steps) -> Steps:
    def counts() -> dict[str, int]:
        consensus = alignment.marked_columns("RF")
        return {"Columns": alignment.n_columns, "Consensus columns": 0 if consensus is None else int(consensus.sum())}

    before = counts()
    yield from steps
    for what, count in counts().items():
        if count != before[what]:
            yield f"{what}: {before[what]:,} before, {count:,} after."


def found_entries(alignment: Alignment, domains: Sequence[Domain], as_seed: bool) -> list[Entry]:
    """The domains that the alignment lacks."""
    if as_seed:
        return new_seed_domains(domains, alignment.names, 0 if is_structural_rna(alignment) else RAGGED_END)
    return new_domains(domains, alignment.names)


def addition(
    profile: Profile, alignment: Alignment, entries: Sequence[Entry], as_seed: bool, progress: Progress = no_progress
) -> Proposal:
    _refuse_proteins(alignment, entries)
    entries = _with_own_t_or_u(alignment, entries)
    placement = place_new_rows(profile, alignment, entries, progress)
    if as_seed and entries:
        fit_new = fit_new_rna_rows if is_structural_rna(alignment) else fit_new_rows
        fit = fit_new(alignment, entries, placement, progress)
        entries = fit.entries
        steps = lay_out_seed(alignment, fit)
    else:
        steps = add_aligned(alignment, entries, placement)
    marked = {row: np.arange(len(entry.symbols)) for row, entry in enumerate(entries, alignment.n_rows)}
    doubts = _doubts(profile, alignment, entries, progress)
    return Proposal(chain(doubts, _reported(alignment, steps, placement.remark)), marked)


def _refuse_proteins(alignment: Alignment, entries: Sequence[Entry]) -> None:
    if not alignment.alphabet.is_nucleic:
        return
    for entry in entries:
        foreign = entry.symbols[~_IS_NUCLEOTIDE[TO_UPPER[entry.symbols]]]
        if len(foreign):
            raise EditError(f"{entry.name} is not a nucleic acid: it has {chr(foreign[0])!r}.")


def _doubts(model: Profile, alignment: Alignment, entries: Sequence[Entry], progress: Progress) -> list[str]:
    """A profile aligns anything, and one that is built with a wrong row in it then scores that row well."""
    least = model.thresholds.get("GA", 0)
    scores = model.scores([entry.symbols for entry in entries], progress).tolist()
    low = [(entry, score) for entry, score in zip(entries, scores, strict=True) if not score >= least]
    if not low:
        return []
    turned_scores = np.full(len(low), np.nan)
    if alignment.alphabet.is_nucleic:
        texts = (reverse_complement(entry.symbols.tobytes().decode(), alignment.alphabet) for entry, _ in low)
        turned_scores = model.scores(list(map(codes, texts)), progress)
    named = []
    for (entry, score), other in zip(low, turned_scores.tolist(), strict=True):
        hint = f"; its reverse complement has {other:.1f}" if other >= least else ""
        named.append(f"{entry.name} ({'no hit' if np.isnan(score) else f'{score:.1f} bits'}{hint})")
    return [f"{f'Below GA {least:g}' if least else 'Unlike the family'}: {some(named)}."]


def _with_own_t_or_u(alignment: Alignment, entries: Sequence[Entry]) -> Sequence[Entry]:
    if not alignment.alphabet.is_nucleic:
        return entries
    has_t = TO_UPPER[Spelling.of(alignment).letters[ord("U")]] == ord("T")
    table = translation("Uu", "Tt") if has_t else translation("Tt", "Uu")
    return [entry._replace(symbols=table[entry.symbols]) for entry in entries]


def _reported(alignment: Alignment, steps: Steps, remark: str) -> Steps:
    return chain(minding_structure(alignment, steps), [remark] if remark else [])
