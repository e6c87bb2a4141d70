"""The public file."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from alnwright.api.alignment import Alignment
from alnwright.checks.table import PROFILES
from alnwright.files import whole, writing
from alnwright.files.checking import all_problems
from alnwright.files.family import existing_seed_path, with_folder
from alnwright.files.reading import load, read_in_turn
from alnwright.formats.registry import format_named
from alnwright.model.annotation.databases import BY_SEED_PROFILE, SEED_NAME
from alnwright.model.problems import Problem

_Path = str | os.PathLike[str]


class AlignmentFile:
    """A file's alignments, with all that is needed to write it again as it was. Made by `read` and `read_each`."""

    def __init__(self, file: whole.AlignmentFile, atom_dirs: Iterable[_Path] = ()) -> None:
        if isinstance(atom_dirs, str | os.PathLike):
            atom_dirs = [atom_dirs]
        file.atom_files.given = [os.fspath(folder) for folder in atom_dirs]
        self._file = file
        self._alignments = [Alignment(each, file.atom_files) for each in file.alignments]

    def __repr__(self) -> str:
        return repr(self._file)

    @property
    def path(self) -> str:
        return self._file.path

    @property
    def format(self) -> str:
        return self._file.format.name

    @property
    def alignments(self) -> list[Alignment]:
        """The list is a copy; the alignments in it are the file's own."""
        return list(self._alignments)

    @property
    def problems(self) -> list[Problem]:
        """What is wrong with the file as it is now, in the order of its lines."""
        return self.check()

    def check(self, profile: str | None = None) -> list[Problem]:
        """The problems, with those of a database's or a program's own rules if its `profile` is named."""
        if profile is not None and profile.lower() not in PROFILES:
            raise ValueError(f"unknown profile {profile!r}; choose from {', '.join(PROFILES)}")
        profile = profile and profile.lower()
        if profile in BY_SEED_PROFILE and Path(self.path).name == SEED_NAME:
            return all_problems(with_folder(self._file, BY_SEED_PROFILE[profile]), profile)
        return all_problems(self._file, profile)

    def write(self, path: _Path, format: str | None = None) -> list[str]:
        """Save atomically, in the file's own format unless another is named. Returns what that could not hold."""
        return writing.write(self._file, path, format_named(format) if format else None)


def read(path: _Path, atom_dirs: Iterable[_Path] = (), format: str | None = None) -> AlignmentFile:
    """Read an alignment file, recognising its format by content unless it is named; '-' is standard input.

    A damaged file still opens, and lists its `problems`. FormatError is raised only when no alignment can be made out.
    The structures of templates are sought beside the file, and in `atom_dirs`.
    """
    return AlignmentFile(
        load(existing_seed_path(os.fspath(path)), format=format_named(format) if format else None), atom_dirs
    )


def read_each(path: _Path, atom_dirs: Iterable[_Path] = (), format: str | None = None) -> Iterator[AlignmentFile]:
    """Each alignment as a file of its own, which cannot be written over the whole.

    Of a Stockholm file, only one alignment is in memory at a time.
    """
    for piece in read_in_turn(existing_seed_path(os.fspath(path)), format=format_named(format) if format else None):
        for index in range(piece.n_alignments):
            yield AlignmentFile(piece.subset([index], replace(piece.origin, is_excerpt=True)), atom_dirs)
        del piece  # Before the next is read.
