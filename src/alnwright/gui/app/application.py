"""Starts Qt. Importing this module does not load it."""

import sys
from typing import TYPE_CHECKING

from alnwright.base.errors import DesktopError
from alnwright.gui.app.preflight import FONTS, install_advice, offer_system_fonts, require_qt

if TYPE_CHECKING:
    from PySide6.QtCore import QCoreApplication


def start_qt(on_screen: bool) -> "QCoreApplication":
    """The running application, or a new one. Raises DesktopError where Qt would abort."""
    if running := _running_application():
        return running
    require_qt(on_screen)
    offer_system_fonts()
    from PySide6.QtGui import QFontDatabase
    from PySide6.QtWidgets import QApplication

    application = QApplication(["alnwright"] if on_screen else ["alnwright", "-platform", "offscreen"])
    application.setDesktopFileName("alnwright")
    if not QFontDatabase.families():
        raise DesktopError(install_advice([FONTS]))
    return application


def _running_application() -> "QCoreApplication | None":
    core = sys.modules.get("PySide6.QtCore")
    return core.QCoreApplication.instance() if core else None
