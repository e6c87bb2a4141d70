"""`alnwright view`: the window."""

import click

from alnwright.cli.hit_options import hit_options
from alnwright.cli.options import atom_option
from alnwright.cli.window import run_window
from alnwright.motifs.overlay import HitSource


@click.command()
@click.argument("paths", metavar="[FILE ...]", nargs=-1)
@hit_options
@atom_option
def view(paths: tuple[str, ...], hit_source: HitSource | None, atom_folders: tuple[str, ...]) -> None:
    """Open files in the window."""
    if hit_source and not paths:
        raise click.UsageError("--motifs and --hits need an alignment to draw on.")
    run_window(paths, hit_source, atom_folders)
