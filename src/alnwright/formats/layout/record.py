"""What a reader makes of one alignment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from alnwright.formats.layout.findings import Findings
from alnwright.formats.layout.lines import Layout
from alnwright.formats.layout.original import KeptText, Original, ids_in_order
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment


@dataclass(frozen=True)
class Output:
    chunks: Iterator[bytes]
    """The bytes, made as they are asked for."""
    losses: list[str] = field(default_factory=list)
    """What they will not hold."""


Rewrite = Callable[["Record", Encoding], Output]
Regroup = Callable[[list["Record"]], list["Record"]]


@dataclass(eq=False)
class Record:
    """One alignment of a file, with its layout and the faults of syntax met in reading it."""

    alignment: Alignment
    layout: Layout
    findings: Findings
    rewrite: Rewrite
    """Writes a record through its layout, whatever the edits. The reader has told it what is peculiar to the file."""
    original: Original | None = None
    """Kept only for the window."""
    regroup: Regroup | None = None
    """Set if the file's records share text, such as a list of taxa. Makes any choice of them fit to be a whole file."""
    stated_gap: str | None = None
    """The gap symbol that the file declares, and in which its gaps are therefore written."""

    def rewritten(self, encoding: Encoding) -> Output:
        return self.rewrite(self, encoding)

    def keep_original(self, text: KeptText, member: int) -> None:
        self.original = Original(text, member, ids_in_order(self.alignment))
