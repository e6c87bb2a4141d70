"""PIR structure entries against their atom files."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.structures.coordinates import Residue, Role
from alnwright.analysis.structures.indels import indels_of, secondary_tracks
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.segments import agrees
from alnwright.analysis.structures.templates import (
    correct_range,
    drop_unobserved,
    insert_symbols,
    spelled,
    write_symbols,
)
from alnwright.analysis.structures.tracks import in_columns, measure, tags_for
from alnwright.analysis.structures.unplaced import Unplaced, unplaced_runs
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import counted, some
from alnwright.checks.context import CheckContext
from alnwright.model.edit.primitives import Steps
from alnwright.model.modeller_letters import LIGAND
from alnwright.model.pir_header import ATOM_FILE, LAST_CHAIN, LAST_RESIDUE
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import CHAIN_BREAK, Indices


def place_of(columns: range) -> str:
    return f"column {columns.start + 1}" if len(columns) == 1 else f"columns {columns.start + 1}-{columns.stop}"


def atom_files(context: CheckContext) -> Iterator[Problem]:
    for row, header, item in context.pir_entries:
        name, code = context.alignment.names[row], header.fields[ATOM_FILE]
        if not header.is_structure or not code:
            continue
        try:
            if context.atom_files.template(context.alignment, row) is None:
                cause = (
                    f"{name} is not checked: no atom file {code} is found. Put it beside the alignment, or name its"
                    " folder: with --atom-dir for a command, in Templates > PDB Folders for the window"
                )
                yield context.warning(cause, item)
        except FormatError as error:
            place = error.path if error.line is None else f"{error.path}:{error.line}"
            yield context.error(f"{name}: the atom file cannot be used: {place}: {error.cause}", item)
        except EditError as error:
            yield context.error(f"{name}: {error}", item)


def _templates(context: CheckContext) -> Iterator["_Template"]:
    """Those whose atom file can be used."""
    for row, _, item in context.pir_entries:
        with suppress(FormatError, EditError):
            if match := context.atom_files.template(context.alignment, row):
                yield _Template(context, row, item, match)


def ranges(context: CheckContext) -> Iterator[Problem]:
    for template in _templates(context):
        yield from template.range_problems()


def residues(context: CheckContext) -> Iterator[Problem]:
    for template in _templates(context):
        yield from template.differences


def breaks(context: CheckContext) -> Iterator[Problem]:
    for template in _templates(context):
        yield from template.break_problems()


def modified(context: CheckContext) -> Iterator[Problem]:
    for template in _templates(context):
        yield from template.modified_residues()


def broken_elements(context: CheckContext) -> Iterator[Problem]:
    alignment, names = context.alignment, context.alignment.names
    secondary = secondary_tracks(alignment)
    for item, match in context.shown_structures.items():
        row = alignment.sequences.index_of(item)
        if row is not None and row not in secondary and tags_for(match, ["SS"]):
            secondary[row] = in_columns(alignment, row, measure(match, "SS"))
    for target, template, columns, kind, element, _ in indels_of(alignment, secondary):
        if element:
            cause = f"the {kind} of {names[target]} in {place_of(columns)} is inside a {element} of {names[template]}"
            yield context.warning(cause, alignment.row_id(target), columns.start)


@dataclass(frozen=True)
class _Template:
    context: CheckContext
    row: int
    header_item: int
    match: Match

    @cached_property
    def _columns(self) -> Indices:
        return self.context.alignment.residue_columns(self.row)

    def _report(self, cause: str, column: int | None, fix: Fix | None, is_error: bool = True) -> Problem:
        """Without a column, at the header."""
        alignment, report = self.context.alignment, self.context.error if is_error else self.context.warning
        item = self.header_item if column is None else alignment.row_id(self.row)
        return report(f"{alignment.names[self.row]}: {cause}", item, column, fix)

    def _writing(self, title: str, column: int, text: str) -> Fix:
        return Fix(title, partial(write_symbols, self.context.alignment, self.row, column, text))

    def _inserting(self, title: str, column: int, text: str) -> Fix:
        return Fix(title, partial(insert_symbols, self.context.alignment, self.row, column, text))

    @cached_property
    def differences(self) -> list[Problem]:
        match = self.match
        problems = sorted(self._differences(), key=lambda problem: problem.column or 0) if match.found else []
        placed = ((letter, match.residue(offset)) for offset, letter in enumerate(match.letters if problems else ""))
        n_agreeing = sum(residue is not None and agrees(letter, residue) for letter, residue in placed)
        # With so little to go by, the pairing is a guess, and a Fix could write over what is right.
        is_guess = not match.has_right_range and 2 * n_agreeing < len(match.letters)
        return [replace(problem, fix=None) for problem in problems] if is_guess else problems

    def modified_residues(self) -> Iterator[Problem]:
        modified = [
            str(residue)
            for offset, letter in enumerate(self.match.letters)
            if (residue := self.match.residue(offset))
            and residue.role is Role.MODIFIED
            and letter not in LIGAND + residue.own_letters
        ]
        if modified:
            yield self._report(f"MODELLER may want '.' for the modified {some(modified)}", None, None, is_error=False)

    def range_problems(self) -> Iterator[Problem]:
        match, (stated, fault, _), name = self.match, self.match.stated, self.match.coordinates.name
        span = f"{match.found[0].label} to {match.found[-1].label}" if match.found else ""
        fix = (
            Fix(f"Set the range to {span}", partial(correct_range, self.context.alignment, self.row, match))
            if span
            else None
        )
        if fault and (unread := self._unread_end()):
            fault = f"{unread} as a ligand or water, which the row lacks"
        advice = f"; the row is {span}" if span else "; the row is like no chain of it" * bool(match.letters)
        if not stated:
            yield self._report(f"{name} has {fault}, so MODELLER reads nothing{advice}", None, fix)
        elif match.is_exact or not match.letters:
            if fault:
                yield self._report(
                    f"{name} has {fault}, so MODELLER reads on to {stated[-1]}", None, fix, is_error=False
                )
        elif not match.has_right_range:
            first = "" if self.differences else self._first_difference()
            lack = f"{name} has {fault}, so " * bool(fault)
            size = counted(len(stated), "residue")
            cause = f"{lack}the header stands for {stated[0].label} to {stated[-1].label}, {size}"
            yield self._report(f"{cause}{first}{advice}", None, fix)

    def _unread_end(self) -> Residue | None:
        """The header's last residue, if the file has it and it is no part of a chain."""
        header = self.context.alignment.pir_header(self.row)
        if header is None or not self.match.stated.residues:
            return None
        end = tuple(header.fields[LAST_RESIDUE : LAST_CHAIN + 1])
        return next(
            (
                each
                for each in self.match.coordinates.residues
                if (each.number, each.chain) == end and not each.is_polymer
            ),
            None,
        )

    def _first_difference(self) -> str:
        letters, stated = self.match.letters, self.match.stated.residues
        offset = next((at for at, pair in enumerate(zip(letters, stated, strict=False)) if not agrees(*pair)), None)
        if offset is not None:
            return f", and column {self._columns[offset] + 1} has {letters[offset]} for {stated[offset]}"
        if len(letters) > len(stated):
            return f", which end before the {letters[len(stated)]} in column {self._columns[len(stated)] + 1}"
        return f", and the row ends in column {self._columns[-1] + 1}, before {stated[len(letters)]}"

    def _unplaced(self, run: Unplaced) -> Problem:
        match, columns, name = self.match, self._columns.tolist(), self.match.coordinates.name
        first, stop = run.offsets.start, run.offsets.stop
        text = match.letters[first:stop]
        what = f"{text[:20]}{'…' * (len(text) > 20)} in {place_of(range(columns[first], columns[stop - 1] + 1))}"
        if run.elsewhere:
            cause = (
                f"{what} is out of place: MODELLER reads in the order of {name}, which has {run.elsewhere} elsewhere"
            )
            return self._report(cause, columns[first], None)
        placed = np.flatnonzero(match.places != UNPLACED)
        before = [match.residue(offset) for offset in placed[placed < first][-1:]]
        after = [match.residue(offset) for offset in placed[placed >= stop][:1]]
        if before and after:
            where = f"between {before[0]} and {after[0]}"
        else:
            where = f"after {before[0]}" if before else f"before {after[0]}"
        dropping = partial(drop_unobserved, self.context.alignment, self.row, match)
        fix = Fix("Turn unobserved residues into gaps", dropping)
        return self._report(f"{name} has no coordinates for {what}, {where}", columns[first], fix)

    def _differences(self) -> Iterator[Problem]:
        match, columns, name = self.match, self._columns.tolist(), self.match.coordinates.name
        yield from map(self._unplaced, unplaced_runs(self.context.alignment, self.row, match))
        previous = previous_column = UNPLACED
        for offset, (letter, column, at) in enumerate(zip(match.letters, columns, match.places.tolist(), strict=True)):
            if at == UNPLACED:
                continue
            if skipped := match.found[previous + 1 : at]:
                # What ends a chain goes before its '/'.
                ends_chain = previous != UNPLACED and skipped[0].chain_number == match.found[previous].chain_number
                place = (
                    previous_column + 1
                    if ends_chain and skipped[0].chain_number != match.found[at].chain_number
                    else column
                )
                fix = self._inserting("Put the structure's residues in", place, spelled(skipped))
                yield self._report(
                    f"before column {column + 1} the row lacks {some(map(str, skipped))} of {name}", column, fix
                )
            if not agrees(letter, residue := match.found[at]):
                fix = self._respelling(offset, residue)
                yield self._report(
                    f"column {column + 1} has {letter} where {name} has {residue} ({residue.letter})", column, fix
                )
            previous, previous_column = at, column

    @cached_property
    def _has_wrong_ligand(self) -> bool:
        pairs = ((letter, self.match.residue(offset)) for offset, letter in enumerate(self.match.letters))
        return any(each and not each.is_polymer and not agrees(letter, each) for letter, each in pairs)

    def _respelling(self, offset: int, residue: Residue) -> Fix:
        """A '.' before a misplaced letter is the ligand that it has changed places with, and is put right with it."""
        first = len(self.match.letters[:offset].rstrip(LIGAND)) if self._has_wrong_ligand else offset
        residues = {at: self.match.residue(at) for at in range(first, offset)}
        letters = {at: each.letter for at, each in residues.items() if each and each.role is Role.STANDARD}
        letters[offset] = residue.letter if residue.is_polymer else (residue.own_letters + residue.letter)[0]

        def steps() -> Steps:
            for at, letter in letters.items():
                yield from write_symbols(self.context.alignment, self.row, int(self._columns[at]), letter)

        return Fix(f"Write {letters[offset]}, as in the structure", steps)

    def break_problems(self) -> Iterator[Problem]:
        """A '/' is needed between chains, and allowed wherever residues are not bonded."""
        match, columns = self.match, self._columns
        breaks = np.flatnonzero(self.context.alignment.sequences.cells[self.row] == ord(CHAIN_BREAK))
        n_before = np.searchsorted(breaks, columns).tolist()
        for left, right in pairwise(np.flatnonzero(match.places != UNPLACED).tolist()):
            before, after = match.found[match.places[left]], match.found[match.places[right]]
            if n_before[right] > n_before[left] and after.is_bonded:
                column = int(breaks[n_before[left]])
                cause = f"there is a chain break in column {column + 1}, but {before} and {after} are bonded"
                yield self._report(cause, column, self._writing("Turn the '/' into a gap", column, "-"))
            elif (
                n_before[right] == n_before[left]
                and before.chain_number != after.chain_number
                and after.role is not Role.WATER
            ):
                column = int(columns[right])
                cause = f"a chain break '/' is missing before column {column + 1}, between {before} and {after}"
                yield self._report(cause, column, self._inserting("Add the '/'", column, CHAIN_BREAK), after.is_polymer)
