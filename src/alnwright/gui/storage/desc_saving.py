"""Saving a family's DESC along with its SEED."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from alnwright.analysis.families.family import Family
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.base.errors import FormatError
from alnwright.files.family import desc_on_disk, write_desc
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.model.annotation.databases import SEED_NAME


def has_desc_edits(document: Document) -> bool:
    return document.family is not None and document.family.has_edits(document.alignment)


def save_desc(parent: QWidget, document: Document) -> bool:
    """In its own folder, and only if it has been edited. False if the user cancelled, or has been told of a failure."""
    if document.family is None or not has_desc_edits(document):
        return True
    return _write(parent, document, document.family, "DESC has changed on disk since it was opened.")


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
        return _write(parent, document, moved, f"{target.parent.name} has a DESC already.")
    if not has_desc_edits(document):
        return True
    detail = f"{target.name} will not hold them. They can be saved in {family.desc_path}."
    return bool(ask(parent, "DESC has edits too.", detail, "Save &DESC Too")) and save_desc(parent, document)


def _write(parent: QWidget, document: Document, family: Family, conflict: str) -> bool:
    alignment = document.alignment
    try:
        on_disk = desc_on_disk(family.folder.path)
        is_foreign = on_disk not in (None, family.text, family.text_of(alignment))
        detail = "Saving over it would lose what is there."
        if is_foreign and not ask(parent, conflict, detail, "&Overwrite", loses_work=True):
            return False
        document.use_family(write_desc(family, alignment))
    except (FormatError, OSError) as error:
        cause = error.cause if isinstance(error, FormatError) else error.strerror or error
        detail = f"{family.desc_path}: {cause}\n\nThe files on disk are as they were, and your edits are still here."
        show_message(parent, "DESC could not be saved.", detail)
        return False
    return True
