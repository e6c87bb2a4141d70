"""The files that a family's pipeline has left in its folder."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import Stamp, stamp_of
from alnwright.io.source import Source, open_source
from alnwright.model.annotation.databases import DESC_NAME, SEED_NAME, Database

Content = TypeVar("Content")


class FamilyFolder:
    """Owns what has been read of them, and reads a file again only once it has changed."""

    def __init__(self, path: Path, database: Database) -> None:
        self.path = path
        self.database = database
        self._contents: dict[tuple[str, object], tuple[Stamp, Any]] = {}

    def path_of(self, name: str) -> str:
        return str(self.path / name)

    def stamp(self, name: str) -> Stamp | None:
        return stamp_of(self.path_of(name))

    def stamps(self) -> dict[str, Stamp | None]:
        return {name: self.stamp(name) for name in (SEED_NAME, DESC_NAME, *self.database.own_files)}

    def read(self, name: str, reader: Callable[[Source], Content], progress: Progress = no_progress) -> Content | None:
        """None if there is no such file. Raises FormatError."""
        stamp = self.stamp(name)
        if stamp is None:
            return None
        known_stamp, content = self._contents.get((name, reader), (None, None))
        if known_stamp != stamp:
            path = self.path_of(name)
            content = reader(open_source(path, progress) if stamp.size else Source(path, b"", Encoding()))
            self._contents[name, reader] = stamp, content
        return content

    def read_if_sound(
        self, name: str, reader: Callable[[Source], Content], progress: Progress = no_progress
    ) -> Content | None:
        """None also if it cannot be read, which one of the checks reports."""
        try:
            return self.read(name, reader, progress)
        except FormatError:
            return None
