"""Puts the hits of a MAST result on the rows of an alignment."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.problems import counted
from alnwright.model.symbols import Indices
from alnwright.motifs.hits import Hit, MastResult


@dataclass(eq=False)
class Overlay:
    """Hits are held by residue and not by column, so they stay on their residues when gaps move."""

    result: MastResult
    by_row: dict[int, list[Hit]]
    """Keyed by the id of the row."""
    n_unnamed: int = 0
    n_outside: int = 0
    hidden: set[int] = field(default_factory=set)
    """The numbers of motifs that are not drawn."""

    @classmethod
    def place(cls, result: MastResult, alignment: Alignment) -> "Overlay":
        rows: dict[str, list[int]] = defaultdict(list)
        for row, name in enumerate(alignment.names):
            rows[name].append(row)
        overlay = cls(result, {})
        lengths: dict[int, int] = {}
        for hit in result.hits:
            if hit.sequence not in rows:
                overlay.n_unnamed += 1
                continue
            for row in rows[hit.sequence]:
                if row not in lengths:
                    lengths[row] = int(np.count_nonzero(alignment.is_residue[alignment.sequences.cells[row]]))
            fitting = [row for row in rows[hit.sequence] if hit.end <= lengths[row]]
            overlay.n_outside += not fitting
            for row in fitting:
                overlay.by_row.setdefault(alignment.row_id(row), []).append(hit)
        return overlay

    @property
    def n_unplaced(self) -> int:
        return self.n_unnamed + self.n_outside

    def summary(self) -> str:
        total = len(self.result.hits)
        if not self.n_unplaced:
            return f"{counted(total, 'hit')} on {counted(len(self.by_row), 'sequence')}"
        reasons = {
            "on sequences that are not in the alignment": self.n_unnamed,
            "past the end of their row": self.n_outside,
        }
        listed = ", ".join(f"{number:,} {reason}" for reason, number in reasons.items() if number)
        return f"{total - self.n_unplaced:,} of {counted(total, 'hit')} placed; left out: {listed}"

    def on_row(self, alignment: Alignment, row: int) -> list[tuple[Hit, Indices]]:
        """The visible hits of a row, each with the columns of its residues."""
        hits = [hit for hit in self.by_row.get(alignment.row_id(row), ()) if hit.motif not in self.hidden]
        if not hits:
            return []
        columns = alignment.residue_columns(row)
        return [(hit, columns[hit.start - 1 : hit.end]) for hit in hits]

    def at(self, alignment: Alignment, row: int, column: int) -> list[Hit]:
        return [hit for hit, columns in self.on_row(alignment, row) if columns[0] <= column <= columns[-1]]
