"""Saving from the window. Whatever goes wrong, the edits stay in the document."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress
from alnwright.files.catalogue import OverwrittenError
from alnwright.files.whole import AlignmentFile
from alnwright.files.writing import UnencodableError, batches, prepare_output, save_output
from alnwright.formats.export.choices import AS_IT_IS, Choices
from alnwright.formats.export.fitting import unheld, unheld_digest
from alnwright.formats.export.output import natively_held
from alnwright.formats.format import Format
from alnwright.formats.registry import FORMATS, format_for_path
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.document.destination import Destination
from alnwright.gui.document.document import Document
from alnwright.gui.document.review import Source
from alnwright.gui.document.reviewing import review_against, review_unsaved_work
from alnwright.gui.storage.desc_saving import has_desc_edits, save_desc, save_desc_for
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.io.fingerprint import Fingerprint, digest_of_text, stamp_of
from alnwright.io.writing import save as write_bytes
from alnwright.model.annotation.databases import SEED_NAME

_SAVE = "&Save"
_DISCARD = "&Discard Changes"
_REVIEW = "&Review Changes"
_SAVE_AS = "Save &As…"
_OVERWRITE = "&Overwrite"
_SAVE_ANYWAY = "Save &Anyway"
_USE_STOCKHOLM = "Save as &Stockholm…"


def may_discard(parent: QWidget, document: Document) -> bool:
    document.gestures.end_all()
    if not document.is_modified:
        return True
    detail = "They are lost if you do not."
    if has_sort_on_screen(document):
        detail += " The sort is only on screen, and is not saved."
    names = document.title if document.family else document.name
    if document.family and has_desc_edits(document):
        names = f"the family {document.family.folder.path.name}"
    choices = (_SAVE, _DISCARD, _REVIEW) if document.path and stamp_of(document.path) else (_SAVE, _DISCARD)
    answer = ask(parent, f"Save the changes to {names}?", detail, *choices)
    if answer == _REVIEW:
        review_unsaved_work(document)
    return answer == _DISCARD or (answer == _SAVE and save(parent, document))


def has_sort_on_screen(document: Document) -> bool:
    rows = document.scene.arrangement.rows(document.alignment)
    return bool((rows[1:] < rows[:-1]).any())


def _take_in_gestures(parent: QWidget, document: Document) -> bool:
    """False if an editor holds a text that would be missing from the file."""
    previewed = document.gestures.previewed
    document.gestures.end_all()
    if previewed:
        document.remark(f"Saving has kept the preview of “{previewed}”. Undo takes it back.")
    if refusal := document.gestures.refusal(document.alignment):
        show_message(
            parent, f"{document.name} was not saved.", f"{refusal} Correct the text, or take it back with Esc."
        )
    return not refusal


def save(parent: QWidget, document: Document) -> bool:
    if not _take_in_gestures(parent, document):
        return False
    if document.path is None:
        return save_as(parent, document)
    if document.family:
        return _save_family(parent, document, document.path)
    return _write(parent, document, document.path, document.format)


def _save_family(parent: QWidget, document: Document, path: str) -> bool:
    """A SEED that is as on disk is not written, since a newer one calls for a new search."""
    had_desc_edits = has_desc_edits(document)
    if not save_desc(parent, document):
        return False
    try:
        digest = run_with_progress(parent, "Comparing…", partial(_digest_of_output, document))
    except Cancelled:
        return False
    known, on_disk = document.destination.fingerprint, Fingerprint.of(path)
    is_as_on_disk = digest is not None and on_disk is not None and digest == on_disk.digest
    # The pipeline may have rewritten it meanwhile, which is no conflict with an edit of DESC alone.
    is_unedited = digest is not None and known is not None and digest == known.digest
    if is_as_on_disk or (is_unedited and had_desc_edits and on_disk):
        document.mark_saved(document.destination._replace(fingerprint=on_disk if is_as_on_disk else known))
        document.say(f"Saved DESC; {document.name} is unchanged" if had_desc_edits else "Nothing has changed")
    elif not _write(parent, document, path, document.format):
        return False
    elif had_desc_edits:
        document.say(f"Saved {document.name} and DESC")
    return True


def _digest_of_output(document: Document, progress: Progress) -> str | None:
    """None if there is something to be said before it is written."""
    try:
        output = prepare_output(document.file, document.format, progress=progress)
        return None if output.losses else digest_of_text(batches(output, document.file.size, progress))
    except (FormatError, UnicodeEncodeError):
        return None


def save_as(parent: QWidget, document: Document, format: Format | None = None) -> bool:
    if not _take_in_gestures(parent, document):
        return False
    suggestion = Path(document.path or Path.cwd() / document.name)
    if format:
        suggestion = suggestion.with_suffix(format.suffixes[0])
    chosen = choose_target(parent, "Save As", str(suggestion), format or document.format)
    if chosen is None:
        return False
    path, format = chosen
    if document.file.n_alignments > 1 and not format.holds_many and format is not document.file.format:
        _write_shown_alignment(parent, document, path, format)
        return False
    if is_own_file(document, path):
        return save_desc(parent, document) and _write(parent, document, path, format)
    family = document.family
    if not save_desc_for(parent, document, path):
        return False
    is_saved = _write(parent, document, path, format)
    if not is_saved and family and document.family and document.family.folder is not family.folder:
        document.use_family(family)  # SEED has stayed in the old folder.
    return is_saved


def _write_shown_alignment(parent: QWidget, document: Document, path: str, format: Format) -> None:
    """The document stays with its own file, since the new one cannot stand for the other alignments."""
    headline = f"{format.title} holds one alignment, and {document.name} has {document.file.n_alignments:,}."
    if is_own_file(document, path):
        show_message(parent, headline, "Choose another name, so that the others are not lost.")
        return
    shown = document.file.subset([document.index])
    try:
        losses = prepare_output(shown, format).losses
    except FormatError as error:
        show_message(parent, f"{Path(path).name} was not saved.", error.cause)
        return
    detail = f"The one that is shown can be written to {Path(path).name}; the window stays with {document.name}."
    if ask(parent, headline, f"{detail}\n\n{_listed(losses)}", "&Write This One"):
        write_file(parent, document, path, shown, format)


def _listed(losses: list[str]) -> str:
    return "\n".join(f"•  {loss}" for loss in losses)


def _name_filter(format: Format) -> str:
    patterns = " ".join(f"*{suffix}" for suffix in format.suffixes)
    return f"{format.title} ({patterns} {SEED_NAME})" if format.is_stockholm_text else f"{format.title} ({patterns})"


def choose_target(parent: QWidget, title: str, suggestion: str, offered: Format) -> tuple[str, Format] | None:
    """A path and its format: the one picked in the dialog, or else that of an ending which the user typed."""
    filters = {_name_filter(each): each for each in FORMATS.values()}
    selected = next(text for text, each in filters.items() if each.name == offered.name)
    path, picked = QFileDialog.getSaveFileName(parent, title, suggestion, ";;".join(filters), selected)
    if not path:
        return None
    format = filters.get(picked, offered)
    if format.name == offered.name and Path(path).suffixes != Path(suggestion).suffixes:
        format = format_for_path(path) or offered
    return path, format


def is_own_file(document: Document, path: str) -> bool:
    return document.path is not None and os.path.realpath(path) == os.path.realpath(document.path)


def _what_is_lost(document: Document, path: str, format: Format, progress: Progress) -> tuple[list[str], object]:
    """The losses in words, and a value that is the same for two saves only if they lose the very same."""
    file = document.file
    losses = prepare_output(file, format, progress=progress).losses
    if not losses:
        return [], None
    alignments = file.alignments
    unheld_losses: set[str] = set()
    for record in file.records:
        unheld_losses.update(unheld(record.alignment, format, natively_held(record) if format is file.format else ()))
    if set(losses) <= unheld_losses:
        return losses, (path, losses, [unheld_digest(each, format) for each in alignments])
    return losses, (path, losses, [each.revision for each in alignments])


def _has_changed_on_disk(document: Document, path: str, progress: Progress) -> bool:
    if not is_own_file(document, path) or stamp_of(path) is None:
        return False
    fingerprint = document.destination.fingerprint
    return fingerprint is None or not fingerprint.fits(path, progress)


def _write(parent: QWidget, document: Document, path: str, format: Format) -> bool:
    name = Path(path).name
    try:
        losses, losses_key = run_with_progress(
            parent, f"Saving {name}…", partial(_what_is_lost, document, path, format)
        )
        if losses and losses_key != document.destination.accepted_losses:
            choices = (_SAVE_ANYWAY,) if format.holds_everything else (_USE_STOCKHOLM, _SAVE_ANYWAY)
            answer = ask(parent, f"{name} will lose something in this format.", _listed(losses), *choices)
            if answer != _SAVE_ANYWAY:
                return answer == _USE_STOCKHOLM and save_as(parent, document, STOCKHOLM)
        # Last, since the question above may have stood for hours.
        if run_with_progress(parent, f"Saving {name}…", partial(_has_changed_on_disk, document, path)):
            detail = "Saving over it would lose what was changed there."
            headline = f"{name} has changed on disk since it was opened."
            answer = ask(parent, headline, detail, _SAVE_AS, _OVERWRITE, _REVIEW)
            if answer == _REVIEW:
                review_against(document, Source.DISK)
            if answer != _OVERWRITE:
                document.mark_unsaved()
                return answer == _SAVE_AS and save_as(parent, document)
    except FormatError as error:
        show_message(parent, f"{name} was not saved.", error.cause)
        return False
    except Cancelled:
        document.say("Cancelled; the file on disk is as it was")
        return False
    if not write_file(parent, document, path, document.file, format):
        return False
    document.preferences.remember(path)
    document.mark_saved(Destination(str(Path(path).absolute()), format, Fingerprint.of(path), losses_key))
    return True


def _save_edited_alone(parent: QWidget, document: Document, cause: str) -> None:
    """All that is left of a large file once another program has written into it."""
    detail = f"The cause: {cause}. Those that you edited are still here."
    if not ask(parent, f"{document.name} cannot be saved whole.", detail, "Save the &Edited Alignments…"):
        return
    suggestion = Path(document.path or document.file.path).with_name(f"edited-from-{document.name}")
    if path := QFileDialog.getSaveFileName(parent, "Save the Edited Alignments", str(suggestion))[0]:
        edited = document.file.subset(document.edited_indices or [document.index])
        write_file(parent, document, path, edited, edited.format)


def write_file(
    parent: QWidget, document: Document, path: str, file: AlignmentFile, format: Format, choices: Choices = AS_IT_IS
) -> bool:
    """Write the document's file, or a subset of it. False if the user cancelled, or has been told why it failed."""
    name = Path(path).name

    def work(progress: Progress) -> None:
        save_output(file, path, prepare_output(file, format, choices, progress), progress)

    try:
        run_with_progress(parent, f"Saving {name}…", work)
    except UnencodableError as error:
        if not ask(parent, f"{name} was not saved.", f"{error.cause}.", "Save in &UTF-8"):
            return False
        file.use_utf8()
        return write_file(parent, document, path, file, format, choices)
    except OverwrittenError as error:
        _save_edited_alone(parent, document, error.cause)
        return False
    except FormatError as error:
        show_message(parent, f"{name} was not saved.", error.cause)
        return False
    except (OSError, MemoryError) as error:
        cause = (error.strerror or error) if isinstance(error, OSError) else "there is not enough memory"
        detail = f"{path}: {cause}\n\nThe file on disk is as it was, and your edits are still here. Try Save As."
        show_message(parent, f"{name} could not be saved.", detail)
        return False
    except Cancelled:
        document.say("Cancelled; the file on disk is as it was")
        return False
    document.say(f"Saved {name}")
    return True


def write_side_file(parent: QWidget, path: str, content: str | bytes) -> bool:
    """Such as a table or a figure. False if the user has been told why it failed."""
    try:
        write_bytes(path, [content.encode(errors="replace") if isinstance(content, str) else content])
    except OSError as error:
        show_message(parent, f"{Path(path).name} could not be saved.", f"{path}: {error.strerror or error}")
        return False
    return True
