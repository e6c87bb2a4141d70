"""`alnwright render`: a figure of an alignment, with no display needed."""

from dataclasses import replace
from typing import Any

import click
import numpy as np
from click.core import ParameterSource

from alnwright.analysis.covariation.significant import SignificantPairs
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import some
from alnwright.cli.cov_option import cov_option, read_fitting_cov
from alnwright.cli.hit_options import hit_options, warn_of_hits
from alnwright.cli.messages import show_problems
from alnwright.cli.options import NumberRange, Span, atom_option, input_options, kind_of, within
from alnwright.cli.reading import Input
from alnwright.drawing.figures.options import (
    KINDS,
    MOST_MILLIMETRES,
    PAPERS,
    SCREEN_DPI,
    FigureOptions,
    Medium,
    RnaOptions,
)
from alnwright.files.checking import all_problems
from alnwright.gui.app.application import start_qt
from alnwright.model.alignment import Alignment
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.block_diagram import AXES, ORDERS, DiagramOptions
from alnwright.viewing.plots import PLOTS
from alnwright.viewing.scene import Scene
from alnwright.viewing.scheme_files import read_scheme, scheme_for, shipped_schemes
from alnwright.viewing.style import Style
from alnwright.viewing.theme import DARK, LIGHT

_OF_CELLS = ("columns", "wrap", "tracks", "plots", "scheme", "hide_inserts")
_OF_ROWS = ("rows", "descriptions")
_OF_DIAGRAM = ("along", "order", "width")
_UNUSED_BY = {
    "--2d": _OF_ROWS + _OF_CELLS,
    "--diagram": (*_OF_CELLS, "cov_path"),
    "--logos": (*_OF_ROWS, *_OF_CELLS, "cov_path"),
}


def _style(alignment: Alignment, scheme_name: str | None, dark: bool) -> Style:
    scheme = (shipped_schemes().get(scheme_name) or read_scheme(scheme_name)) if scheme_name else None
    if scheme and alignment.alphabet not in scheme.alphabets:
        raise click.UsageError(f"The scheme {scheme_name} does not colour {alignment.alphabet}.")
    return Style(DARK if dark else LIGHT, scheme_for(alignment.alphabet, scheme))


def _tags(alignment: Alignment, tracks: str | None) -> frozenset[str] | None:
    if tracks is None:
        return None
    tags = frozenset(tracks.split(",")) - {"", "none"}
    if unknown := sorted(tags.difference(alignment.column_tracks.labels, alignment.residue_tracks.labels)):
        raise click.UsageError(f"--tracks: the alignment has no track {some(unknown)}.")
    return tags


def _given(names: tuple[str, ...]) -> list[str]:
    context = click.get_current_context()
    return [
        parameter.opts[0]
        for parameter in context.command.params
        if parameter.name in names and context.get_parameter_source(parameter.name) is ParameterSource.COMMANDLINE
    ]


