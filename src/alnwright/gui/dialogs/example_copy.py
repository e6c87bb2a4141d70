"""Gives the user a copy of an example's files, so that it can be saved, checked and reviewed like their own work."""

import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from PySide6.QtCore import QDir
from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.base.errors import EditError
from alnwright.base.resources import WalkThrough
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, line_edit, row_of

_USUAL_PARENT = "alnwright-examples"


def _unused(folder: Path) -> Path:
    candidates = (folder.with_name(f"{folder.name}-{number}") if number > 1 else folder for number in count(1))
    return next(each for each in candidates if not os.path.lexists(each))


class ExampleCopyForm(FormDialog):
    def __init__(self, parent: QWidget, walk_through: WalkThrough) -> None:
        super().__init__(parent, walk_through.title, "Copy and Open")
        self._example = walk_through
        self._home = Path(QDir.homePath())
        self._folder = line_edit(str(_unused(self._home / _USUAL_PARENT / walk_through.folder_name)))
        self.setMinimumWidth(560)
        self.form.addRow("New folder:", row_of(self._folder, button("Choose…", self._browse)))
        self.message.setText("The example's files are copied there, and are yours to edit, save and delete.")
        self._folder.setFocus()
        self._folder.selectAll()

    def _browse(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Where to Put the Copy", str(self._home)):
            self._folder.setText(str(_unused(Path(chosen, self._example.folder_name))))

    def make_copy(self) -> Path:
        """Returns the file to open. Raises EditError."""
        typed = self._folder.text().strip()
        if not typed:
            raise EditError("Name a folder for the copy.")
        folder = self._home / os.path.expanduser(typed)  # noqa: PTH111 - Path's own raises for an unknown user
        copies: list[Path] = []
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if any(folder.iterdir()):
                raise EditError(f"{folder} has files already. Name a new or an empty folder.")
            # Without the installed files' times and modes: check-in wants each output no older than its source.
            for source in self._example.files:
                copies.append(folder / source.name)
                shutil.copyfile(source, copies[-1])
        except OSError as error:
            for copy in copies:
                with suppress(OSError):
                    copy.unlink()
            raise EditError(f"The example could not be copied to {folder}: {error.strerror or error}.") from error
        return copies[0]
