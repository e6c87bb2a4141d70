"""`alnwright view`: the window."""

import click

from alnwright.gui.launch import run_window


@click.command()
@click.argument("paths", metavar="[FILE ...]", nargs=-1)
@click.option("--hits", metavar="FILE", help="Draw the hits of a MAST hit list or mast.xml.")
def view(paths: tuple[str, ...], hits: str | None) -> None:
    """Open files in the window."""
    if hits and not paths:
        raise click.UsageError("--hits needs an alignment to draw on.")
    run_window(paths, hits)
