"""Where and how a document is saved."""

from typing import NamedTuple

from alnwright.formats.format import Format
from alnwright.io.fingerprint import Fingerprint


class Destination(NamedTuple):
    path: str | None
    """None while the user has yet to choose."""
    format: Format
    fingerprint: Fingerprint | None
    """That of the file at `path` when it was last read or written."""
    accepted_losses: object = None
    """Stands for just what the user agreed to lose in the last save."""
