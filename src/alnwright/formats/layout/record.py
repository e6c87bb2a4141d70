"""What a reader makes of one alignment."""

from dataclasses import dataclass

from alnwright.formats.layout.findings import Findings
from alnwright.formats.layout.lines import Layout
from alnwright.formats.layout.original import KeptText, Original, ids_in_order
from alnwright.model.alignment import Alignment


@dataclass(eq=False)
class Record:
    """One alignment of a file, with its layout and the faults of syntax met in reading it."""

    alignment: Alignment
    layout: Layout
    findings: Findings
    original: Original | None = None
    """Kept only for the window."""

    def keep_original(self, text: KeptText, member: int) -> None:
        self.original = Original(text, member, ids_in_order(self.alignment))
