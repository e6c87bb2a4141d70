"""Running outside programs: without a shell, in a folder of their own, and so that they can be cancelled."""

import atexit
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import printable

_POLL_SECONDS = 0.05
_LONGEST_COMPLAINT = 300
_RUNNING: set["subprocess.Popen[bytes]"] = set()


@dataclass(frozen=True)
class Program:
    title: str
    """As messages name it."""
    command: tuple[str, ...]


def find_program(title: str, name: str, folder: str | None = None) -> Program | None:
    """In `folder`, or else on the PATH."""
    path = (shutil.which(name, path=folder) if folder else None) or shutil.which(name)
    return Program(title, (str(Path(path).absolute()),)) if path else None


def own_script(title: str, path: str, bundle_flag: str) -> Program:
    """A module of ours as a program. A bundle has no Python to start, so it starts itself with `bundle_flag`."""
    is_bundle = getattr(sys, "frozen", False)
    return Program(title, (sys.executable, bundle_flag) if is_bundle else (sys.executable, "-P", path))


@dataclass(frozen=True)
class Workplace:
    """A temporary folder in which programs run, so that their arguments can name files without a path."""

    folder: Path
    progress: Progress

    def write(self, name: str, data: bytes) -> None:
        with _explaining_the_disk():
            (self.folder / name).write_bytes(data)

    def read(self, program: Program, name: str) -> bytes:
        try:
            return (self.folder / name).read_bytes()
        except FileNotFoundError:
            raise EditError(f"{program.title} ended without writing its result.") from None

    def run(self, program: Program, arguments: Sequence[str] = (), stdin: bytes = b"") -> bytes:
        """Returns what it printed. If the progress callback raises, the program and its children are ended."""
        self.write(".stdin", stdin)
        source, output, errors = (self.folder / name for name in (".stdin", ".stdout", ".stderr"))
        with source.open("rb") as reading, output.open("wb") as printing, errors.open("wb") as complaining:
            try:
                process = subprocess.Popen(
                    [*program.command, *arguments],
                    stdin=reading,
                    stdout=printing,
                    stderr=complaining,
                    cwd=self.folder,
                    env=os.environ | {"TMPDIR": str(self.folder)},  # A program that is killed does not tidy up.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # On Windows each would open a console.
                )
            except OSError as error:
                raise EditError(f"{program.title} cannot be started: {error.strerror}: {program.command[0]}") from error
            status = self._wait_for(process)
        if status:
            raise EditError(f"{program.title} failed: {_cause(status, errors.read_bytes(), output.read_bytes())}")
        return output.read_bytes()

    def _wait_for(self, process: "subprocess.Popen[bytes]") -> int:
        _RUNNING.add(process)
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(_POLL_SECONDS)
                self.progress(0)
        finally:
            _end(process)
            _RUNNING.discard(process)


@contextmanager
def workplace(progress: Progress = no_progress) -> Iterator[Workplace]:
    with _explaining_the_disk():
        temporary = tempfile.TemporaryDirectory(prefix="alnwright-", ignore_cleanup_errors=True)
    with temporary as folder:
        yield Workplace(Path(folder), progress)


@contextmanager
def _explaining_the_disk() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EditError(f"The temporary folder cannot be used: {error.strerror or error}") from error


def _cause(status: int, errors: bytes, output: bytes) -> str:
    if status < 0:
        return f"it was ended by a signal ({signal.strsignal(-status)})"
    lines = (errors.strip() or output.strip()).decode(errors="replace").splitlines()
    # Infernal's complaints run over several lines, of which the first has the cause.
    first = next((number for number, line in enumerate(lines) if line.startswith("Error:")), -1)
    last_words = printable(" ".join(" ".join(lines[first:]).removeprefix("Error:").split()))[:_LONGEST_COMPLAINT]
    return last_words or f"it gave no reason (exit status {status})"


def _end(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is not None:
        return
    if sys.platform == "win32":
        import psutil

        with suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
        process.kill()
    else:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@atexit.register
def _end_all() -> None:
    """The threads that wait for them do not outlive the window."""
    for process in list(_RUNNING):
        _end(process)
