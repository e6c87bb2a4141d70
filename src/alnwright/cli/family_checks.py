"""`alnwright check` for a family's folder."""

from collections.abc import Iterator
from pathlib import Path

from alnwright.base.errors import FormatError
from alnwright.checks.table import refusal_as_problem
from alnwright.cli.messages import writing
from alnwright.cli.reading import Input
from alnwright.files.checking import all_problems
from alnwright.files.family import (
    database_of,
    existing_seed_path,
    is_family_seed,
    join_folder,
    names_a_folder,
    seed_path,
    write_desc,
)
from alnwright.files.fixing import apply_safe_fixes
from alnwright.files.reading import load
from alnwright.files.whole import AlignmentFile, parse
from alnwright.files.writing import prepare_output, write
from alnwright.io.source import make_source
from alnwright.model.annotation.databases import BY_SEED_PROFILE, DESC_NAME, SEED_NAME
from alnwright.model.problems import Problem

_NO_ROWS = b"# STOCKHOLM 1.0\n//\n"


def is_checked_as_family(path: str, profile: str | None) -> bool:
    if profile is None:
        return names_a_folder(path) or is_family_seed(path)
    return profile in BY_SEED_PROFILE and Path(seed_path(path)).name == SEED_NAME


class FamilyChecker:
    """A DESC is checked, and mended, even if there is no SEED to be read."""

    def __init__(self, path: str, input: Input, profile: str | None) -> None:
        self._path = path
        self._input = input
        self._database = BY_SEED_PROFILE.get(profile or "")

    def _read(self) -> tuple[AlignmentFile, FormatError | None]:
        seed = seed_path(self._path)
        refusal = None
        try:
            file = load(existing_seed_path(self._path), format=self._input.format)
        except FormatError as error:
            file = parse(make_source(_NO_ROWS, seed))
            refusal = error
        self._input.state_alphabet(file)
        join_folder(file, Path(seed).parent, self._database)
        return file, refusal

    def _profile_for(self, file: AlignmentFile) -> str:
        return (self._database or database_of(Path(file.path).parent, file.record(0).alignment)).seed_profile

    def problems(self) -> Iterator[Problem]:
        file, refusal = self._read()
        found = all_problems(file, self._profile_for(file))
        if refusal:
            yield refusal_as_problem(refusal)
            found = [each for each in found if Path(each.path).name == DESC_NAME and each.code != "missing-output"]
        yield from found

    def fix(self) -> list[Problem]:
        """Only a file that is mended is written, since a newer SEED calls for a new search."""
        file, refusal = self._read()
        if file.family is None:
            return []
        before = b"".join(prepare_output(file).chunks)
        mended = list(apply_safe_fixes(file, 0, self._profile_for(file)))
        alignment = file.record(0).alignment
        if refusal:
            mended = [each for each in mended if each.path == file.family.desc_path]
        elif b"".join(prepare_output(file).chunks) != before:
            with writing(file.path):
                write(file, file.path)
        if file.family.has_edits(alignment):
            with writing(file.family.desc_path):
                write_desc(file.family, alignment)
        return mended
