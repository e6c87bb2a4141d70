"""Actions that need an optional library."""

from collections.abc import Callable

from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import Extra
from alnwright.gui.actions.action import Action, Context, Rule
from alnwright.gui.widgets.questions import show_message


def needing(extra: Extra, name: str, title: str, tip: str, run: Callable[[Context], object], applies: Rule) -> Action:
    """Without the library its title, and choosing it, say what to install."""

    def run_with_library(context: Context) -> None:
        extra.require()
        run(context)

    return explaining(
        name, title if extra.is_installed else f"{title} (install {extra.package})", tip, run_with_library, applies
    )


def explaining(name: str, title: str, tip: str, run: Callable[[Context], object], applies: Rule) -> Action:
    """What it refuses is said in a dialog, as that may be too long for the status line."""

    def run_or_explain(context: Context) -> None:
        try:
            run(context)
        except (EditError, FormatError) as error:
            show_message(context.parent, str(error))

    return Action(name, title, tip, run_or_explain, enabled=applies)
