"""An alignment file: reading it, its problems, and writing it again."""

import copy
import os
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice

from alnwright.analysis.checks import check
from alnwright.formats.compression import compression_for
from alnwright.formats.conversion import Choices
from alnwright.formats.detection import detect
from alnwright.formats.encoding import Encoding
from alnwright.formats.output import Output, plan_output
from alnwright.formats.registry import format_named
from alnwright.formats.saving import save
from alnwright.formats.source import STANDARD_STREAM, Progress, Source, no_progress, open_source, signature_of
from alnwright.model.alignment import Alignment
from alnwright.model.edits import EditError
from alnwright.model.problems import FormatError, Problem

PathLike = str | os.PathLike[str]


class UnencodableError(FormatError):
    """Text was typed that the file's encoding has no bytes for."""


class AlignmentFile:
    """Stable for programs: `path`, `format`, `alignments`, `problems` and `write`."""

    def __init__(self, source: Source) -> None:
        self.path = source.path
        self.origin = detect(source)
        self.encoding = source.encoding
        self.compression = source.compression
        self._size = len(source.data)
        self.signature: list[int] | None = None
        self.records = self.origin.read(source)

    def __repr__(self) -> str:
        return f"<AlignmentFile {self.path!r}, {self.format}>"

    @property
    def format(self) -> str:
        return self.origin.name

    @property
    def alignments(self) -> list[Alignment]:
        return [record.alignment for record in self.records]

    @property
    def problems(self) -> list[Problem]:
        """What is wrong with the file, in the order of its lines."""
        return [problem for index in range(len(self.records)) for problem in self.problems_of(index)]

    def problems_of(self, index: int, profile: str | None = None) -> list[Problem]:
        return [replace(problem, path=self.path) for problem in check(self.records[index], self.origin, profile)]

    def write(self, path: PathLike, format: str | None = None) -> list[str]:
        """Save atomically, in the file's own format unless another is named. Returns what that could not hold."""
        output = self.plan(format)
        self.save(os.fspath(path), output)
        return output.losses

    def plan(self, format: str | None = None, only: int | None = None, choices: Choices | None = None) -> Output:
        """Prepare to write the whole file, or only the alignment at one index."""
        records = self.records if only is None else [self.records[only]]
        try:
            return plan_output(
                records, self.origin, format_named(format or self.format), self.encoding, choices or Choices()
            )
        except EditError as error:
            raise FormatError(self.path, None, str(error)) from error

    def save(self, path: str, output: Output, progress: Progress = no_progress) -> None:
        is_own_file = path != STANDARD_STREAM and os.path.realpath(path) == os.path.realpath(self.path)
        try:
            save(path, self.batches(output, progress), self.compression if is_own_file else compression_for(path))
        except UnicodeEncodeError as error:
            symbol = error.object[error.start : error.end]
            cause = f"{symbol!r} cannot be written in this file's encoding, {self.encoding.codec}"
            raise UnencodableError(path, None, cause) from error

    def batches(self, output: Output, progress: Progress) -> Iterator[bytes]:
        """The chunks, joined into larger ones, with their share of the size that was read as the progress."""
        written = 0
        while batch := list(islice(output.chunks, 256)):
            chunk = b"".join(batch)
            written += len(chunk)
            progress(written / self._size)
            yield chunk

    def snapshot(self, indices: Collection[int]) -> "AlignmentFile":
        """A file that later edits of the alignments at these indices do not change."""
        twin = copy.copy(self)
        twin.records = list(self.records)
        for index in indices:
            twin.records[index] = replace(self.records[index], alignment=self.records[index].alignment.copy())
        return twin

    def use_utf8(self) -> None:
        """Write UTF-8 from now on, whatever the file was read in."""
        self.encoding = Encoding()


def read(path: PathLike) -> AlignmentFile:
    """Read an alignment file, recognising its format by content; '-' is standard input.

    A damaged file still opens, and lists its `problems`. FormatError is raised only when no alignment can be made out.
    """
    return load(os.fspath(path))


def load(path: str, progress: Progress = no_progress) -> AlignmentFile:
    try:
        signature = signature_of(path)  # Taken first, so that a change during the reading is noticed.
        file = AlignmentFile(open_source(path, progress))
    except MemoryError:
        raise FormatError(path, None, "the file is too large for the memory available") from None
    file.signature = signature
    return file
