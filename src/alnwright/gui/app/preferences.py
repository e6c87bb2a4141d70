"""The user's settings, kept in an INI file."""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import QByteArray, QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication

from alnwright.base.errors import FormatError
from alnwright.drawing.metrics import DEFAULT_COLUMN_PERCENT, DEFAULT_ZOOM
from alnwright.gui.app.user_files import user_folder
from alnwright.io.writing import save
from alnwright.model.alphabet import Alphabet
from alnwright.viewing.scheme_files import read_scheme, scheme_for, scheme_text, shipped_scheme
from alnwright.viewing.schemes import Scheme
from alnwright.viewing.theme import DARK, LIGHT, Theme

SETTINGS_VERSION = 1
_MOST_RECENT = 10
_MIDDLE_LIGHTNESS = 128
_LONGEST_STEM = 80

Value = TypeVar("Value", bool, int, str, QByteArray)


class Setting(Generic[Value]):
    """An attribute of Preferences. A stored value that cannot be read gives the default."""

    def __init__(self, default: Value, restyles: bool = True) -> None:
        self._default: Value = default
        self._restyles = restyles

    def __set_name__(self, owner: type, name: str) -> None:
        self._key = name

    def __get__(self, preferences: "Preferences", owner: type) -> Value:
        value = preferences.read(self._key, self._default)
        return value if isinstance(value, type(self._default)) else self._default

    def __set__(self, preferences: "Preferences", value: Value) -> None:
        preferences.write(self._key, value, self._restyles)


class Preferences(QObject):
    """Owns the user's settings, colour schemes and recent files, and announces the changes that show."""

    changed = Signal()
    folders_changed = Signal()

    theme_name = Setting("system")
    protein_scheme = Setting("")
    nucleotide_scheme = Setting("")
    by_conservation = Setting(True)
    cartoons = Setting(True)
    descriptions = Setting(False)
    plots = Setting("conservation hits pairs")
    """The names of the plots that are shown."""
    arcs = Setting(True)
    overview = Setting(True)
    wrapped = Setting(False)
    side_panel = Setting(False)
    """Whether it is open from the start."""
    side_panel_opens = Setting(True)
    """Whether it opens by itself when it has something to say."""
    zoom = Setting(DEFAULT_ZOOM, restyles=False)
    column_percent = Setting(DEFAULT_COLUMN_PERCENT, restyles=False)
    fetch_command = Setting("", restyles=False)
    infernal_folder = Setting("", restyles=False)
    """Read from the file by `analysis.profiles.infernal`, for the window and the commands alike."""
    geometry = Setting(QByteArray(), restyles=False)
    panels = Setting(QByteArray(), restyles=False)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._known: dict[str, object] = {}
        """What has been read or set; the store is too slow to ask while painting."""
        self.store = QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat, self)
        if not self.store.contains("version"):
            self.store.setValue("version", SETTINGS_VERSION)
        # Older settings lack these two. There a zoom had columns of full width, and a shut panel stayed shut.
        self.read("column_percent", 100 if self.store.contains("zoom") else DEFAULT_COLUMN_PERCENT)
        self.read("side_panel_opens", self.store.value("side_panel", True, bool))

    def choose_cell_size(self, zoom: int, column_percent: int) -> None:
        self.zoom = zoom
        self.column_percent = column_percent

    def choose_side_panel(self, is_open: bool) -> None:
        # Stored alone, a shut panel would be taken for an older setting.
        self.write("side_panel_opens", self.side_panel_opens, restyles=False)
        self.side_panel = is_open

    def read(self, key: str, default: object) -> object:
        if key not in self._known:
            self._known[key] = self.store.value(key, default, type(default))
        return self._known[key]

    def write(self, key: str, value: object, restyles: bool) -> None:
        self._known[key] = value
        self.store.setValue(key, value)
        if restyles:
            self.changed.emit()

    @property
    def theme(self) -> Theme:
        lightness = QGuiApplication.palette().base().color().lightness()
        return DARK if lightness < _MIDDLE_LIGHTNESS else LIGHT

    @cached_property
    def own_schemes(self) -> dict[str, Scheme]:
        """The user's, by 'own/' and their file's name. One that cannot be read is passed over, and left as it is."""
        schemes = {}
        for path in sorted(user_folder().glob("schemes/*.toml")):
            with suppress(FormatError):
                schemes[f"own/{path.stem}"] = read_scheme(str(path))
        return schemes

    def scheme(self, alphabet: Alphabet) -> Scheme:
        name = self.nucleotide_scheme if alphabet.is_nucleic else self.protein_scheme
        return scheme_for(alphabet, self.own_schemes.get(name) if name.startswith("own/") else shipped_scheme(name))

    def choose_scheme(self, alphabet: Alphabet, name: str) -> None:
        if alphabet.is_nucleic:
            self.nucleotide_scheme = name
        else:
            self.protein_scheme = name

    def keep_scheme(self, scheme: Scheme) -> str:
        """Save it under its title, and return its name. Raises OSError."""

        stem = re.sub(r"\W+", "-", scheme.title.lower()).strip("-")[:_LONGEST_STEM] or "scheme"
        folder = user_folder() / "schemes"
        folder.mkdir(parents=True, exist_ok=True)
        save(str(folder / f"{stem}.toml"), [scheme_text(scheme).encode()])
        self.own_schemes[f"own/{stem}"] = scheme
        return f"own/{stem}"

    def _paths(self, key: str) -> list[str]:
        stored = self.store.value(key, [], list)
        return [path for path in stored if isinstance(path, str)] if isinstance(stored, list) else []

    @property
    def atom_folders(self) -> list[str]:
        return self._paths("atom_folders")

    @atom_folders.setter
    def atom_folders(self, folders: list[str]) -> None:
        self.store.setValue("atom_folders", folders)
        self.folders_changed.emit()

    @property
    def recent_files(self) -> list[str]:
        return self._paths("recent_files")

    def remember(self, path: str) -> None:
        full = str(Path(path).absolute())
        others = [old for old in self.recent_files if old != full]
        self.store.setValue("recent_files", [full, *others][:_MOST_RECENT])
