"""Actions that only change a preference."""

from alnwright.gui.actions.action import Action


def toggle(id: str, title: str, tip: str, setting: str, keys: tuple[str, ...] = (), icon: str = "") -> Action:
    return Action(
        id,
        title,
        tip,
        lambda context: setattr(context.preferences, setting, not getattr(context.preferences, setting)),
        keys,
        icon,
        checked=lambda context: getattr(context.preferences, setting),
    )


def choice(id: str, title: str, tip: str, setting: str, value: str) -> Action:
    return Action(
        id,
        title,
        tip,
        lambda context: setattr(context.preferences, setting, value),
        checked=lambda context: bool(getattr(context.preferences, setting) == value),
        needs_file=False,
    )
