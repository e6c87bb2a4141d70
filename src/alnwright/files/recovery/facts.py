"""What a recovery copy says about its document, beside the text and the edits."""

from dataclasses import dataclass, field

from alnwright.io.fingerprint import Fingerprint

StoredFingerprint = tuple[list[int], str | None]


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


def stored(fingerprint: Fingerprint | None) -> StoredFingerprint | None:
    return None if fingerprint is None else (list(fingerprint.stamp), fingerprint.digest)


def fingerprint_from(facts: StoredFingerprint | None) -> Fingerprint | None:
    return None if facts is None else Fingerprint(*facts)
