"""Runs the user's own command on a sequence's name. Alnwright itself contacts no host."""

import os
import shlex
from pathlib import Path

from alnwright.base.errors import EditError
from alnwright.base.wording import printable
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.actions.rules import on_row
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.widgets.command_output import CommandOutput
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import line_edit
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.ranges import split_name

_VARIABLE = "BELVU_FETCH"
_EXPLANATION = (
    "A double-click on a name runs this, with the name less its /start-end as the last argument. No shell is used, "
    f"so put pipes and variables in a script. Left empty, {_VARIABLE} is used."
)


def fetch_command(preferences: Preferences) -> str:
    return preferences.fetch_command.strip() or os.environ.get(_VARIABLE, "").strip()


def _words(command: str) -> list[str]:
    splitter = shlex.shlex(command, posix=True)
    splitter.whitespace_split = True
    splitter.commenters = ""
    if os.name == "nt":  # There a backslash parts folders.
        splitter.escape = ""
    try:
        return list(splitter)
    except ValueError as error:
        raise EditError(f"The fetch command cannot be read: {str(error).lower()}.") from error


def _fetch(context: Context) -> None:
    if not fetch_command(context.preferences):
        _choose_command(context)
    words = _words(fetch_command(context.preferences))
    row = context.navigator.row
    if not words or row is None:
        return
    name, _ = split_name(context.alignment.names[row])
    if not name.isprintable():
        raise EditError(f"{printable(name)} was not fetched: it has a character that cannot be printed.")
    if name.startswith("-") and words[-1] != "--":
        raise EditError(f"{name} was not fetched: it would be taken for an option, unless the command ends with --.")
    arguments = [str(Path.home() / word[2:]) if word.startswith("~/") else word for word in words]
    CommandOutput(context.parent, name, [*arguments, name]).show()


def _choose_command(context: Context) -> None:
    dialog = FormDialog(context.parent, "Fetch Command")
    field = line_edit(context.preferences.fetch_command)
    field.setPlaceholderText(os.environ.get(_VARIABLE, ""))
    dialog.form.addRow("&Command:", field)
    dialog.form.addRow(plain_label(_EXPLANATION, wrap=True, muted=True))

    def keep() -> None:
        _words(field.text())
        context.preferences.fetch_command = field.text().strip()

    dialog.run(keep)


FETCH = Action("sequences.fetch", "Fe&tch", "Run your fetch command on this sequence's name", _fetch, enabled=on_row)
CHOOSE_COMMAND = Action(
    "sequences.fetch_command",
    "Fetch Co&mmand…",
    "Choose the program that a double-click on a name runs",
    _choose_command,
    needs_file=False,
)
