"""Where Infernal's programs are."""

import os
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from alnwright.analysis.profiles.infernal import FOLDER_VARIABLE, has_infernal, infernal_program, programs_missing_from
from alnwright.base.errors import EditError
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, line_edit, row_of
from alnwright.gui.widgets.plain_text import plain_label

_EXPLANATION = "The folder of cmbuild, cmalign and cmsearch, also for the command line. Leave it empty to use the PATH."


def _whereabouts() -> str:
    if not has_infernal():
        return "Infernal is not found."
    text = f"Infernal is in {Path(infernal_program('cmalign').command[0]).parent}."
    return f"{text} {FOLDER_VARIABLE} is set, and comes first." if os.environ.get(FOLDER_VARIABLE) else text


def _choose_folder(context: Context) -> None:
    dialog = FormDialog(context.parent, "Infernal's Folder")
    field = line_edit(context.preferences.infernal_folder)

    def browse() -> None:
        field.setText(QFileDialog.getExistingDirectory(dialog, "Infernal's Folder", field.text()) or field.text())

    dialog.form.addRow("&Folder:", field)
    dialog.form.addRow(row_of(None, button("&Browse…", browse)))
    dialog.form.addRow(plain_label(f"{_EXPLANATION} {_whereabouts()}", wrap=True, muted=True))

    def keep() -> None:
        folder = field.text().strip()
        if folder:
            folder = os.path.abspath(os.path.expanduser(folder))  # noqa: PTH100, PTH111 - Path raises for '~nobody'
            if missing := programs_missing_from(folder):
                raise EditError(f"That folder has no {', '.join(missing)}.")
        context.preferences.infernal_folder = folder
        context.preferences.store.sync()
        context.say(_whereabouts())

    dialog.run(keep)


CHOOSE_FOLDER = Action(
    "profile.infernal",
    "&Infernal's Folder…",
    "Where cmbuild, cmalign and cmsearch are, if not on the PATH",
    _choose_folder,
    needs_file=False,
)
