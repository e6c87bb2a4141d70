"""Which operating system's rules hold. Tests put another in its place."""

import sys

NAME = sys.platform


def is_windows() -> bool:
    return NAME == "win32"


def is_macos() -> bool:
    return NAME == "darwin"
