"""Saving a family's DESC along with its SEED."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from alnwright.analysis.families.family import Family
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.base.errors import FormatError
from alnwright.base.resources import is_bundled
from alnwright.files.family import desc_on_disk, taking_in, write_desc
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.model.annotation.databases import DESC_NAME, SEED_NAME

_KEEP_BOTH, _OVERWRITE = "&Keep Both", "&Overwrite"


def has_desc_edits(document: Document) -> bool:
    return document.family is not None and document.family.has_edits(document.alignment)


def save_desc(parent: QWidget, document: Document) -> bool:
    """In its own folder, and only if it has been edited. False if the user cancelled, or has been told of a failure."""
    if document.family is None or not has_desc_edits(document):
        return True
    try:
        if not _may_lose_outside_changes(parent, document):
            return False
    except FormatError as error:
        show_message(parent, "DESC could not be saved.", str(error))
        return False
    return not has_desc_edits(document) or _write(parent, document, document.family)


def _may_lose_outside_changes(parent: QWidget, document: Document) -> bool:
    """Those that are new on disk, and those that were taken in and then undone along with the user's own edits."""
    family, alignment = document.family, document.alignment
    assert family is not None
    on_disk = desc_on_disk(family.folder.path)
    is_new = on_disk not in (None, family.text, family.text_of(alignment))
    undone = family.undone_changes(alignment)
    if not is_new and not undone:
        return True
    headline = "DESC has changed on disk." if is_new else "Undo has taken back what another program changed in DESC."
    answer = ask(parent, headline, "Keep its changes along with yours, or write over them?", _KEEP_BOTH, _OVERWRITE)
    if answer == _KEEP_BOTH:
        for number in undone:
            document.apply("Reload DESC", taking_in(alignment, *family.outside_changes[number], number))
        if is_new:
            document.take_in_desc(desc_on_disk(family.folder.path) or b"")
    elif answer:
        kept = {number: change for number, change in family.outside_changes.items() if number not in undone}
        document.use_family(replace(family, outside_changes=kept, text=on_disk))
    return answer is not None


def save_desc_for(parent: QWidget, document: Document, seed_path: str) -> bool:
    """Before Save As. DESC goes along to a SEED in another folder; for any other name it stays where it is."""
    family = document.family
    if family is None:
        return True
    target = Path(seed_path).absolute()
    if target.name == SEED_NAME:
        moved = replace(family, folder=FamilyFolder(target.parent, family.folder.database), text=None)
        if not document.alignment.desc_notes:
            document.use_family(moved)
            return True
        detail = "Saving over it would lose what is there."
        is_taken = moved.folder.stamp(DESC_NAME) is not None
        if is_taken and not ask(
            parent, f"{target.parent.name} has a DESC already.", detail, _OVERWRITE, loses_work=True
        ):
            return False
        return _write(parent, document, moved)
    if not has_desc_edits(document):
        return True
    detail = f"{target.name} will not hold them. They can be saved in {family.desc_path}."
    return bool(ask(parent, "DESC has edits too.", detail, "Save &DESC Too")) and save_desc(parent, document)


def _write(parent: QWidget, document: Document, family: Family) -> bool:
    if is_bundled(family.desc_path):
        detail = "Use Save As to write SEED into a folder of your own, and DESC goes along."
        show_message(parent, "The DESC of a shipped example is never written over.", detail)
        return False
    try:
        document.use_family(write_desc(family, document.alignment))
    except OSError as error:
        cause = f"{family.desc_path}: {error.strerror or error}"
        detail = f"{cause}\n\nThe files on disk are as they were, and your edits are still here."
        show_message(parent, "DESC could not be saved.", detail)
        return False
    return True
