"""The `alnwright` command."""

import io
import sys
from typing import Any

import click

from alnwright.cli.belvu.command import belvu
from alnwright.cli.check import check
from alnwright.cli.convert import convert
from alnwright.cli.filter import filter_command
from alnwright.cli.info import info
from alnwright.cli.motifs import motifs
from alnwright.cli.render import render
from alnwright.cli.tree import tree
from alnwright.cli.view import view
from alnwright.gui.preflight import DesktopError
from alnwright.model.edits import EditError
from alnwright.model.problems import FormatError


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*self.commands, "--version", *ctx.help_option_names):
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


@click.group(cls=_Commands, commands=[view, info, check, convert, filter_command, motifs, tree, render, belvu])
@click.version_option(package_name="alnwright", message="alnwright %(version)s")
def commands() -> None:
    """View and edit annotated sequence alignments.

    Without a command, `alnwright [FILE ...]` opens the window. In every command '-' is standard input or output.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A name must not stop a report in an ASCII locale.
    commands(prog_name="alnwright", help_option_names=["-h", "--help"])
