"""`alnwright convert`: from one format to another."""

import click

from alnwright.cli.common import alignment_option, chosen_index, show_problems, warn, writing
from alnwright.files import read
from alnwright.formats.registry import FORMATS, format_for_path


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option(
    "--to", type=click.Choice(list(FORMATS), case_sensitive=False), help="Default: by OUT's ending, else IN's format."
)
@alignment_option
def convert(source: str, target: str, to: str | None, choice: str | None) -> None:
    """Write a file in another format, saying what that cannot hold."""
    file = read(source)
    format = to or (format_for_path(target) or file.origin).name
    output = file.plan(format, chosen_index(file, choice) if choice else None)
    show_problems(file.problems)
    for loss in output.losses:
        warn(target, loss)
    with writing(target):
        file.save(target, output)
