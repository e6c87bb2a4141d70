"""The versions of a file that can be compared, and which of their alignments belong together."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from pathlib import Path

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.family import existing_seed_path, is_family_seed, join_folder
from alnwright.files.reading import read_in_turn
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.databases import DESC_NAME

_GIT_SECONDS = 120
Version = Alignment | None


def pieces_of(path: str, progress: Progress = no_progress, format: Format | None = None) -> Iterator[AlignmentFile]:
    """An alignment or a few at a time. A family's SEED comes with its DESC. Raises FormatError."""
    path = existing_seed_path(path)
    for file in read_in_turn(path, progress, format):
        if is_family_seed(path):
            join_folder(file, Path(path).parent)
        yield file


def handles_of(alignment: Alignment) -> list[str]:
    """What tells it from the others of its file: its accession without the version, and its ID."""
    words = {"AC": (alignment.note_text("AC") or "").partition(".")[0], "ID": alignment.note_text("ID")}
    return [f"{tag} {word}" for tag, word in words.items() if word]


def paired(olds: Iterator[Alignment], news: Iterator[Alignment]) -> Iterator[tuple[Version, Version]]:
    """Those without a partner come last, with None. While the files are in step, few alignments are held at once."""
    first_olds, first_news = list(islice(olds, 2)), list(islice(news, 2))
    if len(first_olds) == len(first_news) == 1:
        yield first_olds[0], first_news[0]
        return
    waiting: tuple[dict[str, list[Alignment]], ...] = ({}, {})
    for both in zip_longest(chain(first_olds, olds), chain(first_news, news)):
        for side, alignment in enumerate(both):
            if alignment is None:
                continue
            handle = next(iter(handles_of(alignment)), "")
            if partners := waiting[1 - side].get(handle):
                yield (partners.pop(0), alignment) if side else (alignment, partners.pop(0))
            else:
                waiting[side].setdefault(handle, []).append(alignment)
    unpaired = list(chain.from_iterable(waiting[1].values()))
    for old in chain.from_iterable(waiting[0].values()):
        partner = next((new for new in unpaired if set(handles_of(new)) & set(handles_of(old))), None)
        if partner:
            unpaired.remove(partner)
        yield old, partner
    yield from ((None, new) for new in unpaired)


def counterpart(
    path: str, handles: list[str], index: int, progress: Progress, format: Format | None = None
) -> Alignment:
    """Of another version of a file, the alignment with one of these handles, or else the one in the same place."""
    in_place = None
    count = 0
    alignments = (each for file in pieces_of(path, progress, format) for each in file.alignments)
    for count, alignment in enumerate(alignments, 1):
        if set(handles_of(alignment)) & set(handles):
            return alignment
        if count in (1, index + 1):
            in_place = alignment
        if count > index and not handles:
            break
    if in_place is None or 1 < count <= index:
        raise EditError(f"{Path(path).name} has no alignment like this one.")
    return in_place


def committed_counterpart(
    path: str, handles: list[str], index: int, progress: Progress, format: Format | None
) -> Alignment:
    """As in git's last commit, with the DESC of that commit. Raises EditError and FormatError."""
    file = Path(path).resolve()
    with tempfile.TemporaryDirectory(prefix="alnwright-") as folder:
        if complaint := _write_committed(file, Path(folder, file.name)):
            raise EditError(f"git has no last commit of {file.name}: {complaint}")
        if is_family_seed(str(file)) and _write_committed(file.with_name(DESC_NAME), Path(folder, DESC_NAME)):
            Path(folder, DESC_NAME).unlink()
        return counterpart(str(Path(folder, file.name)), handles, index, progress, format)


def _write_committed(file: Path, target: Path) -> str:
    """Returns git's complaint, if it has one."""
    git = shutil.which("git")
    if git is None:
        raise EditError("This needs git, which is not on the PATH.")
    command = [git, "-C", str(file.parent), "cat-file", "blob", f"HEAD:./{file.name}"]
    try:
        with target.open("wb") as stream:
            result = subprocess.run(command, stdout=stream, stderr=subprocess.PIPE, check=False, timeout=_GIT_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise EditError(f"git could not be run: {error}") from error
    lines = result.stderr.decode(errors="replace").removeprefix("fatal: ").splitlines()
    return next(iter(lines), "it has failed") if result.returncode else ""
