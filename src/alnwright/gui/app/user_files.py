"""Where the program keeps the user's own files."""

import os
from pathlib import Path

from PySide6.QtCore import QStandardPaths


def user_folder() -> Path:
    """ALNWRIGHT_HOME if it is set, else 'alnwright' in the system's folder for settings."""
    if chosen := os.environ.get("ALNWRIGHT_HOME"):
        return Path(chosen)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation), "alnwright")
