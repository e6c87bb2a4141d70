"""The `alnwright` command."""

import importlib
import io
import sys
from typing import Any

import click

from alnwright.gui.preflight import DesktopError
from alnwright.model.edits import EditError
from alnwright.model.problems import FormatError

_COMMANDS = {
    "view": "view:view",
    "info": "info:info",
    "check": "check:check",
    "convert": "convert:convert",
    "filter": "filter:filter_command",
    "motifs": "motifs:motifs",
    "tree": "tree:tree",
    "render": "render:render",
    "belvu": "belvu.command:belvu",
}


class _Commands(click.Group):
    """Imports only the command that is run, to start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module, name = _COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(importlib.import_module(f"alnwright.cli.{module}"), name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*_COMMANDS, "--version", *ctx.help_option_names):
            args = ["view", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FormatError as error:
            click.echo(error, err=True)
        except (DesktopError, EditError) as error:
            click.echo(f"alnwright: {error}", err=True)
        except MemoryError:
            click.echo("alnwright: there is not enough memory for this alignment", err=True)
        raise click.exceptions.Exit(1)


@click.group(cls=_Commands)
@click.version_option(package_name="alnwright", message="alnwright %(version)s")
def commands() -> None:
    """View and edit annotated sequence alignments.

    Without a command, `alnwright [FILE ...]` opens the window. In every command '-' is standard input or output.
    """


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A name must not stop a report in an ASCII locale.
    commands(prog_name="alnwright", help_option_names=["-h", "--help"])
