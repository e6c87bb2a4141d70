"""A large file of many alignments, of which only the open and the edited ones are held."""

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.catalogue import Catalogue
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.fitting import Choices
from alnwright.formats.export.output import Output
from alnwright.formats.layout.record import Record
from alnwright.formats.registry import format_named
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import Fingerprint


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

    def prepare_output(
        self,
        format: str | None = None,
        only: int | None = None,
        choices: "Choices | None" = None,
        progress: Progress = no_progress,
    ) -> "Output":
        if only is not None:
            self.encoding = self.catalogue.encodings.get(only, self.encoding)
            return super().prepare_output(format, only, choices)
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


def open_catalogued(path: str, progress: Progress = no_progress) -> CataloguedFile:
    fingerprint, catalogue = Fingerprint.of(path), Catalogue(path)
    catalogue.scan(progress, enough=2)
    file = CataloguedFile(catalogue, progress)
    file.fingerprint = fingerprint
    return file
