"""What an open SEED knows of its folder and of the DESC there."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alnwright.analysis.families.folder import FamilyFolder
from alnwright.formats.family.desc import DescLayout, desc_bytes
from alnwright.model.alignment import PLAIN_DESC, TAKEN_IN, Alignment
from alnwright.model.annotation.databases import DESC_NAME


@dataclass(frozen=True)
class Family:
    """The notes of DESC are the alignment's. This is replaced whenever DESC is read or written."""

    folder: FamilyFolder
    first_text: bytes | None = None
    """DESC as it was opened. With the edits since, it is all that recovery needs."""
    text: bytes | None = None
    """DESC as it was last read or written. None if there was none."""
    layout: DescLayout = field(default_factory=DescLayout)
    lines: Mapping[int, int] = field(default_factory=dict)
    """By id, the line that each note had then."""
    refusal: str = ""
    """Why DESC could not be read."""
    outside_changes: Mapping[int, tuple[bytes, bytes]] = field(default_factory=dict)
    """By number, DESC before and after each change by another program that has been taken in."""

    @property
    def desc_path(self) -> str:
        return self.folder.path_of(DESC_NAME)

    def layout_for(self, alignment: Alignment) -> DescLayout:
        return DescLayout() if PLAIN_DESC in alignment.flags else self.layout

    def text_of(self, alignment: Alignment) -> bytes:
        """DESC as it would be written."""
        return desc_bytes(((note.tag, note.text) for note in alignment.desc_notes), self.layout_for(alignment))

    def undone_changes(self, alignment: Alignment) -> list[int]:
        """Those of other programs that undo has taken out of the notes again."""
        return [number for number in self.outside_changes if (TAKEN_IN, number) not in alignment.flags]

    def has_edits(self, alignment: Alignment) -> bool:
        return self.text_of(alignment) != (self.text or b"")
