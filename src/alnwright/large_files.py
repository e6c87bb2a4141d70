"""Files that the window does not hold whole: one of many alignments, and the first rows of one too large."""

import os
from typing import TYPE_CHECKING

from alnwright.files import AlignmentFile, load
from alnwright.formats.encoding import Encoding
from alnwright.formats.fingerprint import Fingerprint
from alnwright.formats.layout import Record
from alnwright.formats.source import STANDARD_STREAM, open_stream
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.formats.stockholm.splitting import is_splittable
from alnwright.model.problems import FormatError
from alnwright.model.progress import Progress, no_progress

if TYPE_CHECKING:
    from alnwright.formats.conversion import Choices
    from alnwright.formats.output import Output
    from alnwright.formats.stockholm.catalogue import Catalogue

SMALLEST_CATALOGUED = 16 << 20
_USUAL_COMPRESSION = 5


class CataloguedFile(AlignmentFile):
    def __init__(self, catalogue: "Catalogue", progress: Progress = no_progress) -> None:
        super().__init__(catalogue.source(0, progress), STOCKHOLM, keeps_original=True)
        catalogue[0], catalogue.encodings[0] = self.records[0], self.encoding
        self.catalogue, self.compression = catalogue, catalogue.compression
        self.records = []

    @property
    def n_alignments(self) -> int:
        return len(self.catalogue)

    def record(self, index: int, progress: Progress = no_progress) -> Record:
        return self._equipped(self.catalogue.load(index, progress))

    def titles(self, first: int = 0) -> list[str]:
        return self.catalogue.titles(first)

    def plan(
        self,
        format: str | None = None,
        only: int | None = None,
        choices: "Choices | None" = None,
        progress: Progress = no_progress,
    ) -> "Output":
        from alnwright.formats.output import Output
        from alnwright.formats.registry import format_named

        if only is not None:
            self.encoding = self.catalogue.encodings.get(only, self.encoding)
            return super().plan(format, only, choices)
        if format_named(format or self.format) is not STOCKHOLM or (
            choices and (choices.change_content or choices.block_width is not None)
        ):
            cause = "a file this large is saved whole only as it is; export one alignment, or use 'alnwright convert'"
            raise FormatError(self.path, None, cause)
        self.catalogue.scan(progress)
        self._size = self.catalogue.size
        return Output(self.catalogue.chunks(), [])

    def encoding_of(self, index: int) -> Encoding:
        return self.catalogue.encodings[index]

    def use_utf8(self) -> None:
        self.catalogue.encodings = dict.fromkeys(self.catalogue.encodings, Encoding())


def open_excerpt(path: str, count: int, progress: Progress = no_progress) -> AlignmentFile:
    from alnwright.formats.excerpt import first_rows

    file = AlignmentFile(first_rows(path, count, progress), keeps_original=True)
    file.is_excerpt = True
    return file


def open_for_window(path: str, progress: Progress = no_progress) -> AlignmentFile:
    if _is_large_with_many(path, progress):
        file = open_catalogued(path, progress)
        if file.n_alignments > 1:
            return file
    return load(path, progress, for_window=True)


def open_catalogued(path: str, progress: Progress = no_progress) -> CataloguedFile:
    from alnwright.formats.stockholm.catalogue import Catalogue

    fingerprint, catalogue = Fingerprint.of(path), Catalogue(path)
    catalogue.scan(progress, enough=2)
    file = CataloguedFile(catalogue, progress)
    file.fingerprint = fingerprint
    return file


def _is_large_with_many(path: str, progress: Progress) -> bool:
    if path == STANDARD_STREAM or not os.path.isfile(path):  # noqa: PTH113 - false where Path would raise
        return False
    with open_stream(path, progress) as stream:
        size = (stream.size or 0) * (_USUAL_COMPRESSION if stream.compression else 1)
        if size < SMALLEST_CATALOGUED or not is_splittable(stream.head):
            return False
        is_closed, last = False, b""
        for chunk in stream.chunks():
            end = 0 if is_closed else (last + chunk[:2]).find(b"\n//") + 1 or chunk.find(b"\n//") + 1
            is_closed, last = is_closed or end > 0, chunk[-2:]
            if is_closed and b"#" in chunk[end:]:
                return True
    return False
