"""The recovery copies that no window of this host is keeping. A lock file beside each tells whose it is."""

import glob
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QSysInfo

from alnwright.files.recovery.reading import label_of
from alnwright.files.recovery.writing import SUFFIX
from alnwright.gui.app.user_files import user_folder
from alnwright.io.writing import sweep_drafts


def recovery_folder() -> Path:
    return user_folder() / "recovery"


def lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # A lock is stale only when its process is gone, however old it is.
    return lock


@dataclass(frozen=True)
class Leftover:
    copy: Path
    name: str
    time: float
    host: str
    """Empty, or the other host that wrote it. Whether its window is still open cannot be told from here."""

    def claim(self) -> QLockFile:
        """So that no other window offers it while it is being restored."""
        lock = lock_for(self.copy)
        if not lock.tryLock(0):
            lock.removeStaleLockFile()
            lock.tryLock(0)
        return lock

    def discard(self) -> None:
        for path in [self.copy, *self.copy.parent.glob(f"{glob.escape(self.copy.stem)}.*.text")]:
            with suppress(OSError):
                path.unlink()
        lock_for(self.copy).removeStaleLockFile()


def _keeper(copy: Path) -> str | None:
    """None if a program on this host is keeping the copy; else the other host that may be, or nothing."""
    lock = lock_for(copy)
    if lock.tryLock(0):
        lock.unlock()
        return ""
    import psutil  # Seldom needed, and slow to load at every start.

    try:
        process, _, host = Path(lock.fileName()).read_text(errors="replace").splitlines()[:3]
        is_running = psutil.pid_exists(int(process))
    except (OSError, ValueError, OverflowError):
        return ""
    if host != QSysInfo.machineHostName():
        return host
    return None if is_running else ""


def leftovers() -> list[Leftover]:
    found = []
    for copy in sorted(recovery_folder().glob(f"*{SUFFIX}")):
        if (host := _keeper(copy)) is not None:
            with suppress(OSError):
                found.append(Leftover(copy, *label_of(copy), host))
    return found


def sweep() -> None:
    """Delete the drafts, locks and texts that a crash has left without a copy."""
    sweep_drafts(recovery_folder())
    sweep_drafts(user_folder() / "schemes")
    paths = [*recovery_folder().glob("*.lock"), *recovery_folder().glob("*.text")]
    for copy in {path.with_name(path.name.partition(".")[0] + SUFFIX) for path in paths}:
        if not copy.exists() and _keeper(copy) == "":
            Leftover(copy, name="", time=0, host="").discard()
