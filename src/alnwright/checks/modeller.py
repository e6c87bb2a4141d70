"""What MODELLER asks of a PIR file."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.base.numbers import numbers
from alnwright.base.wording import counted
from alnwright.checks.context import CheckContext
from alnwright.model import pir_header as field
from alnwright.model.edit.primitives import changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.pir_header import ACCEPTED_KINDS, FIELDS, KINDS, PirHeader
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import CHAIN_BREAK

_RESIDUE = r"|\.|@|-?[0-9]+[A-Za-z]?"
_FORMS = {
    field.FIRST_RESIDUE: (f"{_RESIDUE}|FIRST", "a residue number, FIRST or '.'"),
    field.LAST_RESIDUE: (rf"{_RESIDUE}|\+[0-9]+|LAST|END", "a residue number, +N, LAST, END or '.'"),
    field.FIRST_CHAIN: (r"[.@]|\w{0,4}", "a chain, '@' or '.'"),
    field.LAST_CHAIN: (r"[.@]|\w{0,4}", "a chain, '@' or '.'"),
}


def stated_lengths(context: CheckContext) -> Iterator[Problem]:
    for row, header, item in context.pir_entries:
        stated, count = header.stated_length, int(context.residue_counts[row])
        if header.is_structure and count and stated not in (None, count):
            match = context.atom_files.match(context.alignment, row)
            if match and (match.is_exact or context.check_profile == "modeller"):
                continue
            first, last = header.fields[field.FIRST_RESIDUE], header.fields[field.LAST_RESIDUE]
            cause = f"the header of {context.alignment.names[row]} spans {first} to {last}, which is {stated} residues"
            yield context.warning(
                f"{cause}, but the row has {count}; only the structure's numbering can settle it", item
            )


def headers(context: CheckContext) -> Iterator[Problem]:
    if not context.format.has_pir_headers:
        yield context.error(f"MODELLER needs PIR, and this file is {context.format.title}")
    for row, header, item in context.pir_entries:
        name = context.alignment.names[row]
        for cause in _header_faults(header, has_residues=bool(context.residue_counts[row])):
            yield context.error(f"{name}: {cause}", item)
        if not name:
            yield context.error("the entry has no code after '>P1;'", context.alignment.row_id(row))
        if (count := header.description.count(":") + 1) != len(FIELDS) and header.has_fields:
            # The manual allows a short header, but recent versions of MODELLER stop at one.
            yield context.warning(f"{name}: the header has {counted(count, 'field')}, not ten", item)


def _header_faults(header: PirHeader, has_residues: bool) -> Iterator[str]:
    fields = header.fields
    if header.type_code != "P1":
        yield f"MODELLER reads only entries of type P1, not {header.type_code!r}"
    if fields[field.KIND] not in ACCEPTED_KINDS:
        yield f"field 1 must be one of {', '.join(KINDS)}, not {fields[field.KIND][:40]!r}"
    if not header.has_fields:
        return
    if re.match(r"[^:]*:\s*[A-Za-z]:[\\/]", header.description):
        yield "the ':' after the drive's letter ends field 2; give the file's name alone, or a relative path"
        return
    if header.is_structure and not fields[field.ATOM_FILE]:
        yield "a structure needs its PDB code or atom file in field 2"
    if not header.is_structure and not has_residues:
        yield "only a structure can leave its sequence to the atom file"
    for index, (pattern, wanted) in _FORMS.items():
        if not re.fullmatch(pattern, fields[index]):
            yield f"field {index + 1} ({FIELDS[index].title.lower()}) must be {wanted}, not {fields[index]!r}"
    for index in (field.RESOLUTION, field.R_FACTOR):
        if fields[index] not in field.UNSPECIFIED and len(numbers(fields[index])) != 1:
            yield f"field {index + 1} ({FIELDS[index].title}) must be a number, not {fields[index][:40]!r}"


def chain_breaks(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for row, cells in enumerate(alignment.sequences.cells):
        is_break = cells == ord(CHAIN_BREAK)
        doubled = np.append(False, is_break[1:] & is_break[:-1])[: len(cells)]
        if doubled.any():
            column, mended = int(doubled.argmax()), np.where(doubled, np.uint8(ord("-")), cells)[np.newaxis]
            fix = Fix(
                "Turn the extra '/' into gaps",
                partial(changed_cells, alignment, LineKind.SEQUENCES, np.array([row]), 0, mended),
            )
            cause = f"{alignment.names[row]} has a doubled chain break in column {column + 1}; one '/' marks a break"
            yield context.error(cause, alignment.row_id(row), column, fix)
