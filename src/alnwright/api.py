"""What programs may rely on. Whatever it returns is a copy, so that only an edit can change an alignment."""

import os

from alnwright.files import whole as files
from alnwright.model import alignment as model
from alnwright.model.problems import Problem


class Alignment:
    """One alignment of a file."""

    def __init__(self, alignment: model.Alignment) -> None:
        self._alignment = alignment

    def __repr__(self) -> str:
        return repr(self._alignment)

    @property
    def names(self) -> list[str]:
        """The sequence names as the file has them."""
        return list(self._alignment.names)

    @property
    def n_rows(self) -> int:
        return self._alignment.n_rows

    @property
    def n_columns(self) -> int:
        return self._alignment.n_columns

    def row(self, index: int) -> str:
        """The aligned text of one sequence, in the file's own case and gap symbols."""
        return self._alignment.row(index)


class AlignmentFile:
    """A file's alignments, with all that is needed to write it again as it was."""

    def __init__(self, file: files.AlignmentFile) -> None:
        self._file = file
        self._alignments = [Alignment(each) for each in file.alignments]

    def __repr__(self) -> str:
        return repr(self._file)

    @property
    def path(self) -> str:
        return self._file.path

    @property
    def format(self) -> str:
        return self._file.format

    @property
    def alignments(self) -> list[Alignment]:
        return list(self._alignments)

    @property
    def problems(self) -> list[Problem]:
        """What is wrong with the file, in the order of its lines."""
        return self._file.problems

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> list[str]:
        """Save atomically, in the file's own format unless another is named. Returns what that could not hold."""
        return self._file.write(path, format)


def read(path: str | os.PathLike[str]) -> AlignmentFile:
    """Read an alignment file, recognising its format by content; '-' is standard input.

    A damaged file still opens, and lists its `problems`. FormatError is raised only when no alignment can be made out.
    """
    return AlignmentFile(files.load(path))
