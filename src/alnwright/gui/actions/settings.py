"""Actions that only change a preference."""

from alnwright.gui.actions.action import Action


def toggle(id: str, title: str, tip: str, setting: str, keys: tuple[str, ...] = (), icon: str = "") -> Action:
    return Action(
        id,
        title,
        tip,
        lambda w: setattr(w.preferences, setting, not getattr(w.preferences, setting)),
        keys,
        icon,
        checked=lambda w: getattr(w.preferences, setting),
    )


def choice(id: str, title: str, tip: str, setting: str, value: str) -> Action:
    return Action(
        id,
        title,
        tip,
        lambda w: setattr(w.preferences, setting, value),
        checked=lambda w: bool(getattr(w.preferences, setting) == value),
        needs_file=False,
    )
