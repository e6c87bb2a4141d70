"""Finds the structure of a row. Nothing is downloaded, and the code that reads and matches one is loaded once found."""

import os
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

from alnwright.base.errors import EditError, FormatError
from alnwright.io.fingerprint import Stamp, stamp_of
from alnwright.model.alignment import Alignment
from alnwright.model.pir_header import ATOM_FILE, PirHeader

if TYPE_CHECKING:
    from alnwright.analysis.structures.coordinates import Coordinates
    from alnwright.analysis.structures.matching import Match

_AFFIXES = list(product(("", "pdb"), ("", ".atm", ".pdb", ".ent", ".cif"), ("", ".gz", ".bz2", ".xz")))
_REFERENCE = re.compile(
    r"PDBe?\s*;\s*(\w+)\s*(\w*)\s*;\s*(?:(-?[0-9]+[A-Za-z]?)\s*-\s*(-?[0-9]+[A-Za-z]?))?", re.IGNORECASE
)


@lru_cache(maxsize=32)
def _read_once(path: str, stamp: Stamp | None) -> "Coordinates":
    from alnwright.analysis.structures.coordinates import read_coordinates

    return read_coordinates(path)


def _match(coordinates: "Coordinates", header: PirHeader, letters: str) -> "Match":
    from alnwright.analysis.structures.matching import match_row

    return match_row(coordinates, header, letters)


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
        return _list_once(folder, changed, now if (now := time.time_ns()) - changed < 10**8 else 0)
    except (OSError, ValueError):
        return {}


def row_letters(alignment: Alignment, row: int) -> str:
    return bytes(alignment.sequences.cells[row, alignment.residue_columns(row)]).decode("latin-1")


@dataclass
class AtomFiles:
    beside: str
    """The alignment's own folder, which is searched first."""
    given: Sequence[str] = ()
    """Folders from the command line."""
    preferred: Sequence[str] = ()
    """Folders from the settings."""

    def find(self, code: str) -> Path | None:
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
        coordinates = self.coordinates(header.fields[ATOM_FILE]) if header and header.is_structure else None
        return _match(coordinates, header, row_letters(alignment, row)) if header and coordinates else None

    def cited(self, alignment: Alignment, row: int) -> "Match | None":
        """By the first of the row's DR PDB lines whose file is found, and is like the row."""
        notes = (note for note in alignment.notes_of(alignment.row_id(row)) if note.tag == "DR")
        for code, chain, first, last in (cited.groups("") for note in notes if (cited := _REFERENCE.match(note.text))):
            if coordinates := self.coordinates(code):
                header = PirHeader("P1", f"structure:{code}:{first}:{chain or '.'}:{last}:{chain or '.'}")
                letters = row_letters(alignment, row)
                match = _match(
                    coordinates, header, letters.lower() if alignment.alphabet.is_nucleic else letters.upper()
                )
                if match.found:
                    return match
        return None

    def match(self, alignment: Alignment, row: int) -> "Match | None":
        """Either of those, or None whatever the reason; the checks are what reports it."""
        try:
            return self.template(alignment, row) or self.cited(alignment, row)
        except (FormatError, EditError, OSError):
            return None

    def trimmed_header(self, alignment: Alignment, row: int, leading: int, trailing: int) -> PirHeader | None:
        header, match = alignment.pir_header(row), self.match(alignment, row)
        if header and header.is_structure and match and match.is_exact:
            from alnwright.analysis.structures.segments import with_range

            return with_range(header, match.found[leading : len(match.found) - trailing])
        return None
