"""The work of `alnwright belvu`, in Belvu's order whatever the order of the flags."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from alnwright.base.errors import FormatError, Severity
from alnwright.base.progress import Progress
from alnwright.cli.belvu import reports
from alnwright.cli.belvu.flags import Flags
from alnwright.cli.belvu.steps import NothingLeftError, filter_steps, preparing_steps
from alnwright.cli.filter_options import belvu_filter_flags
from alnwright.cli.messages import show_problems, warn
from alnwright.cli.progress import progress_bar
from alnwright.cli.reading import read_whole
from alnwright.files.checking import problems_of
from alnwright.files.family import is_family_seed, join_folder
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.fitting import fit
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.app.application import start_qt
from alnwright.io.encoding import Encoding
from alnwright.io.source import STANDARD_STREAM
from alnwright.io.writing import save
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import add_ranges, rename_rows
from alnwright.model.ranges import join_name, split_name


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(line)


def _rename(alignment: Alignment, change: Callable[[int, str], str]) -> None:
    names = {row: change(alignment.row_id(row), name) for row, name in enumerate(alignment.names)}
    perform(
        alignment, rename_rows(alignment, {row: name for row, name in names.items() if name != alignment.names[row]})
    )


def _report(file: AlignmentFile, flags: Flags, progress: Progress) -> None:
    alignment = file.alignments[0]
    as_read = dict(zip(alignment.sequences.ids.tolist(), alignment.names, strict=True))
    if not file.format.is_stockholm_text:
        for loss in fit(alignment, file.format, replace(STOCKHOLM, may_repeat_names=True)):  # As Belvu keeps them.
            warn(file.path, loss)
        if flags.output in reports.MUL_NAMES:
            alignment.notes = {}  # Belvu drops descriptions and weights, and scripts rely on getting bare rows.
    _rename(alignment, lambda _, name: re.sub(rf"{re.escape(flags.separator)}(?=[0-9]+-[0-9]+$)", "/", name))
    perform(alignment, add_ranges(alignment))
    perform(alignment, preparing_steps(file, flags, {}, progress))
    if flags.conservation_table:
        _print(reports.conservation_table(alignment, flags))
        return
    try:
        for remark in perform(alignment, filter_steps(file, flags, progress)).remarks:
            warn(file.path, remark)
    except NothingLeftError:
        warn(file.path, "the filters leave nothing")
        if flags.output in reports.MUL_NAMES:
            click.echo("//")
        return

    def spelled(item: int, name: str) -> str:
        bare, span = split_name(name)
        if flags.raw_names or flags.no_ranges or not span:
            return as_read.get(item, name) if flags.raw_names else bare
        return bare + flags.separator + join_name("", span)[1:]

    _rename(alignment, spelled)
    if flags.output == "tree" or (not flags.output and "p" in flags.tree):
        _print(reports.tree(alignment, flags, progress))
    elif flags.output:
        save(
            STANDARD_STREAM,
            reports.alignment_text(alignment, flags, Encoding(file.encoding_of(0).working_codec)),
        )
    elif flags.print_samples and flags.n_samples:
        _print(reports.samples(alignment, flags, progress))
    else:
        _print(reports.frequencies(alignment) if flags.frequencies else reports.subfamilies(alignment, flags, progress))


class _BelvuCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            raise click.UsageError(f"{error.option_name} is not supported.", ctx) from None


@click.command(cls=_BelvuCommand)
@click.argument("path", metavar="FILE")
@click.option(
    "-o",
    "output",
    type=click.Choice([*reports.MUL_NAMES, "msf", "fastaalign", "fasta", "tree"], case_sensitive=False),
    help="Print in this format and exit.",
)
@belvu_filter_flags
@click.option("-G", "penalise_gaps", is_flag=True, help="Gaps count against a pair of sequences.")
@click.option("-i", "ignore_gaps", is_flag=True, help="Gaps do not count against conservation.")
@click.option(
    "-S",
    "sort",
    type=click.Choice(list("aosnuSi")),
    help="Sort: name, organism, score, either tree, or similarity to the first.",
)
@click.option("-s", "scores", metavar="FILE", help="Scores.")
@click.option("-m", "match", metavar="FILE", help="A match to add on top.")
@click.option("-l", "residue_colours", metavar="FILE", help="Residue colour codes.")
@click.option("-L", "markup_colours", metavar="FILE", help="Markup and organism colour codes.")
@click.option("-C", "no_ranges", is_flag=True, help="Print names without their ranges.")
@click.option("-R", "raw_names", is_flag=True, help="Print names exactly as they were read.")
@click.option("-r", is_flag=True, expose_value=False, help="Bare rows; these are recognised anyway.")
@click.option("-z", "separator", default="/", metavar="CHAR", help="What stands between a name and its range.")
@click.option("-t", "title", metavar="TITLE", help="The window's title.")
@click.option("-a", "annotations", is_flag=True, help="Show the notes.")
@click.option("-u", "uncoloured", is_flag=True, help="Start without colours.")
@click.option("-c", "conservation_table", is_flag=True, help="Print each column's conservation and exit.")
@click.option("-p", "frequencies", is_flag=True, help="Print the residue frequencies and exit.")
@click.option(
    "-T", "tree_flags", multiple=True, metavar="FLAGS", help="Tree: n u; b j k s r; i d c o; p prints the distances."
)
@click.option("-b", "n_samples", type=int, default=0, metavar="N", help="Bootstrap samples.")
@click.option("-B", "print_samples", is_flag=True, help="Print the bootstrap trees and exit.")
@click.option("-X", "subfamilies", type=float, default=0, metavar="CUTOFF", help="Print UPGMA subfamilies and exit.")
@click.option("-O", "organism_tag", default="OS", metavar="TAG", help="The #=GS tag that holds the organism.")
@click.option("--seed", type=click.IntRange(0), default=1, help="For the bootstrap.")
@click.version_option(package_name="alnwright", message="alnwright %(version)s")
def belvu(**options: Any) -> None:
    """Take Belvu's flags. With none that prints, open the window and wait for it to close."""
    flags = Flags(**options)
    printing = (flags.output, flags.conservation_table, flags.frequencies, flags.subfamilies, "p" in flags.tree)
    if not any(printing) and not (flags.print_samples and flags.n_samples):
        file = read_whole(flags.path, for_window=True)
        if is_family_seed(flags.path):
            join_folder(file, Path(flags.path).absolute().parent)
        start_qt(on_screen=True)
        from alnwright.cli.belvu.window import open_window

        open_window(file, flags)
        return
    file = read_whole(flags.path)
    if len(file.records) > 1:
        warn(file.path, f"only the first of {len(file.records):,} alignments is used")
    if not file.alignments[0].n_rows:
        raise FormatError(file.path, 1, "the alignment has no sequences")
    show_problems([problem for problem in problems_of(file, 0) if problem.severity is Severity.ERROR])
    with progress_bar("Working") as progress:
        _report(file, flags, progress)
