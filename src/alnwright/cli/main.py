"""The `alnwright` command."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from alnwright.base.errors import DesktopError, EditError, FormatError
from alnwright.base.system import is_windows
from alnwright.cli.belvu.command import belvu
from alnwright.cli.commands.check import check
from alnwright.cli.commands.convert import convert
from alnwright.cli.commands.diff import diff
from alnwright.cli.commands.filter import filter_command
from alnwright.cli.commands.info import info
from alnwright.cli.commands.motifs import motifs
from alnwright.cli.commands.pairs import pairs
from alnwright.cli.commands.render import render
from alnwright.cli.commands.tree import tree
from alnwright.cli.commands.view import view

COMMANDS = (view, info, check, convert, diff, filter_command, motifs, pairs, tree, render, belvu)


@contextmanager
def _reporting_errors() -> Iterator[None]:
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
        message = f"alnwright: {error.filename or 'cannot write to standard output'}: {error.strerror or error}"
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


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*self.commands, "--version", *ctx.help_option_names):
            args = ["view", *args]
        with _reporting_errors():  # The help is printed here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _reporting_errors():
            return super().invoke(ctx)


@click.group(cls=_Commands, commands=COMMANDS)
@click.version_option(package_name="alnwright", message="alnwright %(version)s")
def commands() -> None:
    """View and edit annotated sequence alignments.

    Without a command, `alnwright [FILE ...]` opens the window. In every command '-' is standard input or output.
    """


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # As under pythonw.
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            if is_windows() and not stream.isatty():  # It would take the code page, which the next program does not.
                stream.reconfigure(encoding="utf-8")
            stream.reconfigure(errors="backslashreplace")  # A name must not stop a report in an ASCII locale.


def run() -> None:
    prepare_streams()
    commands(prog_name="alnwright", help_option_names=["-h", "--help"])
