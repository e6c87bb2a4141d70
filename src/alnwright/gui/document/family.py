"""The scores that a family's folder gives to the rows of its SEED, or of its full alignment."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from alnwright.analysis.families.folder import FamilyFolder
from alnwright.analysis.families.scores import FolderScores, folder_scores, thresholds_in
from alnwright.base.errors import FormatError
from alnwright.files.family import desc_on_disk
from alnwright.formats.family.desc import read_desc
from alnwright.gui.document.view import DocumentView
from alnwright.gui.widgets.tasks import Background
from alnwright.model.edit.change import Change
from alnwright.viewing.marks import Scores

_POLL_MILLISECONDS = 1000


class FolderWatch(QObject):
    """Owns what was last read from the pipeline's tables, and reads them again when the pipeline has run."""

    changed = Signal()
    """A file of the folder has come, gone or changed."""

    def __init__(self, folder: FamilyFolder, view: DocumentView, parent: QObject) -> None:
        super().__init__(parent)
        self.folder = folder
        self.found: FolderScores | None = None
        self._view = view
        self._stamps = folder.stamps()
        self._worker = Background(self)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        self.read_scores()

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy

    @property
    def thresholds(self) -> dict[str, float]:
        """From DESC as it is being edited, or for the full alignment as it is on disk."""
        alignment = self._view.scene.alignment
        if alignment.database:
            return thresholds_in((note.tag, note.text) for note in alignment.desc_notes)
        try:
            return thresholds_in(read_desc(desc_on_disk(self.folder.path) or b"")[0])
        except FormatError:
            return {}

    def read_scores(self, replaces_others: bool = False) -> None:
        """Scores that the user has since had from elsewhere stay, unless this `replaces_others`."""
        alignment = self._view.scene.alignment
        names = list(alignment.names)
        items = alignment.sequences.ids.tolist()
        revision = alignment.revision.sequences

        def show(found: FolderScores) -> None:
            self.found = found
            alignment.known_organisms = found.organisms
            shown = self._view.scene.scores
            by_id = {item: bits for item, bits in zip(items, found.of_rows, strict=True) if bits is not None}
            if replaces_others or (by_id != shown.by_id and (shown.are_from_folder or not shown)):
                self._view.show_scores(Scores(by_id, revision, self.thresholds, are_from_folder=True))

        self._worker.start(lambda progress: folder_scores(self.folder, names, progress), show)

    def follow_edit(self, change: Change) -> None:
        """Rows that are new, or have other ranges, may have other hits."""
        if change & Change.LINES and self._view.scene.alignment.database:
            self.read_scores()
        if change & Change.NOTES:
            self._follow_thresholds()

    def _follow_thresholds(self) -> None:
        shown = self._view.scene.scores
        if shown.are_from_folder and shown.thresholds != self.thresholds:
            self._view.show_scores(replace(shown, thresholds=self.thresholds))

    def stop(self) -> None:
        self._timer.stop()
        self._worker.cancel()

    def _look(self) -> None:
        stamps = self.folder.stamps()
        if stamps == self._stamps:
            return
        has_new_tables = any(stamps[name] != self._stamps[name] for name in self.folder.database.own_files)
        self._stamps = stamps
        if has_new_tables:
            self.read_scores()
        self._follow_thresholds()
        self.changed.emit()
