"""An alignment file: reading it, its problems, and writing it again."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.errors import EditError, FormatError, TooLargeError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.format import Format
from alnwright.formats.layout.original import KeptText
from alnwright.formats.layout.record import Record
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.formats.stockholm.reader import HEADER
from alnwright.formats.stockholm.splitting import is_splittable, split_alignments
from alnwright.io.compression import Compression, compression_for
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import Fingerprint
from alnwright.io.source import STANDARD_STREAM, Source, check_text_size, open_source, open_stream
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.note_tags import TITLE_TAGS
from alnwright.model.problems import Problem

if TYPE_CHECKING:
    from alnwright.checks.context import CheckContext
    from alnwright.formats.export.fitting import Choices
    from alnwright.formats.export.output import Output

_BATCH_BYTES = 1 << 17

PathLike = str | os.PathLike[str]


class UnencodableError(FormatError):
    """Text was typed that the file's encoding has no bytes for."""


def _format_of(source: Source) -> Format:
    if HEADER.match(source.data):
        return STOCKHOLM
    from alnwright.formats.detection import detect

    return detect(source)


class AlignmentFile:
    """Checks and writers are loaded when first needed, so that the window need not wait for them."""

    def __init__(self, source: Source, format: Format | None = None, keeps_original: bool = False) -> None:
        self.path = source.path
        self.origin = format or _format_of(source)
        self.encoding = source.encoding
        self.compression = source.compression
        self._size = len(source.data)
        self.fingerprint: Fingerprint | None = None
        """That of the file when it was read. Kept only for the window."""
        self.is_excerpt = False
        """Whether only the first rows of the file were read."""
        self.atom_files = AtomFiles(str(Path(self.path).absolute().parent))
        self.records = [self._equipped(record) for record in self.origin.read(source)]
        if keeps_original:
            text = KeptText(source)
            for member, record in enumerate(self.records):
                record.keep_original(text, member)

    def _equipped(self, record: Record) -> Record:
        record.alignment.trimmed_header = self.atom_files.trimmed_header
        return record

    def __repr__(self) -> str:
        return f"<AlignmentFile {self.path!r}, {self.format}>"

    @property
    def format(self) -> str:
        return self.origin.name

    @property
    def alignments(self) -> list[Alignment]:
        return [self.record(index).alignment for index in range(self.n_alignments)]

    @property
    def n_alignments(self) -> int:
        return len(self.records)

    def record(self, index: int, progress: Progress = no_progress) -> Record:
        return self.records[index]

    def titles(self, first: int = 0) -> list[str]:
        """For choosing among the alignments from this index on."""
        return [
            "   ".join([*filter(None, map(each.note_text, TITLE_TAGS)), f"({each.n_rows:,} × {each.n_columns:,})"])
            for each in self.alignments[first:]
        ]

    @property
    def problems(self) -> list[Problem]:
        """What is wrong with the file, in the order of its lines."""
        return [problem for index in range(self.n_alignments) for problem in self.problems_of(index)]

    def context(self, index: int, check_profile: str | None = None, progress: Progress = no_progress) -> "CheckContext":
        from alnwright.checks.context import CheckContext

        return CheckContext(self.record(index), self.origin, check_profile, self.atom_files, progress)

    def problems_of(
        self, index: int, check_profile: str | None = None, progress: Progress = no_progress
    ) -> list[Problem]:
        from alnwright.checks.table import check

        return [replace(problem, path=self.path) for problem in check(self.context(index, check_profile, progress))]

    def write(self, path: PathLike, format: str | None = None) -> list[str]:
        """Save atomically, in the file's own format unless another is named. Returns what that could not hold."""
        output = self.prepare_output(format)
        self.save(os.fspath(path), output)
        return output.losses

    def prepare_output(
        self,
        format: str | None = None,
        only: int | None = None,
        choices: "Choices | None" = None,
        progress: Progress = no_progress,
    ) -> "Output":
        """Prepare to write the whole file, or only the alignment at one index."""
        from alnwright.formats.export.output import output_of
        from alnwright.formats.registry import format_named

        records = self.records if only is None else [self.record(only)]
        try:
            return output_of(records, self.origin, format_named(format or self.format), self.encoding, choices)
        except EditError as error:
            raise FormatError(self.path, None, str(error)) from error

    def save(self, path: str, output: "Output", progress: Progress = no_progress) -> None:
        from alnwright.io.writing import save

        if self.is_excerpt and Path(path).exists() and Path(self.path).exists() and Path(path).samefile(self.path):
            raise FormatError(path, None, "only the first rows are open, so they cannot be saved over the whole file")
        try:
            save(path, self.batches(output, progress), self.compression_at(path))
        except UnicodeEncodeError as error:
            symbol = error.object[error.start : error.end]
            cause = f"{symbol!r} cannot be written in this file's encoding, {self.encoding.codec}"
            raise UnencodableError(path, None, cause) from error

    def compression_at(self, path: str) -> Compression | None:
        """By the name's ending; but the file itself stays as it was, whatever its name."""
        is_own_file = path != STANDARD_STREAM and os.path.realpath(path) == os.path.realpath(self.path)
        return self.compression if is_own_file else compression_for(path)

    def batches(self, output: "Output", progress: Progress) -> Iterator[bytes]:
        """The chunks, joined into larger ones, with their share of the size that was read as the progress."""
        written, batch, size = 0, list[bytes](), 0
        for chunk in output.chunks:
            batch.append(chunk)
            if (size := size + len(chunk)) >= _BATCH_BYTES:
                progress((written := written + size) / self._size)
                yield b"".join(batch)
                batch, size = [], 0
        progress(1)
        yield b"".join(batch)

    def subset(self, indices: Iterable[int]) -> "AlignmentFile":
        """A file of these very alignments."""
        twin = object.__new__(AlignmentFile)
        twin.__dict__.update(vars(self))
        twin.records = [self.record(index) for index in indices]
        return twin

    def encoding_of(self, index: int) -> Encoding:
        return self.encoding

    def use_utf8(self) -> None:
        """Write UTF-8 from now on, whatever the file was read in."""
        self.encoding = Encoding()


def read_in_turn(path: str, progress: Progress = no_progress) -> Iterator[AlignmentFile]:
    """A Stockholm file as one small file for each alignment, so that memory stays flat; any other file whole."""
    with open_stream(path, progress) as stream:
        if not is_splittable(stream.head):
            yield AlignmentFile(stream.source(stream.whole()))
            return
        first_line = 1
        for text in split_alignments(stream.chunks(), lambda size: check_text_size(size, path)):
            source = stream.source(text, first_line)
            # Within a long file the share of one alignment says nothing.
            is_most = stream.size is not None and 2 * len(text) > stream.size
            file = AlignmentFile(source if is_most else replace(source, progress=no_progress), STOCKHOLM)
            first_line += sum(len(record.layout.lines) for record in file.records)
            del text, source
            yield file


def load(path: PathLike, progress: Progress = no_progress, for_window: bool = False) -> AlignmentFile:
    path = os.fspath(path)
    # Taken first, so that a change during the reading is noticed.
    fingerprint = Fingerprint.of(path) if for_window and path != STANDARD_STREAM else None
    try:
        file = AlignmentFile(open_source(path, progress), keeps_original=for_window)
    except MemoryError:
        raise TooLargeError(path, None, "the file is too large for the memory available") from None
    file.fingerprint = fingerprint
    return file
