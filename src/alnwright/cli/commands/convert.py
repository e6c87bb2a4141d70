"""`alnwright convert`: from one format to another."""

from typing import Literal

import click
import numpy as np

from alnwright.cli.messages import show_problems
from alnwright.cli.options import Span, format_option, input_options, within
from alnwright.cli.reading import Input
from alnwright.cli.rewriting import Rewriting
from alnwright.files.checking import all_problems
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.choices import Choices, MatchRule


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@format_option
@click.option("--block-width", type=click.IntRange(0), metavar="N", help="Columns to a line; 0 for one line per row.")
@click.option("--gap", type=click.Choice(["-", ".", "~", "_"]), help="Write every gap of the sequences as this.")
@click.option("--case", type=click.Choice(["upper", "lower"]), help="Write every residue in this case.")
@click.option("--ranges/--no-ranges", default=None, help="Give each name its /start-end, or take ranges off.")
@click.option("--rows", type=Span(), help="Only these sequences.")
@click.option("--columns", type=Span(), help="Only these columns; ranges and base pairs follow.")
@click.option(
    "--match-columns",
    type=click.Choice(["first", "rf", "case"]),
    help="For A2M and A3M: where the first row has residues, where RF has marks, or where a row has upper case or '-'.",
)
@click.option(
    "--rows-only",
    is_flag=True,
    help="Names and rows, without markup. From Stockholm to a name without an ending, a Pfam SEED.",
)
@input_options()
def convert(
    source: str,
    target: str,
    to: str | None,
    block_width: int | None,
    gap: str | None,
    case: Literal["upper", "lower"] | None,
    ranges: bool | None,
    rows: range | None,
    columns: range | None,
    match_columns: MatchRule | None,
    rows_only: bool,
    input: Input,
) -> None:
    """Write a file in another format, saying what that cannot hold."""

    def check(file: AlignmentFile) -> None:
        for alignment in file.alignments:
            within(rows, alignment.n_rows, "row")
            within(columns, alignment.n_columns, "column")
        show_problems(all_problems(file))

    chosen_rows = None if rows is None else np.array(rows)
    choices = Choices(block_width, gap, case, ranges, chosen_rows, columns, match_columns, rows_only)
    Rewriting(source, target, to, input, prefers_bare_rows=rows_only).run(check, choices)
