"""Actions that need an optional library."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import Extra
from alnwright.gui.actions.action import Action, Rule
from alnwright.gui.widgets.questions import show_message

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def needing(
    extra: Extra, name: str, title: str, tip: str, run: Callable[["MainWindow"], object], applies: Rule
) -> Action:
    """Without the library its title, and choosing it, say what to install."""

    def run_or_explain(window: "MainWindow") -> None:
        try:
            extra.require()
            run(window)
        except (EditError, FormatError) as error:
            show_message(window, str(error))

    return Action(
        name,
        title if extra.is_installed else f"{title} (install {extra.package})",
        tip,
        run_or_explain,
        enabled=applies,
    )
