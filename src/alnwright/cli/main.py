"""The `alnwright` command."""

import importlib
from typing import Any

import click

from alnwright.cli.start import COMMANDS, reporting_errors


class _Commands(click.Group):
    """Imports only the command that is run, to start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module, name = COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(importlib.import_module(f"alnwright.cli.{module}"), name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or args[0] not in (*COMMANDS, "--version", *ctx.help_option_names):
            args = ["view", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with reporting_errors():
            return super().invoke(ctx)


@click.group(cls=_Commands)
@click.version_option(package_name="alnwright", message="alnwright %(version)s")
def commands() -> None:
    """View and edit annotated sequence alignments.

    Without a command, `alnwright [FILE ...]` opens the window. In every command '-' is standard input or output.
    """
