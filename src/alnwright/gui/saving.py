"""Saving from the window. Whatever goes wrong, the edits stay in the document."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.files import UnencodableError
from alnwright.formats.format import Format
from alnwright.formats.output import Output
from alnwright.formats.registry import FORMATS, format_for_path
from alnwright.formats.saving import save as write_bytes
from alnwright.formats.source import signature_of
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.dialogs import ask, show_message
from alnwright.gui.document import Document
from alnwright.gui.tasks import Cancelled, run_with_progress
from alnwright.model.problems import FormatError
from alnwright.model.progress import Progress

_SAVE, _DISCARD = "&Save", "&Discard Changes"
_SAVE_AS, _OVERWRITE = "Save &As…", "&Overwrite"
_SAVE_ANYWAY, _USE_STOCKHOLM = "Save &Anyway", "Save as &Stockholm…"


def may_discard(parent: QWidget, document: Document) -> bool:
    if not document.is_modified:
        return True
    answer = ask(parent, f"Save the changes to {document.name}?", "They are lost if you do not.", _SAVE, _DISCARD)
    return answer == _DISCARD or (answer == _SAVE and save(parent, document))


def save(parent: QWidget, document: Document) -> bool:
    if document.path is None:
        return save_as(parent, document)
    return _write(parent, document, document.path, document.format)


def save_as(parent: QWidget, document: Document, format: Format | None = None) -> bool:
    suggestion = Path(document.path or Path.cwd() / document.name)
    if format:
        suggestion = suggestion.with_suffix(format.suffixes[0])
    chosen = choose_target(parent, "Save As", str(suggestion), format or document.format)
    return chosen is not None and _write(parent, document, *chosen)


def choose_target(parent: QWidget, title: str, suggestion: str, offered: Format) -> tuple[str, Format] | None:
    """A path and its format: the one picked in the dialog, or else that of an ending which the user typed."""
    filters = {
        f"{each.title} ({' '.join('*' + suffix for suffix in each.suffixes)})": each for each in FORMATS.values()
    }
    selected = next(text for text, each in filters.items() if each.name == offered.name)
    path, picked = QFileDialog.getSaveFileName(parent, title, suggestion, ";;".join(filters), selected)
    if not path:
        return None
    format = filters.get(picked, offered)
    if format.name == offered.name and Path(path).suffixes != Path(suggestion).suffixes:
        format = format_for_path(path) or offered
    return path, format


def _write(parent: QWidget, document: Document, path: str, format: Format) -> bool:
    file, name = document.file, Path(path).name
    is_own_file = document.path is not None and os.path.realpath(path) == os.path.realpath(document.path)
    if is_own_file and signature_of(path) not in (None, document.signature):
        detail = "Saving over it would lose what was changed there."
        answer = ask(parent, f"{name} has changed on disk since it was opened.", detail, _SAVE_AS, _OVERWRITE)
        if answer != _OVERWRITE:
            return answer == _SAVE_AS and save_as(parent, document)
    plan = partial(file.plan, format.name, None, None)
    try:
        losses = run_with_progress(parent, f"Saving {name}…", lambda progress: plan(progress).losses)
    except FormatError as error:
        show_message(parent, f"{name} was not saved.", error.cause)
        return False
    except Cancelled:
        return False
    if losses and losses != document.accepted_losses:
        choices = (_SAVE_ANYWAY,) if format is STOCKHOLM else (_USE_STOCKHOLM, _SAVE_ANYWAY)
        listed = "\n".join(f"•  {loss}" for loss in losses)
        answer = ask(parent, f"{name} will not hold everything as it is.", listed, *choices)
        if answer != _SAVE_ANYWAY:
            return answer == _USE_STOCKHOLM and save_as(parent, document, STOCKHOLM)
    if not write_file(parent, document, path, plan):
        return False
    document.format, document.accepted_losses = format, losses
    document.preferences.remember(path)
    document.mark_saved(path)
    return True


def write_file(parent: QWidget, document: Document, path: str, plan: Callable[[Progress], Output]) -> bool:
    """Write what `plan` gives. False if the user cancelled, or has been told why it failed."""
    file, name = document.file, Path(path).name
    document.is_saving = True
    try:
        run_with_progress(parent, f"Saving {name}…", lambda progress: file.save(path, plan(progress), progress))
    except UnencodableError as error:
        if not ask(parent, f"{name} was not saved.", f"{error.cause}.", "Save in &UTF-8"):
            return False
        file.use_utf8()
        return write_file(parent, document, path, plan)
    except FormatError as error:
        show_message(parent, f"{name} was not saved.", error.cause)
        return False
    except (OSError, MemoryError) as error:
        cause = error.strerror or error if isinstance(error, OSError) else "there is not enough memory"
        detail = f"{path}: {cause}\n\nThe file on disk is as it was, and your edits are still here. Try Save As."
        show_message(parent, f"{name} could not be saved.", detail)
        return False
    except Cancelled:
        document.said.emit("Cancelled; the file on disk is as it was")
        return False
    finally:
        document.is_saving = False
    document.said.emit(f"Saved {name}")
    return True


def write_side_file(parent: QWidget, path: str, content: str | bytes) -> None:
    """Such as a table or a figure."""
    try:
        write_bytes(path, [content.encode(errors="replace") if isinstance(content, str) else content])
    except OSError as error:
        show_message(parent, f"{Path(path).name} could not be saved.", f"{path}: {error.strerror or error}")
