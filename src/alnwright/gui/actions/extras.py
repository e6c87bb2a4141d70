"""Actions that need an optional library."""

from collections.abc import Callable

from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import Extra
from alnwright.gui.actions.action import Action, Context, Rule
from alnwright.gui.widgets.questions import show_message


def needing(extra: Extra, name: str, title: str, tip: str, run: Callable[[Context], object], applies: Rule) -> Action:
    """Without the library its title, and choosing it, say what to install."""

    def run_or_explain(context: Context) -> None:
        try:
            extra.require()
            run(context)
        except (EditError, FormatError) as error:
            show_message(context.parent, str(error))

    return Action(
        name,
        title if extra.is_installed else f"{title} (install {extra.package})",
        tip,
        run_or_explain,
        enabled=applies,
    )
