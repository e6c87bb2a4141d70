"""The widgets' palette, light or dark."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from alnwright.viewing.theme import DARK, LIGHT, Theme, mix, text_on

THEMES = {"light": LIGHT, "dark": DARK}
_Role = QPalette.ColorRole
_OUTLINED = ("QCheckBox", "QRadioButton", "QMenu")


def apply_theme(name: str) -> None:
    """Use the named theme; any other name follows the system."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = THEMES.get(name, DARK if system_is_dark else LIGHT)
    palette = _palette(theme)
    if palette != QApplication.palette():
        QApplication.setPalette(palette)
        for kind in _OUTLINED:
            own = _with_outlines(palette, theme) if theme.is_dark else palette
            QApplication.setPalette(own, kind)  # type: ignore[arg-type,unused-ignore]  # The stubs want bytes.


def _with_outlines(palette: QPalette, theme: Theme) -> QPalette:
    """Qt's style outlines in a darker shade of the window's colour, which cannot be seen if that is dark already."""
    outlined = QPalette(palette)
    outlined.setColor(_Role.Window, QColor(theme.muted))
    outlined.setColor(_Role.Base, QColor(theme.band))
    return outlined


def _palette(theme: Theme) -> QPalette:
    window = mix(theme.band, theme.rule, 0.25)
    palette = QPalette(QColor(mix(theme.band, theme.rule, 0.6 if theme.is_dark else 0)), QColor(window))
    colours = {
        (_Role.Base, _Role.ToolTipBase): theme.paper,
        (_Role.AlternateBase,): theme.band,
        (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText): theme.text,
        (_Role.PlaceholderText,): theme.muted,
        (_Role.Mid,): theme.rule,
        (_Role.Highlight, _Role.Link, _Role.Accent): theme.accent,
        (_Role.HighlightedText,): text_on(theme.accent),
    }
    for roles, colour in colours.items():
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(mix(theme.muted, theme.faint, 0.6)))
    return palette


def translucent(colour: int, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result
