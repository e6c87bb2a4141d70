"""Actions that only change a preference."""

from alnwright.gui.actions.action import Action, Context


def toggle(id: str, title: str, tip: str, setting: str, keys: tuple[str, ...] = (), icon: str = "") -> Action:
    def is_on(context: Context) -> bool:
        return bool(getattr(context.preferences, setting))

    def switch(context: Context) -> None:
        setattr(context.preferences, setting, not is_on(context))

    return Action(id, title, tip, switch, keys=keys, icon=icon, checked=is_on)


def choice(id: str, title: str, tip: str, setting: str, value: str) -> Action:
    return Action(
        id,
        title,
        tip,
        lambda context: setattr(context.preferences, setting, value),
        checked=lambda context: bool(getattr(context.preferences, setting) == value),
        needs_file=False,
    )
