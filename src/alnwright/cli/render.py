"""`alnwright render`: a picture of an alignment, with no display needed."""

from pathlib import PurePath

import click

from alnwright.analysis.profile import Profile
from alnwright.cli.common import (
    Span,
    alignment_option,
    alphabet_option,
    first_alignment,
    show_problems,
    warn,
    within,
    writing,
)
from alnwright.cli.hit_options import hit_options
from alnwright.drawing.lines import Arrangement
from alnwright.drawing.scene import Scene
from alnwright.drawing.scheme_files import read_scheme, scheme_for, shipped_schemes
from alnwright.drawing.theme import DARK, LIGHT
from alnwright.formats.saving import save
from alnwright.formats.source import STANDARD_STREAM
from alnwright.gui.launch import start_qt
from alnwright.model.problems import FormatError
from alnwright.motifs.overlay import HitSource, Overlay


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT.png")
@hit_options
@click.option("--rows", type=Span(), help="Only these sequences.")
@click.option("--columns", type=Span(), help="Only these columns.")
@click.option(
    "--scheme", metavar="NAME|FILE", help=f"Residue colours: a scheme's file, or one of {', '.join(shipped_schemes())}."
)
@click.option("--dark", is_flag=True, help="Draw on a dark ground.")
@click.option("--scale", type=click.FloatRange(0.1, 16), default=1.0, help="Pixels for each pixel of the window.")
@alignment_option
@alphabet_option
def render(
    source: str,
    target: str,
    hit_source: HitSource | None,
    rows: range | None,
    columns: range | None,
    scheme: str | None,
    dark: bool,
    scale: float,
    choice: str | None,
    alphabet: str | None,
) -> None:
    """Draw an alignment with its tracks as a PNG picture."""
    if target != STANDARD_STREAM and PurePath(target).suffix.lower() != ".png":
        raise click.UsageError("OUT must end in .png.")
    file = first_alignment(source, choice, alphabet)
    (alignment,) = file.alignments
    show_problems(file.problems)
    colours = (shipped_schemes().get(scheme) or read_scheme(scheme)) if scheme else None
    if colours and alignment.alphabet not in colours.alphabets:
        raise click.UsageError(f"The scheme {scheme} does not colour {alignment.alphabet}.")
    scene = Scene(
        alignment, Arrangement.initial(alignment), DARK if dark else LIGHT, scheme_for(alignment.alphabet, colours)
    )
    scene.profile = Profile.of(alignment.sequences)
    if hit_source:
        scene.overlay = Overlay.of(hit_source, alignment)
        if doubts := scene.overlay.doubts():
            warn(source, doubts)

    start_qt(on_screen=False)
    from alnwright.drawing.figure import Extent, FigureError, render_png

    extent = Extent(within(rows, alignment.n_rows, "row"), within(columns, alignment.n_columns, "column"))
    try:
        picture = render_png(scene, extent, scale)
    except FigureError as error:
        raise FormatError(source, None, str(error)) from error
    with writing(target):
        save(target, [picture])
