"""A large file of many alignments, of which only the open and the edited ones are held."""

from collections.abc import Collection

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.checks.easel.alphabets import guess_for
from alnwright.files.catalogue import Catalogue
from alnwright.files.whole import AlignmentFile, Origin, Surroundings
from alnwright.formats.export.choices import Choices
from alnwright.formats.format import Format
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import Fingerprint


class CataloguedFile(AlignmentFile):
    """Owns a catalogue, which parses an alignment when it is asked for."""

    holds_all = False

    def __init__(self, path: str, progress: Progress = no_progress) -> None:
        fingerprint = Fingerprint.of(path)
        self.catalogue = Catalogue(path)
        super().__init__(Origin(path, STOCKHOLM, self.catalogue.compression, fingerprint), [], Encoding(), 0)
        self.catalogue.scan(progress, enough=2)
        # Now, as the first alignment is let go once another is opened.
        self.surroundings = Surroundings(first_alphabet=guess_for(self.record(0, progress)))

    @property
    def size(self) -> int:
        return self.catalogue.size

    @property
    def n_alignments(self) -> int:
        return len(self.catalogue)

    @property
    def held_indices(self) -> list[int]:
        return sorted(self.catalogue.loaded)

    def record(self, index: int, progress: Progress = no_progress) -> Record:
        return self.catalogue.load(index, progress)

    def titles(self, first: int = 0) -> list[str]:
        return self.catalogue.titles(first)

    def encoding_of(self, index: int) -> Encoding:
        return self.catalogue.encodings[index]

    def use_utf8(self) -> None:
        self.catalogue.encodings = dict.fromkeys(self.catalogue.encodings, Encoding())

    def list_all(self, progress: Progress = no_progress) -> None:
        self.catalogue.scan(progress)

    def keep_only(self, indices: Collection[int]) -> None:
        self.catalogue.keep_only(indices)

    def copied_through(self, target: Format, choices: Choices, progress: Progress) -> Output:
        if target.name != self.format.name or choices.change_content or choices.block_width is not None:
            cause = "a file this large is saved whole only as it is; export one alignment, or use 'alnwright convert'"
            raise FormatError(self.path, None, cause)
        self.list_all(progress)
        return Output(self.catalogue.chunks(), [])
