"""Finds the structure of a row among the user's own files. Nothing is downloaded."""

import os
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from pathlib import Path

import numpy as np

from alnwright.analysis.structures.coordinates import Coordinates, read_coordinates
from alnwright.analysis.structures.matching import Match, match_row
from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress, no_progress, paced
from alnwright.io.fingerprint import Stamp, stamp_of
from alnwright.model.alignment import Alignment
from alnwright.model.edit.cuts import Numbering
from alnwright.model.line_matrix import WHOLE
from alnwright.model.pir_header import ATOM_FILE, PIR_TAG, PirHeader

_AFFIXES = list(product(("", "pdb"), ("", ".atm", ".pdb", ".ent", ".cif"), ("", ".gz", ".bz2", ".xz")))
_REFERENCE = re.compile(
    r"PDBe?\s*;\s*(\w+)\s*(\w*)\s*;\s*(?:(-?[0-9]+[A-Za-z]?)\s*-\s*(-?[0-9]+[A-Za-z]?))?", re.IGNORECASE
)
_SETTLING_NANOSECONDS = 10**8
MOST_SHOWN = 64
"""So many rows have their structures followed in the window, and so many files are kept in memory."""


@lru_cache(maxsize=MOST_SHOWN)
def _read_once(path: str, stamp: Stamp | None) -> "Coordinates":
    return read_coordinates(path)


@lru_cache(maxsize=64)
def _list_once(folder: Path, changed: int, asked: int) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    with os.scandir(folder) as entries:
        for name in sorted(entry.name for entry in entries if entry.is_file()):
            names.setdefault(name.lower(), []).append(name)
    return names


def _listing(folder: Path) -> dict[str, list[str]]:
    """The files by their names in lower case. The status line asks at every move of the mouse."""
    try:
        changed = folder.stat().st_mtime_ns
        # A folder's time is coarse, so a listing taken just after a change may already be out of date.
        now = time.time_ns()
        is_recent = now - changed < _SETTLING_NANOSECONDS
        return _list_once(folder, changed, now if is_recent else 0)
    except (OSError, ValueError):
        return {}


def row_letters(alignment: Alignment, row: int) -> str:
    return bytes(alignment.sequences.cells[row, alignment.residue_columns(row)]).decode("latin-1")


@dataclass
class AtomFiles:
    """Owns the list of folders in which coordinate files are sought."""

    beside: str
    """The alignment's own folder, which is searched first."""
    given: Sequence[str] = ()
    """Folders from the command line."""
    preferred: Sequence[str] = ()
    """Folders from the settings."""

    def find(self, code: str) -> Path | None:
        """A path that leads nowhere may be another machine's, and is tried again by its file name."""
        name = re.split(r"[/\\]", code)[-1]
        return self._find_as_written(code) or (self._find_as_written(name) if name != code else None)

    def _find_as_written(self, code: str) -> Path | None:
        """In any case, and also where the PDB's mirrors keep it: 1abc in a folder ab."""
        head, tail = Path(code).parent, Path(code).name
        names = [prefix + tail.lower() + "".join(endings) for prefix, *endings in _AFFIXES] if tail else []
        for folder in (Path(each, head) for each in (self.beside, *self.given, *self.preferred)):
            for place in (folder, folder / tail[1:3].lower()):
                listing = _listing(place)
                if found := next((listing[name] for name in names if name in listing), None):
                    return place / (tail if tail in found else found[0])
        return None

    def coordinates(self, code: str) -> "Coordinates | None":
        """Raises FormatError for a file that cannot be read."""
        path = self.find(code)
        return _read_once(str(path), stamp_of(str(path))) if path else None

    def template(self, alignment: Alignment, row: int) -> "Match | None":
        """For a PIR structure entry whose atom file is found."""
        header = alignment.pir_header(row)
        if not header or not header.is_structure:
            return None
        coordinates = self.coordinates(header.fields[ATOM_FILE])
        return match_row(coordinates, header, row_letters(alignment, row)) if coordinates else None

    def cited(self, alignment: Alignment, row: int) -> "Match | None":
        """By the first of the row's DR PDB lines whose file is found, and is like the row."""
        notes = alignment.notes_of(alignment.row_id(row))
        references = (_REFERENCE.match(note.text) for note in notes if note.tag == "DR")
        for reference in filter(None, references):
            code, chain, first, last = reference.groups("")
            if coordinates := self.coordinates(code):
                header = PirHeader("P1", f"structure:{code}:{first}:{chain or '.'}:{last}:{chain or '.'}")
                letters = row_letters(alignment, row)
                letters = letters.lower() if alignment.alphabet.is_nucleic else letters.upper()
                match = match_row(coordinates, header, letters)
                if match.found:
                    return match
        return None

    def match(self, alignment: Alignment, row: int) -> "Match | None":
        """Either of those, or None whatever the reason; the checks are what reports it."""
        try:
            return self.template(alignment, row) or self.cited(alignment, row)
        except (FormatError, EditError, OSError):
            return None

    def matches(self, alignment: Alignment, progress: Progress = no_progress) -> dict[int, Match]:
        """By id, for the first rows whose structure is found."""
        owners = [
            owner
            for owner, notes in paced(list(alignment.notes.items()), len(alignment.notes), progress)
            if any(note.tag == PIR_TAG or (note.tag == "DR" and _REFERENCE.match(note.text)) for note in notes)
        ]
        rows = alignment.sequences.indices_of(np.array([owner for owner in owners if owner != WHOLE], np.int64))
        found: dict[int, Match] = {}
        for row in np.unique(rows[rows >= 0]).tolist():
            progress(1)
            match = self.match(alignment, row)
            if match and match.found and match.letters:
                found[alignment.row_id(row)] = match
            if len(found) == MOST_SHOWN:
                break
        return found

    def numbering(self, alignment: Alignment, adds_ranges: bool = False) -> Numbering:
        """For cutting columns from the alignment as it is now."""
        of_templates = {}
        for row in alignment.rows_with_pir_headers():
            header = alignment.pir_header(row)
            if not header or not header.is_structure:
                continue
            match = self.match(alignment, row)
            if match and match.is_exact:
                of_templates[alignment.row_id(row)] = match.found
        return Numbering(adds_ranges, of_templates)
