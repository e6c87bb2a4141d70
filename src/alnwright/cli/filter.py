"""`alnwright filter`: the window's edits from the command line."""

import click
import numpy as np

from alnwright.cli.common import Span, format_option, read_input, warn, within, write_output
from alnwright.model.alignment import Alignment
from alnwright.model.columns import keep_columns
from alnwright.model.edits import EditError, perform
from alnwright.model.problems import FormatError, some
from alnwright.model.ranges import split_name
from alnwright.model.rows import delete_rows


def _rows_named(alignment: Alignment, name: str) -> list[int]:
    """By full name, or else every range of the sequence with that bare name."""
    exact = [row for row, other in enumerate(alignment.names) if other == name]
    return exact or [row for row, other in enumerate(alignment.names) if split_name(other)[0] == name]


@click.command("filter")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--drop", metavar="NAME", multiple=True, help="Delete this sequence; without a range, all of that name.")
@click.option("--columns", type=Span(), help="Keep only these columns.")
@format_option
def filter_command(source: str, target: str, drop: tuple[str, ...], columns: range | None, to: str | None) -> None:
    """Delete rows or trim columns. Tracks, notes and ranges follow, and nothing else changes."""
    file = read_input(source)
    if unknown := [name for name in drop if not any(_rows_named(alignment, name) for alignment in file.alignments)]:
        raise FormatError(source, None, f"there is no sequence {some(unknown)}")
    for alignment in file.alignments:
        rows = np.array([row for name in drop for row in _rows_named(alignment, name)], np.int64)
        try:
            perform(alignment, delete_rows(alignment, rows))
            outcome = perform(alignment, keep_columns(alignment, within(columns, alignment.n_columns, "column")))
        except EditError as error:
            raise FormatError(source, None, str(error)) from error
        for remark in outcome.remarks:
            warn(source, remark)
    write_output(file, target, to)
