"""Joins a SEED with the folder that it lies in, and writes its DESC."""

import os
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from alnwright.analysis.families.family import Family
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import printable
from alnwright.files.whole import AlignmentFile
from alnwright.formats.family.desc import DescLayout, desc_bytes, joined_line, read_desc
from alnwright.formats.family.merging import merged
from alnwright.formats.stockholm.writer import write_mul
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import stamp_of
from alnwright.io.writing import save
from alnwright.model.alignment import TAKEN_IN, Alignment, Flag
from alnwright.model.annotation.databases import DATABASES, DESC_NAME, PFAM, RFAM, SEED_NAME, Database
from alnwright.model.annotation.desc_rules import value_fault
from alnwright.model.edit.desc import change_desc, replace_desc
from alnwright.model.edit.primitives import SetFlags, Steps, perform
from alnwright.model.edit.rows import reorder_rows
from alnwright.model.edit.seeds import make_seed
from alnwright.model.symbols import Indices

_LARGEST_DESC = 1 << 20
_BLANKS_AFTER_NAMES = 4
"""As pfbuild writes."""


def names_a_folder(path: str) -> bool:
    """Whether the path stands for a whole family: it is a folder, or a DESC."""
    return Path(path).is_dir() or (Path(path).name == DESC_NAME and Path(path).is_file())


def seed_path(path: str) -> str:
    """The SEED that a folder or a DESC stands for. Any other path is returned as it is."""
    if not names_a_folder(path):
        return path
    return str(Path(path) / SEED_NAME if Path(path).is_dir() else Path(path).with_name(SEED_NAME))


def existing_seed_path(path: str) -> str:
    """Raises FormatError."""
    seed = seed_path(path)
    if seed != path and not Path(seed).exists():
        cause = "this is a folder, and it has no SEED" if Path(path).is_dir() else "there is no SEED beside this DESC"
        raise FormatError(path, None, cause)
    return seed


def _names_in(folder: Path) -> set[str]:
    """As they are spelled: 'scores' is Pfam's and 'SCORES' Rfam's, also where the file system ignores case."""
    try:
        return set(os.listdir(folder))  # noqa: PTH208 - only the names are wanted
    except OSError:
        return set()


def _databases_with_files(folder: Path) -> list[Database]:
    names = _names_in(folder)
    return [each for each in DATABASES.values() if names.intersection(each.own_files)]


def is_family_seed(path: str) -> bool:
    """A file named SEED with none of a family's other files beside it may be any alignment."""
    file = Path(path)
    return file.name == SEED_NAME and (file.with_name(DESC_NAME).exists() or bool(_databases_with_files(file.parent)))


def database_of(folder: Path, alignment: Alignment) -> Database:
    """By the folder's files, else by what DESC says, else by the alphabet."""
    if len(found := _databases_with_files(folder)) == 1:
        return found[0]
    with suppress(FormatError):
        texts = dict(read_desc(desc_on_disk(folder) or b"")[0])
        for database in DATABASES.values():
            is_own_type = not value_fault(database, "TP", texts.get("TP", "").strip())
            if texts.get("AC", "").startswith(database.prefix) or is_own_type:
                return database
    return RFAM if alignment.alphabet.is_nucleic else PFAM


def folder_of_full_alignment(path: str) -> FamilyFolder | None:
    file = Path(path).absolute()
    database = next((each for each in DATABASES.values() if each.full_alignment == file.name), None)
    return FamilyFolder(file.parent, database) if database and file.with_name(SEED_NAME).exists() else None


def desc_on_disk(folder: Path) -> bytes | None:
    """None if there is none. Raises FormatError."""
    path = folder / DESC_NAME
    stamp = stamp_of(str(path))
    if stamp is None:
        return None
    if stamp.size > _LARGEST_DESC:
        raise FormatError(str(path), None, "the file is over 1 MB, far too large for a DESC")
    try:
        return path.read_bytes()
    except OSError as error:
        raise FormatError(str(path), None, f"cannot read the file: {error.strerror or error}") from error


def join_folder(file: AlignmentFile, folder: Path, database: Database | None = None) -> None:
    """Bring in the DESC beside a SEED that has just been read."""
    if file.n_alignments > 1:
        return
    own = FamilyFolder(folder, database or database_of(folder, file.record(0).alignment))
    try:
        join_with_text(file, own, desc_on_disk(folder))
    except FormatError as error:
        join_with_text(file, own, None, error.cause)


def with_folder(file: AlignmentFile, database: Database) -> AlignmentFile:
    """A copy for checking, so that the file itself stays a plain alignment."""
    records = [replace(record, alignment=record.alignment.with_own_notes()) for record in file.records]
    copy = AlignmentFile(file.origin, records, file.encoding_of(0), file.size)
    join_folder(copy, Path(file.path).parent, database)
    return copy


def join_with_text(file: AlignmentFile, folder: FamilyFolder, text: bytes | None, refusal: str = "") -> None:
    record = file.record(0)
    alignment = record.alignment
    alignment.database = folder.database
    replace_desc(alignment, read_desc(text or b"")[0]).apply(alignment)
    file.family = as_on_disk(Family(folder, first_text=text), alignment, text, refusal)
    if record.original:
        record.keep_original(record.original.text, record.original.member)


def as_on_disk(family: Family, alignment: Alignment, text: bytes | None, refusal: str = "") -> Family:
    on_disk, layout = read_desc(text or b"")
    notes = alignment.desc_notes
    blocks = SequenceMatcher(None, [note[1:] for note in notes], on_disk, autojunk=False).get_matching_blocks()
    lines = {notes[own + step].id: place + step + 1 for own, place, size in blocks for step in range(size)}
    return replace(family, text=text, layout=layout, lines=lines, refusal=refusal)


def taking_in(alignment: Alignment, before: bytes, after: bytes, number: int) -> Steps:
    """Make another program's change to DESC in the notes too, keeping the edits that they have."""
    result = merged(read_desc(before)[0], [(note.tag, note.text) for note in alignment.desc_notes], read_desc(after)[0])
    yield from change_desc(alignment, result.lines)
    yield SetFlags(frozenset({Flag(TAKEN_IN, number)}))
    if result.has_conflict:
        theirs = " / ".join(joined_line(*line) for line in result.passed_over) or "nothing"
        yield f"Where both changed the same lines of DESC, yours are kept. The other program had: {printable(theirs)}"


def write_desc(family: Family, alignment: Alignment) -> Family:
    """Atomically. Raises OSError."""
    text = family.text_of(alignment)
    save(family.desc_path, [text])
    # The layout stays, so that undoing a change of line ends is a change again.
    return replace(as_on_disk(family, alignment, text), layout=family.layout)


def seed_files(
    alignment: Alignment, order: Indices, desc: list[tuple[str, str]] | None, progress: Progress = no_progress
) -> dict[str, bytes]:
    """By name, the texts of a Pfam family that is made from these rows. Raises EditError."""
    seed = alignment.copy()
    perform(seed, reorder_rows(order))
    progress(0)
    perform(seed, make_seed(seed))
    margin = max(map(len, seed.names)) + _BLANKS_AFTER_NAMES
    texts = {SEED_NAME: b"".join(write_mul(seed, 0, Encoding(), margin))}
    if desc:
        texts[DESC_NAME] = desc_bytes(desc, DescLayout())
    return texts