def _refuse_unused(hit_source: HitSource | None) -> None:
    flags = _given(("is_2d", "is_diagram", "is_logos"))
    if len(flags) > 1:
        raise click.UsageError(f"Give only one of {' and '.join(flags)}.")
    if flags != ["--diagram"] and (unused := _given(_OF_DIAGRAM)):
        raise click.UsageError(f"{unused[0]} needs --diagram.")
    for flag in flags:
        unused = _given(_UNUSED_BY[flag])
        if flag == "--2d":
            if unused or hit_source:
                raise click.UsageError(
                    f"--2d draws the whole structure, and takes no {some(unused) or 'motifs or hits'}."
                )
        elif not hit_source:
            raise click.UsageError(f"{flag} needs --motifs or --hits.")
        elif unused:
            raise click.UsageError(f"{flag} takes no {some(unused)}.")


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--to", type=click.Choice(list(KINDS)), help="Default: by OUT's ending, and png for '-'.")
@click.option("--rows", type=Span(), help="Only these sequences.")
@click.option("--columns", type=Span(), help="Only these columns.")
@click.option(
    "--wrap",
    type=click.IntRange(0),
    metavar="N",
    help="Columns to a block; 0 for one block. Default: about 80.",
)
@click.option("--title", default="", help="A heading.")
@click.option("--tracks", metavar="TAG,TAG|none", help="Default: all that are not empty.")
@click.option(
    "--plot",
    "plots",
    type=click.Choice([plot.name for plot in PLOTS]),
    multiple=True,
    help="Add this under each block.",
)
@click.option("--sequences/--no-sequences", default=True, help="Without them, only column tracks and plots are drawn.")
@click.option("--numbers/--no-numbers", default=True, help="Residue numbers at the ends of the rows.")
@click.option("--arcs/--no-arcs", default=True, help="Base pairs.")
@click.option("--cartoons/--no-cartoons", default=True, help="Helices and strands.")
@click.option("--descriptions", is_flag=True, help="Label each sequence with its description as well as its name.")
@click.option("--legend/--no-legend", default=True)
@click.option("--hide-inserts", is_flag=True, help="Leave out insert columns, and mark where they were.")
@click.option("--2d", "is_2d", is_flag=True, help="Draw an RNA's consensus structure in two dimensions instead.")
@click.option("--diagram", "is_diagram", is_flag=True, help="Draw the block diagram of the hits instead.")
@click.option(
    "--along", type=click.Choice(list(AXES)), default="sequence", show_default=True, help="The diagram's axis."
)
@click.option(
    "--order",
    type=click.Choice(list(ORDERS)),
    default="rows",
    show_default=True,
    help="Of the diagram's rows. 'tree' draws the file's tree beside them, or else a neighbour-joining one.",
)
@click.option(
    "--width",
    type=click.IntRange(1, MOST_MILLIMETRES),
    metavar="MM",
    help="Of the diagram, in millimetres. A PDF has that width with --paper fit.",
)
@click.option("--logos", "is_logos", is_flag=True, help="Draw the logos of the motifs instead.")
@cov_option
@hit_options
@click.option(
    "--scheme", metavar="NAME|FILE", help=f"Residue colours: a scheme's file, or one of {', '.join(shipped_schemes())}."
)
@click.option("--dark", is_flag=True, help="Draw on a dark background.")
@click.option("--paper", type=click.Choice(list(PAPERS)), default="a4", show_default=True, help="For PDF.")
@click.option("--dpi", type=NumberRange(10, 4800), default=SCREEN_DPI, show_default=True, help="For PNG.")
@atom_option
@input_options()
def render(source: str, target: str, hit_source: HitSource | None, input: Input, **given: Any) -> None:
    """Draw an alignment with its tracks as PDF, SVG, PNG or HTML."""
    medium = Medium(given["to"] or kind_of(target), given["paper"], given["dpi"])
    _refuse_unused(hit_source)
    file = input.first_alignment(source)
    file.atom_files.given = given["atom_folders"]
    (alignment,) = file.alignments
    show_problems(all_problems(file))
    options = FigureOptions(
        np.array(within(given["rows"], alignment.n_rows, "row")),
        within(given["columns"], alignment.n_columns, "column"),
        tracks=_tags(alignment, given["tracks"]),
        **{name: given[name] for name in ("wrap", "title", "plots", "sequences", "numbers", "arcs", "legend")},
    )
    style = _style(alignment, given["scheme"], given["dark"])
    style = replace(style, cartoons=given["cartoons"], descriptions=given["descriptions"])
    arrangement = replace(Arrangement.initial(alignment), hides_inserts=given["hide_inserts"])
    overlay = Overlay.of(hit_source, alignment) if hit_source else None
    if overlay:
        warn_of_hits(source, overlay)
    cov_path = given["cov_path"]
    significant = SignificantPairs(read_fitting_cov(cov_path, alignment), alignment) if cov_path else None
    scene = Scene(alignment, arrangement, style, overlay=overlay, significant=significant)
    start_qt(on_screen=False)
    from alnwright.cli.figure_files import write_alignment, write_diagram, write_logos, write_rna

    try:
        if given["is_2d"]:
            rna_options = RnaOptions(options.title, style.theme, numbers=options.numbers, legend=options.legend)
            write_rna(scene, rna_options, target, medium)
        elif given["is_diagram"]:
            diagram_options = DiagramOptions(given["along"], given["order"], rows=options.rows)
            write_diagram(scene, diagram_options, options.title, options.legend, given["width"], target, medium)
        elif given["is_logos"]:
            write_logos(scene, options.title, target, medium)
        else:
            write_alignment(scene, options, file.atom_files, target, medium)
    except EditError as error:
        raise FormatError(source, None, str(error)) from error
