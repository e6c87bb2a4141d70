"""`alnwright view`: the window."""

import click

from alnwright.cli.common import atom_option, read_input
from alnwright.cli.hit_options import hit_options
from alnwright.gui.launch import show_window, wait_for_window
from alnwright.motifs.overlay import HitSource


@click.command()
@click.argument("paths", metavar="[FILE ...]", nargs=-1)
@hit_options
@atom_option
def view(paths: tuple[str, ...], hit_source: HitSource | None, atom_folders: tuple[str, ...]) -> None:
    """Open files in the window."""
    if hit_source and not paths:
        raise click.UsageError("--motifs and --hits need an alignment to draw on.")
    files = [read_input(path) for path in paths]
    for file in files:
        file.atom_files.given = atom_folders
    show_window(files, hit_source)
    wait_for_window()
