"""Finds out, before Qt is loaded, whether it can start. Qt itself would abort the process with no useful word."""

import ctypes
import importlib.util
import os
import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from alnwright.base.errors import DesktopError
from alnwright.base.system import is_windows


class _Manager(NamedTuple):
    program: str
    command: str


_MANAGERS = (
    _Manager("apt-get", "sudo apt-get install"),
    _Manager("dnf", "sudo dnf install"),
    _Manager("pacman", "sudo pacman -S"),
)
FONTS = "a font"
# The package for each of _MANAGERS. Any other libxcb-NAME.so.N follows a rule.
_PACKAGES = {
    FONTS: ("fonts-dejavu-core", "dejavu-sans-mono-fonts", "ttf-dejavu"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libX11", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}


def has_display() -> bool:
    if sys.platform != "linux" or _chosen_platform() not in ("", "xcb", "wayland"):
        return True
    has_x11 = _chosen_platform() != "wayland" and bool(os.environ.get("DISPLAY")) and _x_server_answers()
    return has_x11 or _uses_wayland()


def _uses_wayland() -> bool:
    """The variable outlives its display, as in a terminal multiplexer after a new login."""
    name = os.environ.get("WAYLAND_DISPLAY")
    if not name or _chosen_platform() == "xcb" or sys.platform != "linux":
        return False
    import socket

    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True


def offer_system_fonts() -> None:
    """On Windows, Qt's platform without a screen looks only in a folder of its own, which is empty."""
    if is_windows():
        os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "Fonts")))


def require_qt(on_screen: bool) -> None:
    """Raise DesktopError unless Qt can start: for a window, or only to draw pictures."""
    if on_screen and not has_display():
        stale = " (nothing answers at $WAYLAND_DISPLAY)" * bool(os.environ.get("WAYLAND_DISPLAY"))
        raise DesktopError(
            f"there is no display to open a window on{stale}; 'alnwright render FILE OUT.png' needs none"
        )
    uses_x11 = on_screen and _chosen_platform() in ("", "xcb") and not _uses_wayland()
    if missing := _missing_libraries("libqxcb.so" if uses_x11 else "libqoffscreen.so"):
        raise DesktopError(install_advice(missing))


def install_advice(missing: list[str]) -> str:
    need = f"Qt needs {', '.join(missing)}, which this system lacks."
    for index, manager in enumerate(_MANAGERS):
        if shutil.which(manager.program):
            packages = dict.fromkeys(_packages_of(library)[index] for library in missing)
            return f"{need} Install with:\n    {manager.command} {' '.join(packages)}"
    return f"{need} Install the packages that provide them."


def _packages_of(library: str) -> tuple[str, str, str]:
    name, _, version = library.partition(".so.")
    other = "libxcb" if name.startswith("libxcb") else name
    return _PACKAGES.get(library, (name.lower() + version, other, other))


def _chosen_platform() -> str:
    return re.split("[:;]", os.environ.get("QT_QPA_PLATFORM", ""))[0]


def _x_server_answers() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # The missing library is the fault to report.
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed


def _missing_libraries(plugin_name: str) -> list[str]:
    spec = importlib.util.find_spec("PySide6")
    if sys.platform != "linux" or spec is None or spec.origin is None:
        return []
    plugin = Path(spec.origin).parent / "Qt" / "plugins" / "platforms" / plugin_name
    if not plugin.exists():
        return []  # A distribution's own Qt brings its libraries with it.
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        import subprocess

        # The loader names only the first library that it misses; ldd names them all.
        first = re.findall(r"^(lib\S+): cannot open", str(error))
        listing = subprocess.run(["ldd", plugin], capture_output=True, text=True).stdout if shutil.which("ldd") else ""
        return sorted({*first, *re.findall(r"(\S+) => not found", listing)})
    return []
