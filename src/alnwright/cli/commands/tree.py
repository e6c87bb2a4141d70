"""`alnwright tree`: a tree of the rows, in Newick."""

import click

from alnwright.analysis.trees.building import METHODS, TreeOptions, build_tree
from alnwright.analysis.trees.distances import CORRECTIONS
from alnwright.base.errors import EditError, FormatError
from alnwright.cli.options import input_options, kind_of
from alnwright.cli.progress import progress_bar
from alnwright.cli.reading import Input
from alnwright.drawing.figures.options import SCREEN_DPI, Medium
from alnwright.gui.app.application import start_qt
from alnwright.model.annotation.newick import newick, parse_newick
from alnwright.model.annotation.stored_trees import stored_trees


@click.command()
@click.argument("path", metavar="IN")
@click.option("--method", type=click.Choice(list(METHODS)), default="nj", show_default=True)
@click.option("--distance", type=click.Choice(list(CORRECTIONS)), help="Default: scoredist for protein, else raw.")
@click.option("--penalise-gaps", is_flag=True, help="A residue against a gap counts as a mismatch.")
@click.option(
    "--bootstrap",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Label branches with their support in N samples.",
)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True, help="For the bootstrap.")
@click.option("--stored", is_flag=True, help="Print the file's own trees instead.")
@click.option("--figure", metavar="OUT", help="Also draw the first tree, as PDF, SVG or PNG.")
@input_options()
def tree(
    path: str,
    method: str,
    distance: str | None,
    penalise_gaps: bool,
    bootstrap: int,
    seed: int,
    stored: bool,
    figure: str | None,
    input: Input,
) -> None:
    """Print a tree for each alignment, one to a line."""
    medium = Medium(kind_of(figure), dpi=2 * SCREEN_DPI) if figure else None
    options = TreeOptions(method, distance, penalise_gaps, bootstrap, seed)
    for record in (record for piece in input.pieces(path) for record in piece.records):
        try:
            with progress_bar("Building the tree") as progress:
                texts = (
                    [each.newick for each in stored_trees(record.alignment)]
                    if stored
                    else [newick(build_tree(record.alignment, options, progress))]
                )
        except EditError as error:
            raise FormatError(path, record.layout.first_line, str(error)) from error
        for text in texts:
            click.echo(text)
            if figure and medium:
                _draw(text, path, figure, medium)
                figure = None


def _draw(text: str, path: str, target: str, medium: Medium) -> None:
    start_qt(on_screen=False)
    from alnwright.cli.figure_files import write_tree

    try:
        root = parse_newick(text)
    except ValueError as error:
        raise FormatError(path, None, f"the tree cannot be drawn: {error}") from error
    write_tree(root, target, medium)
