"""Starting a review of a document's changes, and taking changes back from it."""

from alnwright.analysis.comparing.difference import Difference
from alnwright.base.errors import EditError
from alnwright.gui.document.document import Document
from alnwright.gui.document.history import Location
from alnwright.gui.document.review import Baseline, Source


def review_against(document: Document, source: Source) -> None:
    """A version of its own file. Raises EditError."""
    if document.path is None:
        raise EditError(f"{document.name} has not been saved yet, and can only be compared with another file.")
    document.gestures.end_all()
    is_named = source is not Source.COMMIT and not document.file.origin.is_format_guessed
    document.review.start(Baseline(source, document.path, document.format if is_named else None))


def review_unsaved_work(document: Document) -> None:
    """In an alignment that has some."""
    if unsaved := document.edited_indices:
        document.switch_to(document.index if document.index in unsaved else unsaved[0])
    review_against(document, Source.SAVED)


def revert(document: Document, differences: list[Difference], location: Location | None) -> None:
    """Raises EditError. Like a fix, it holds only for the alignment as it was compared."""
    document.gestures.end_all()
    comparison = document.review.comparison
    if not comparison or not document.review.is_current or differences[0] not in comparison.differences:
        raise EditError("The alignment has changed, and is being compared again.")
    if len(differences) == 1:
        document.apply("Revert Change", differences[0].revert(), location)
    else:
        document.apply(f"Revert {len(differences):,} Changes", comparison.revert_together(differences), location)
