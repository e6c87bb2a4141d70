"""How a file spells its rows, so that residues which move or are added look like the others."""

from dataclasses import dataclass, replace

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.edit.filling import sample_of
from alnwright.model.symbols import IS_LETTER, IS_LOWER, PAD, TO_LOWER, TO_UPPER, Cells, Indices, Mask, translation

_AS_GIVEN = translation("", "")


@dataclass(frozen=True, eq=False)
class Spelling:
    inserts: Mask | None
    """The columns of small letters, if case tells inserts from match columns."""
    has_dotted_inserts: bool
    letters: Cells
    """A (256,) table that gives new residues the file's case, if it has one, and its T or U."""

    @classmethod
    def of(cls, alignment: Alignment) -> "Spelling":
        sample = sample_of(alignment, slice(None))
        lower = np.asarray(IS_LOWER[sample].any(axis=0))
        upper = (IS_LETTER & ~IS_LOWER)[sample].any(axis=0)
        letters = _AS_GIVEN
        if lower.any() != upper.any():
            letters = TO_LOWER if lower.any() else TO_UPPER
        if alignment.alphabet.is_nucleic:
            n_t, n_u = (np.count_nonzero(TO_UPPER[sample] == ord(base)) for base in "TU")
            has_t = n_t > n_u if n_t != n_u else alignment.alphabet is Alphabet.DNA
            letters = (translation("Uu", "Tt") if has_t else translation("Tt", "Uu"))[letters]
        is_mixed = lower.any() and upper.any() and not alignment.dot_is_residue  # To MODELLER, case is another residue.
        if not is_mixed or (lower & upper).any() or (sample == PAD).any():
            return cls(None, False, letters)
        if not (sample == ord(".")).any():
            return cls(lower, False, letters)
        return cls(~upper & (lower | (sample == ord(".")).any(axis=0)), True, letters)

    def widened(self, before: Indices) -> "Spelling":
        """With new columns, which are inserts."""
        return self if self.inserts is None else replace(self, inserts=np.insert(self.inserts, before, True))

    def in_columns(self, symbols: Cells, columns: Indices) -> Cells:
        if self.inserts is None:
            return symbols
        return np.where(self.inserts[columns], TO_LOWER[symbols], TO_UPPER[symbols])
