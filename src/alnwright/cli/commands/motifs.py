"""`alnwright motifs`: hits as a table."""

import sys

import click

from alnwright.cli.hit_options import hit_options, threshold_advice
from alnwright.cli.messages import warn
from alnwright.cli.options import input_options
from alnwright.cli.reading import Input
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.reports import REPORTS


@click.command()
@click.argument("path", metavar="ALIGNMENT")
@hit_options
@click.option(
    "--format",
    "report",
    type=click.Choice(list(REPORTS)),
    default="hits",
    help="A row per hit or per sequence, or GFF3.",
)
@input_options()
def motifs(path: str, hit_source: HitSource | None, report: str, input: Input) -> None:
    """Print where motifs hit the rows of an alignment."""
    if hit_source is None:
        raise click.UsageError("Give --motifs FILE or --hits FILE.")
    header, lines_of = REPORTS[report]
    advice = ""
    for number, alignment in enumerate(each for piece in input.pieces(path) for each in piece.alignments):
        overlay = Overlay.of(hit_source, alignment)
        if number == 0:
            click.echo(header)
        sys.stdout.writelines(line + "\n" for line in lines_of(alignment, overlay))
        if doubts := overlay.doubts():
            warn(path, doubts)
        if number == 0 or len(overlay.hits):  # Of many families, most have no hit, and that needs no advice.
            advice = threshold_advice(overlay)
    if advice:
        warn(path, advice)
