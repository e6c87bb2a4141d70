"""The options that bring motif hits to a command."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from alnwright.cli.messages import warn
from alnwright.cli.options import NumberRange
from alnwright.motifs.overlay import HitSource, Overlay, Scan
from alnwright.motifs.readers.motif_files import read_motifs
from alnwright.motifs.readers.results import read_result
from alnwright.motifs.scanning.scan import Background, ScanOptions

_OPTIONS = (
    click.option(
        "--motifs", metavar="FILE", help="Scan for the motifs of MEME, STREME, JASPAR, TRANSFAC, HOMER and others."
    ),
    click.option("--hits", metavar="FILE", help="Take the hits of MAST or FIMO, or the sites of MEME."),
    click.option(
        "--threshold",
        type=NumberRange(0, 1, min_open=True),
        default=1e-4,
        metavar="P",
        help="With --motifs: hits have a p-value below this.  [default: 0.0001]",
    ),
    click.option(
        "--strands", type=click.Choice(["both", "forward"]), default="both", help="With DNA motifs.  [default: both]"
    ),
    click.option(
        "--background",
        type=click.Choice(["mast", "file", "alignment"]),
        default="mast",
        help="With --motifs: whose letter frequencies give the p-values.  [default: mast]",
    ),
)


def hit_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and hands the command their outcome as `hit_source`."""

    @wraps(command)
    def with_source(
        motifs: str | None, hits: str | None, threshold: float, strands: str, background: Background, **others: Any
    ) -> None:
        if motifs and hits:
            raise click.UsageError("Give --motifs or --hits, not both.")
        source: HitSource | None = read_result(hits) if hits else None
        if motifs:
            source = Scan(read_motifs(motifs), ScanOptions(threshold, strands == "both", background))
        command(hit_source=source, **others)

    decorated: Callable[..., None] = with_source
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def warn_of_hits(path: str, overlay: Overlay) -> None:
    for warning in filter(None, (overlay.doubts(), threshold_advice(overlay))):
        warn(path, warning)


def threshold_advice(overlay: Overlay) -> str:
    return overlay.threshold_advice("--threshold")
