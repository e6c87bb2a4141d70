"""Which rows name a structure, and which of those files are at hand. No file is read."""

import re
from typing import NamedTuple

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment, Note
from alnwright.model.pir_header import ATOM_FILE, PIR_TAG, PirHeader

_CITED_CODE = re.compile(r"PDBe?\s*;\s*(\w+)", re.IGNORECASE)
_ROWS_PER_REPORT = 200


class Survey(NamedTuple):
    found: list[int]
    """The ids of the rows that have a file, in the rows' order."""
    missing: list[str]
    """The codes for which there is no file."""


def codes_named(notes: list[Note]) -> list[str]:
    """By one row's PIR header and DR PDB lines."""
    codes = []
    for note in notes:
        if note.tag == PIR_TAG and (header := PirHeader.parse(note.text)).is_structure:
            codes.append(header.fields[ATOM_FILE])
        elif note.tag == "DR" and (cited := _CITED_CODE.match(note.text)):
            codes.append(cited[1])
    return [code for code in codes if code]


def survey(alignment: Alignment, atom_files: AtomFiles, progress: Progress = no_progress) -> Survey:
    is_at_hand: dict[str, bool] = {}
    found = []
    for row, item in enumerate(alignment.sequences.ids.tolist()):
        if row % _ROWS_PER_REPORT == 0:
            progress(0)
        codes = codes_named(alignment.notes_of(item))
        for code in codes:
            if code not in is_at_hand:
                progress(0)
                is_at_hand[code] = atom_files.find(code) is not None
        if any(is_at_hand[code] for code in codes):
            found.append(item)
    return Survey(found, [code for code, is_there in is_at_hand.items() if not is_there])
