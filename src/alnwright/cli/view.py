"""`alnwright view`: the window."""

import click

from alnwright.cli.common import atom_option
from alnwright.cli.hit_options import hit_options
from alnwright.cli.progress import progress_bar
from alnwright.formats.source import STANDARD_STREAM
from alnwright.gui.launch import show_window, wait_for_window
from alnwright.gui.preflight import has_display
from alnwright.large_files import open_for_window
from alnwright.model.problems import TooLargeError
from alnwright.motifs.overlay import HitSource


@click.command()
@click.argument("paths", metavar="[FILE ...]", nargs=-1)
@hit_options
@atom_option
def view(paths: tuple[str, ...], hit_source: HitSource | None, atom_folders: tuple[str, ...]) -> None:
    """Open files in the window."""
    if hit_source and not paths:
        raise click.UsageError("--motifs and --hits need an alignment to draw on.")
    files, refusals = [], []
    for path in paths:
        try:
            with progress_bar(f"Reading {path}") as progress:
                files.append(open_for_window(path, progress))
            files[-1].atom_files.given = atom_folders
        except TooLargeError as error:
            if path == STANDARD_STREAM or not has_display():
                raise
            refusals.append(error.with_traceback(None))
    window = show_window(files, hit_source)
    from alnwright.gui.opening import offer_excerpt

    for refusal in refusals:
        offer_excerpt(window, refusal)
    wait_for_window()
