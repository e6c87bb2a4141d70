"""What a profile HMM and a covariance model have in common, and what both take from an alignment."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from alnwright.analysis.profiles.paths import Entry, Path
from alnwright.analysis.profiles.searching import Domain
from alnwright.base.errors import EditError
from alnwright.base.numbers import numbers
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import NUCLEOTIDE_LETTERS, Alphabet
from alnwright.model.annotation.databases import RFAM
from alnwright.model.consensus_structure import helical_pairs
from alnwright.model.symbols import IS_LETTER, TO_UPPER, Cells, Floats, Indices, as_cells, table_of

THRESHOLD_TAGS = ("GA", "TC", "NC")


@dataclass(frozen=True, eq=False, kw_only=True)
class Profile(ABC):
    columns: Indices | None = None
    """For a profile built from the alignment as it is now, the column of each match state."""
    remark: str = ""
    """Which model this is and why, where the user could expect another."""

    suffix: ClassVar[str]
    is_local: ClassVar[bool] = False
    """Whether it may leave the ends of a sequence unaligned, though the model goes on there."""

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def n_states(self) -> int:
        """The number of match states, or of consensus columns."""

    @property
    @abstractmethod
    def is_nucleic(self) -> bool: ...

    @property
    @abstractmethod
    def thresholds(self) -> dict[str, float]:
        """For whole sequences."""

    @abstractmethod
    def text(self) -> bytes: ...

    @abstractmethod
    def suited_to(self, alignment: Alignment, progress: Progress = no_progress) -> "Profile":
        """One from a file, with what the alignment has to say of it. A family's model leaves its thresholds to DESC."""

    @abstractmethod
    def paths(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> list[Path]: ...

    @abstractmethod
    def scores(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> Floats:
        """In bits. NaN for a sequence in which nothing is found."""

    @abstractmethod
    def domains(self, entries: Sequence[Entry], progress: Progress = no_progress) -> list[Domain]:
        """The stretches that reach GA, or else are significant, the best first."""

    @property
    def search_remark(self) -> str:
        """For a search, in place of `remark`."""
        return self.remark

    def check_suits(self, alphabet: Alphabet) -> None:
        if self.is_nucleic != alphabet.is_nucleic:
            raise EditError(f"The profile {self.name} is not one for {alphabet}.")


def symbols_of(alignment: Alignment, row: int) -> Cells:
    """The row without its gaps, to be read only."""
    gaps = np.flatnonzero(alignment.is_gap).astype(np.uint8).tobytes()
    return as_cells(alignment.sequences.cells[row].tobytes().translate(None, gaps))


def row_scores(profile: Profile, alignment: Alignment, progress: Progress = no_progress) -> Floats:
    profile.check_suits(alignment.alphabet)
    return profile.scores([symbols_of(alignment, row) for row in range(alignment.n_rows)], progress)


@cache
def _plain_table(is_nucleic: bool) -> Cells:
    is_known = table_of(NUCLEOTIDE_LETTERS) if is_nucleic else IS_LETTER
    return np.where(is_known[TO_UPPER], TO_UPPER, np.uint8(ord("N" if is_nucleic else "X")))


def plain_letters(cells: Cells, is_nucleic: bool) -> str:
    """Easel takes only the symbols of its own alphabets."""
    return cells.tobytes().translate(_plain_table(is_nucleic).tobytes()).decode()


def plain_rows(alignment: Alignment) -> dict[str, str]:
    """Those with residues, named by number, with '-' for all that is no letter."""
    table = np.where(IS_LETTER, _plain_table(alignment.alphabet.is_nucleic), np.uint8(ord("-"))).tobytes()
    rows = {}
    for row, cells in enumerate(alignment.sequences.cells):
        text = cells.tobytes().translate(table).decode()
        if text.strip("-"):
            rows[str(row)] = text
    if not rows:
        raise EditError("The alignment has no residues to build a profile from.")
    return rows


def family_thresholds(alignment: Alignment) -> dict[str, list[float]]:
    return {tag: values for tag in THRESHOLD_TAGS if (values := numbers(alignment.family_text(tag) or ""))}


def is_rfam_family(alignment: Alignment) -> bool:
    """By its folder, its accession or its build command; such a family may have no base pair."""
    if not alignment.alphabet.is_nucleic:
        return False
    is_named_so = (alignment.family_text("AC") or "").startswith(RFAM.prefix)
    return alignment.database is RFAM or is_named_so or "cmbuild" in (alignment.family_text("BM") or "")


def is_structural_rna(alignment: Alignment) -> bool:
    """Whether a covariance model is the one to use."""
    return is_rfam_family(alignment) or len(helical_pairs(alignment)) > 0


def is_covariance_family(alignment: Alignment) -> bool:
    """Whether its thresholds are on the scale of a covariance model."""
    return is_structural_rna(alignment) and "hmmbuild" not in (alignment.family_text("BM") or "")
