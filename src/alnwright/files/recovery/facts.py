"""What a recovery copy says about its document, beside the text and the edits."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypedDict

from alnwright.analysis.families.family import Family
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.files.family import join_with_text
from alnwright.files.whole import AlignmentFile
from alnwright.io.fingerprint import Fingerprint
from alnwright.model.annotation.databases import DATABASES

StoredFingerprint = tuple[list[int], str | None]


class StoredFamily(TypedDict):
    """The texts of DESC are its bytes, spelled as Latin-1."""

    database: str
    folder: str
    first_text: str | None
    text: str | None


@dataclass(frozen=True)
class Facts:
    name: str
    path: str | None
    """Where Save writes."""
    format: str
    """What Save writes."""
    index: int
    time: float
    on_disk: StoredFingerprint | None = None
    """That of the file at `path` when it was last read or written."""
    read_path: str = ""
    read_format: str | None = None
    compression: str | None = None
    is_catalogued: bool = False
    """If so, the copy has the text of only the edited alignments."""
    is_excerpt: bool = False
    alphabets: list[tuple[int, str]] = field(default_factory=list)
    utf8: list[int] = field(default_factory=list)
    """The alignments that are now written in UTF-8, though they were not read so."""
    atom_folders: list[str] = field(default_factory=list)
    family: StoredFamily | None = None


def stored(fingerprint: Fingerprint | None) -> StoredFingerprint | None:
    return None if fingerprint is None else (list(fingerprint.stamp), fingerprint.digest)


def fingerprint_from(facts: StoredFingerprint | None) -> Fingerprint | None:
    return None if facts is None else Fingerprint(*facts)


def stored_family(family: Family | None) -> StoredFamily | None:
    if family is None:
        return None
    first_text, text = (None if each is None else each.decode("latin-1") for each in (family.first_text, family.text))
    folder = family.folder
    return StoredFamily(database=folder.database.name, folder=str(folder.path), first_text=first_text, text=text)


def rejoin_family(file: AlignmentFile, facts: StoredFamily) -> None:
    """With DESC as it was opened, before the edits are made again."""
    first_text, text = (
        None if each is None else each.encode("latin-1") for each in (facts["first_text"], facts["text"])
    )
    join_with_text(file, FamilyFolder(Path(facts["folder"]), DATABASES[facts["database"]]), first_text)
    assert file.family is not None
    file.family = replace(file.family, text=text)
