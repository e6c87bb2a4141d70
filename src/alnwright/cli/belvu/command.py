"""The work of `alnwright belvu`, in Belvu's order whatever the order of the flags."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import click
import numpy as np

from alnwright.analysis.curation import orders
from alnwright.analysis.curation.belvu_files import add_match, footer_match, read_match, read_scores, scores_of_rows
from alnwright.analysis.curation.filters import Filters, Verdict
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import similarities
from alnwright.analysis.trees.building import build_tree
from alnwright.base.errors import EditError, FormatError, Severity
from alnwright.base.progress import Progress
from alnwright.cli.belvu import reports
from alnwright.cli.belvu.flags import Flags
from alnwright.cli.messages import show_problems, warn
from alnwright.cli.progress import progress_bar
from alnwright.cli.reading import read_input
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.fitting import add_ranges, fit
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.io.source import STANDARD_STREAM
from alnwright.io.writing import save
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.tree_links import Links
from alnwright.model.edit.primitives import Steps, perform
from alnwright.model.edit.rows import rename_rows, reorder_rows
from alnwright.model.ranges import join_name, split_name
from alnwright.model.symbols import Indices


class _NothingLeft(EditError):
    """A filter removed every row or column."""


def _order(alignment: Alignment, flags: Flags, scores: dict[int, float], progress: Progress) -> Indices:
    items = alignment.sequences.ids.tolist()
    if flags.sort in ("n", "u"):
        root = build_tree(alignment, replace(flags.tree_options(flags.sort), n_samples=0), progress)
        return Links.of(root, alignment).order(root, alignment)
    if flags.sort in ("i", "S"):
        packed = PackedRows.of(alignment, flags.penalise_gaps)
        values = packed.identities(0) if flags.sort == "i" else similarities(alignment, 0, flags.penalise_gaps)
        scores.update(zip(items, values.tolist(), strict=True))
        return np.argsort(-values, kind="stable")
    if flags.sort == "s":
        return np.argsort([scores.get(item, 0) for item in items], kind="stable")
    return (
        orders.by_name(alignment)
        if flags.sort == "a"
        else orders.by_organism(alignment, [*map(orders.organism_code, alignment.names)])
    )


def _prepare(file: AlignmentFile, flags: Flags, scores: dict[int, float], progress: Progress) -> Steps:
    """Scores, the sort and the match. `scores` is filled in, by the id of the row."""
    alignment = file.alignments[0]
    if flags.scores:
        values = zip(
            alignment.sequences.ids.tolist(), scores_of_rows(alignment, read_scores(flags.scores)).tolist(), strict=True
        )
        scores.update((item, value) for item, value in values if not np.isnan(value))
    if flags.sort and alignment.n_rows > 1:
        yield reorder_rows(_order(alignment, flags, scores, progress))
    if match := read_match(flags.match) if flags.match else footer_match(file.records[0], file.path):
        yield from add_match(alignment, match)
        scores[alignment.row_id(0)] = match.score


def _filter(alignment: Alignment, flags: Flags, progress: Progress) -> Steps:
    """A cutoff of 0 turns a filter off."""
    filters = Filters(alignment, False, flags.penalise_gaps, progress)
    steps: list[tuple[float, Callable[[float], Verdict], bool]] = [
        (flags.redundancy, filters.redundant, True),
        (flags.partial, lambda _: filters.partial(), True),
        (flags.column_gaps, filters.gappy_columns, False),
        (flags.row_gaps, filters.gappy_rows, True),
    ]
    for cutoff, run, tidies in steps:
        if cutoff:
            verdict = run(cutoff)
            if len(verdict.rows) == alignment.n_rows or len(verdict.columns) == alignment.n_columns:
                raise _NothingLeft("The filters would leave nothing.")
            yield from verdict.carry_out(alignment, tidies, adds_ranges=True)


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
    for loss in [] if file.origin.rewrite is STOCKHOLM.rewrite else fit(alignment, file.origin, STOCKHOLM):
        warn(file.path, loss)
    _rename(alignment, lambda _, name: re.sub(rf"{re.escape(flags.separator)}(?=[0-9]+-[0-9]+$)", "/", name))
    perform(alignment, add_ranges(alignment))
    perform(alignment, _prepare(file, flags, {}, progress))
    if flags.conservation_table:
        _print(reports.conservation_table(alignment, flags))
        return
    try:
        for remark in perform(alignment, _filter(alignment, flags, progress)).remarks:
            warn(file.path, remark)
    except _NothingLeft:
        warn(file.path, "the filters leave nothing")
        _print(["//"] * (flags.output in reports.MUL_NAMES))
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
            reports.alignment_text(alignment, flags, replace(file.encoding, codec=file.encoding.working_codec)),
        )
    elif flags.print_samples and flags.n_samples:
        _print(reports.samples(alignment, flags, progress))
    else:
        _print(reports.frequencies(alignment) if flags.frequencies else reports.subfamilies(alignment, flags, progress))


def _open_window(file: AlignmentFile, flags: Flags) -> None:
    """What the flags change is one undo step."""
    from alnwright.gui.window.launch import show_window, wait_for_window
    from alnwright.viewing.scheme_files import read_colour_codes, read_scheme, shipped_schemes

    scheme = read_scheme(flags.residue_colours) if flags.residue_colours else None
    markup = read_colour_codes(flags.markup_colours) if flags.markup_colours else None
    window = show_window([file])
    document, scene = window.document, window.document.scene
    with progress_bar("Filtering") as progress:
        steps = (
            step
            for part in (_prepare(file, flags, scene.scores, progress), _filter(scene.alignment, flags, progress))
            for step in part
        )
        document.apply("Belvu's Flags", steps)
    scene.scored_revision = scene.alignment.revision.sequences
    window.tab.offers.hide()
    document.title, scene.organism_tag = flags.title, flags.organism_tag
    document.scheme = shipped_schemes()["plain"] if flags.uncoloured else scheme
    document.ignores_gaps = flags.ignore_gaps
    if markup:
        scene.symbol_colours, scene.organism_colours = markup
    document.rearranged.emit()
    document.restyle()
    if flags.annotations:
        window.controls.show_panel(window.side.notes)
    if "i" in flags.tree.lower():
        window.tab.tree.by_organism.setChecked("c" not in flags.tree)
        window.tab.tree.lengths.setChecked("d" in flags.tree)
        window.tab.tree.build(flags.tree_options())
    wait_for_window()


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
@click.option("-n", "redundancy", type=float, default=0, metavar="PERCENT", help="Make non-redundant.")
@click.option("-P", "partial", is_flag=True, help="Remove partial sequences.")
@click.option("-Q", "column_gaps", type=float, default=0, metavar="PERCENT", help="Remove columns with this many gaps.")
@click.option("-q", "row_gaps", type=float, default=0, metavar="PERCENT", help="Remove sequences with this many gaps.")
@click.option("-G", "penalise_gaps", is_flag=True, help="Gaps count against a pair of sequences.")
@click.option("-i", "ignore_gaps", is_flag=True, help="Gaps do not count against conservation.")
@click.option(
    "-S",
    "sort",
    type=click.Choice(list("aosnuSi")),
    help="Sort: name, organism, score, either tree, or likeness to the first.",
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
        _open_window(read_input(flags.path, for_window=True), flags)
        return
    file = read_input(flags.path)
    if len(file.records) > 1:
        warn(file.path, f"only the first of {len(file.records):,} alignments is used")
    if not file.alignments[0].n_rows:
        raise FormatError(file.path, 1, "the alignment has no sequences")
    show_problems([problem for problem in file.problems_of(0) if problem.severity is Severity.ERROR])
    with progress_bar("Working") as progress:
        _report(file, flags, progress)
