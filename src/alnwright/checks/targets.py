"""What MODELLER finds when it lays a target on its templates."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from alnwright.analysis.structures import backbone
from alnwright.analysis.structures.backbone import FARTHEST_EQUIVALENTS, Backbone, backbone_of
from alnwright.base.wording import some
from alnwright.checks.cells import first_of, with_gaps_at
from alnwright.checks.context import CheckContext
from alnwright.checks.templates import place_of
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Edit, changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.modeller_letters import AMINO_ACIDS, LIGAND, LIGANDS, MEANINGS, WATER
from alnwright.model.pir_entries import target_rows, template_rows
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import CHAIN_BREAK, IS_LOWER, TO_UPPER, Mask, runs_of, table_of

_IS_AMINO_ACID = table_of(AMINO_ACIDS)
_IS_KNOWN = table_of("".join(MEANINGS))


def _backbones(context: CheckContext) -> dict[int, Backbone]:
    matches = {row: context.atom_files.match(context.alignment, row) for row in template_rows(context.alignment)}
    return {row: backbone_of(match) for row, match in matches.items() if match and match.letters}


def far_apart(context: CheckContext) -> Iterator[Problem]:
    alignment, names = context.alignment, context.alignment.names
    backbones = _backbones(context)
    for target in target_rows(alignment) if backbones else ():
        for template, own in backbones.items():
            for (left, right), (first, last), distance in backbone.far_apart(alignment, target, template, own):
                cause = (
                    f"{distance:.1f} Å lie between {own.residues[first]} and {own.residues[last]} of {names[template]},"
                    f" but {names[target]} has neighbours there, in columns {left + 1} and {right + 1}"
                )
                yield context.warning(cause, alignment.row_id(target), left)


def disagreeing_templates(context: CheckContext) -> Iterator[Problem]:
    alignment, names = context.alignment, context.alignment.names
    if alignment.is_unaligned:
        return
    points = {row: own.by_column(alignment, row) for row, own in _backbones(context).items()}
    for first, second in combinations(points, 2):
        distances = backbone.distances_when_superposed(points[first], points[second])
        if runs := runs_of(distances > FARTHEST_EQUIVALENTS):
            cause = (
                f"{names[first]} and {names[second]}, superposed, stay over {FARTHEST_EQUIVALENTS} Å apart in"
                f" {some(place_of(range(*run)) for run in runs)}; at most {np.nanmax(distances):.1f} Å"
            )
            yield context.warning(cause, alignment.row_id(second), runs[0][0])


def symbols(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    if not alignment.dot_is_residue:
        return
    templates = alignment.sequences.cells[template_rows(alignment)]
    has_amino_acid = _IS_AMINO_ACID[templates].any(axis=0)
    has_other = (alignment.is_residue & ~_IS_AMINO_ACID)[templates].any(axis=0)
    # An entry of only '*' has residues that are not seen here.
    are_written_out = len(templates) > 0 and bool(templates.any(axis=1).all())
    for row in target_rows(alignment):
        cells = alignment.sequences.cells[row]
        chains = np.cumsum(cells == ord(CHAIN_BREAK))
        is_in_protein = np.isin(chains, chains[_IS_AMINO_ACID[cells]]) | has_amino_acid
        is_other = (alignment.is_residue & ~_IS_AMINO_ACID)[cells]
        is_odd = is_other & (is_in_protein | ~_IS_KNOWN[cells]) & ~(has_other & (_IS_KNOWN | IS_LOWER)[cells])
        is_dot = cells == ord(LIGAND)
        is_odd = np.where(is_dot, ~(has_amino_acid | has_other) & are_written_out, is_odd)
        for code in dict.fromkeys(cells[is_odd].tolist()):
            yield _odd_symbol(context, row, is_odd, code)


def _odd_symbol(context: CheckContext, row: int, is_odd: Mask, code: int) -> Problem:
    alignment = context.alignment
    cells, item = alignment.sequences.cells[row], alignment.row_id(row)
    column, words = first_of(cells, is_odd & (cells == code))
    has = f"{alignment.names[row]} has {words}"
    if chr(code) == LIGAND:
        to_gaps = partial(with_gaps_at, alignment, LineKind.SEQUENCES, row, is_odd & (cells == code))
        # Rows of unequal length may be waiting to be aligned.
        report = context.error if alignment.sequences.cells[:, -1].all() else context.warning
        cause = f"{has}: to MODELLER it is no gap but a copy of the residue opposite, and no template has one"
        return report(cause, item, column, Fix("Turn these dots into gaps", to_gaps))
    if not IS_LOWER[code] and chr(code) not in MEANINGS:
        return context.error(f"{has}, which is no residue that MODELLER knows", item, column)
    meaning = MEANINGS[chr(code)].title if chr(code) in MEANINGS else "no amino acid"
    # Small letters after a chain's last amino acid may well be the ligands that they stand for.
    at_ends = re.finditer(f"[A-Z]([{re.escape(''.join(LIGANDS) + WATER)}-]+)(?:/|$)", alignment.row(row))
    is_slip = is_odd.copy()
    for found in at_ends:
        is_slip[found.start(1) : found.end(1)] = False
    if not is_slip[column]:
        return context.warning(f"{has}, which to MODELLER is {meaning}, and no template has that there", item, column)
    capitals = Fix("Write such letters in upper case", partial(_in_capitals, alignment, row, is_slip))
    return context.warning(f"{has}, which to MODELLER is {meaning}", item, column, capitals if IS_LOWER[code] else None)


def _in_capitals(alignment: Alignment, row: int, chosen: Mask) -> Edit | None:
    cells = alignment.sequences.cells[row]
    capitals = np.where(chosen, TO_UPPER[cells], cells)
    return changed_cells(alignment, LineKind.SEQUENCES, np.array([row]), 0, capitals[np.newaxis])
