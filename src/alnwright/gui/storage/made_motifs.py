"""Saving motifs, and asking before those that were made in the window are lost."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.base.wording import some
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.questions import ask
from alnwright.motifs.matrices import MotifSet
from alnwright.motifs.overlay import HitSource, Scan
from alnwright.motifs.readers.motif_files import log_odds_text, meme_text

_WRITERS = {"MEME text (*)": meme_text, "MAST log-odds text (*)": log_odds_text}
_SAVE, _DISCARD = "&Save Motifs…", "&Discard"


def save_motifs(parent: QWidget, motifs: MotifSet, folder: str) -> bool:
    """False if the user cancelled, or has been told why it failed."""
    path, kind = QFileDialog.getSaveFileName(
        parent, "Save Motifs", str(Path(folder, "motifs.txt")), ";;".join(_WRITERS)
    )
    if not path or not write_side_file(parent, path, _WRITERS.get(kind, meme_text)(motifs)):
        return False
    motifs.unsaved.clear()
    return True


def unsaved_motifs(source: HitSource | None) -> list[int]:
    return source.motif_set.unsaved if isinstance(source, Scan) else []


def may_drop_motifs(parent: QWidget, source: HitSource | None, folder: str) -> bool:
    numbers = unsaved_motifs(source)
    if not isinstance(source, Scan) or not numbers:
        return True
    if len(numbers) == 1:
        question = f"Save motif {numbers[0]}, which you made from a selection?"
        detail = "It is lost if you do not."
    else:
        question = f"Save motifs {some(map(str, numbers))}, which you made from selections?"
        detail = "They are lost if you do not."
    answer = ask(parent, question, detail, _SAVE, _DISCARD)
    return answer == _DISCARD or (answer == _SAVE and save_motifs(parent, source.motif_set, folder))
