"""Reads a setting of the window for code that runs without Qt."""

import configparser
import os
import re
import sys
from pathlib import Path

SETTINGS_NAME = "settings.ini"


def _user_folder() -> Path:
    """Where Qt puts it."""
    if chosen := os.environ.get("ALNWRIGHT_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        base = "~/Library/Preferences"
    else:
        base = os.environ.get("XDG_CONFIG_HOME") or "~/.config"
    return Path(base, "alnwright").expanduser()


def stored_text(key: str) -> str:
    """Empty if it is not set, or cannot be read."""
    parser = configparser.ConfigParser(interpolation=None, strict=False, delimiters="=")
    try:
        parser.read(_user_folder() / SETTINGS_NAME, encoding="utf-8")
    except (configparser.Error, UnicodeError, RuntimeError):
        return ""
    # Qt quotes a text with a comma or the like, and escapes quotes and backslashes.
    return re.sub(r'\\(.)|"', lambda match: match[1] or "", parser.get("General", key, fallback=""))
