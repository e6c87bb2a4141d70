"""Hands the arguments to a command. Files alone go straight to the window, sparing it the time that click takes."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from alnwright.base.errors import DesktopError, EditError, FormatError

COMMANDS = {
    "view": "commands.view:view",
    "info": "commands.info:info",
    "check": "commands.check:check",
    "convert": "commands.convert:convert",
    "filter": "commands.filter:filter_command",
    "motifs": "commands.motifs:motifs",
    "tree": "commands.tree:tree",
    "render": "commands.render:render",
    "belvu": "belvu.command:belvu",
}


@contextmanager
def reporting_errors() -> Iterator[None]:
    """Those that a user can cause end the program with a message and the status 1."""
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except BrokenPipeError:
        raise  # The reader of a pipe has had enough; click ends quietly.
    except OSError as error:
        _abandon_output()
        what = error.filename or "cannot write to standard output"
        message = f"alnwright: {what}: {error.strerror or error}"
    except FormatError as error:
        message = str(error)
    except (DesktopError, EditError) as error:
        message = f"alnwright: {error}"
    except MemoryError:
        message = "alnwright: there is not enough memory for this alignment"
    except KeyboardInterrupt:
        message = "\nAborted!"
    else:
        return
    print(message, file=sys.stderr)
    sys.exit(1)


def _abandon_output() -> None:
    """Or else Python would try again, and fail aloud, as it exits."""
    with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _is_file(word: str) -> bool:
    return word not in COMMANDS and not word.startswith("-") and os.path.isfile(word)  # noqa: PTH113 - Path may raise


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A name must not stop a report in an ASCII locale.
    if all(map(_is_file, sys.argv[1:])):
        from alnwright.cli.window import run_window

        with reporting_errors():
            run_window(sys.argv[1:])
    else:
        from alnwright.cli.main import commands

        with reporting_errors():  # Help is printed before any command is run.
            commands(prog_name="alnwright", help_option_names=["-h", "--help"])
