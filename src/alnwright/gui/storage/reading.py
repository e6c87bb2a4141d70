"""Reading files from the window, with progress and with a message where that fails."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.motifs.overlay import HitSource, Overlay

Content = TypeVar("Content")
Reader = Callable[[str, Progress], Content]


def read_or_explain(parent: QWidget, path: str, reader: Reader[Content]) -> Content | None:
    """None if the user has been told why the file cannot be read. Raises Cancelled."""
    try:
        return run_with_progress(parent, f"Reading {Path(path).name}…", lambda progress: reader(path, progress))
    except FormatError as error:
        show_message(parent, f"{Path(path).name} could not be opened.", str(error))
        return None


def find_hits(parent: QWidget, document: Document, source: HitSource) -> Overlay | None:
    """None if the user has been told that the motifs do not suit the alignment. Raises Cancelled."""
    alignment = document.alignment
    try:
        return run_with_progress(parent, "Finding hits…", lambda progress: Overlay.of(source, alignment, progress))
    except FormatError as error:
        show_message(parent, "These motifs do not suit the alignment.", str(error))
        return None


def show_hits(parent: QWidget, document: Document, source: HitSource, like: Overlay | None = None) -> None:
    """Raises Cancelled. The colours, and which motifs are shown, are taken from an overlay that it is `like`."""
    if overlay := find_hits(parent, document, source):
        if like:
            overlay.hidden, overlay.colours = like.hidden, like.colours
        document.view.set_hits(source, overlay)
        document.say(overlay.summary())
