"""`alnwright view`: the window."""

import click

from alnwright.base.errors import TooLargeError
from alnwright.cli.hit_options import hit_options, warn_of_hits
from alnwright.cli.messages import warn
from alnwright.cli.options import atom_option, from_option
from alnwright.cli.progress import progress_bar
from alnwright.files.reading import open_alignment_or_motifs
from alnwright.formats.format import Format
from alnwright.gui.app.application import start_qt
from alnwright.gui.app.preflight import has_display
from alnwright.io.source import STANDARD_STREAM
from alnwright.motifs.overlay import HitSource, Overlay


@click.command()
@click.argument("paths", metavar="[FILE ...]", nargs=-1)
@hit_options
@atom_option
@from_option
def view(
    paths: tuple[str, ...], hit_source: HitSource | None, atom_folders: tuple[str, ...], input_format: Format | None
) -> None:
    """Open files in the window. One of motifs or hits is drawn on the others."""
    if hit_source and not paths:
        raise click.UsageError("--motifs and --hits need an alignment to draw on.")
    files, motif_files, refusals = [], [], []
    for path in paths:
        try:
            with progress_bar(f"Reading {path}") as progress:
                opened = open_alignment_or_motifs(path, progress, input_format)
        except TooLargeError as error:
            if path == STANDARD_STREAM or not has_display():
                raise
            refusals.append(error.with_traceback(None))
            continue
        if opened.motif_file:
            motif_files.append(opened.motif_file)
        if opened.file:
            files.append(opened.file)
        del opened
    if len(motif_files) > (0 if hit_source else 1):
        raise click.UsageError("Give one file of motifs or hits.")
    overlays = [Overlay.of(hit_source, file.record(0).alignment) for file in files] if hit_source else []
    for number in range(len(overlays)):  # By number, so that no name is left holding a file.
        warn_of_hits(files[number].path, overlays[number])
    start_qt(on_screen=True)
    from alnwright.gui.window import launch

    window = launch.show_window(files, hit_source, overlays, atom_folders)
    del files, overlays  # So that closing a tab frees its memory.
    launch.offer_excerpts(window, refusals)
    if motif_files:
        launch.draw_motif_file(window, motif_files[0])
        if doubts := launch.doubts_about_hits(window):
            warn(motif_files[0].path, doubts)
    launch.wait_for_window()
