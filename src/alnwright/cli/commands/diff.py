"""`alnwright diff`: what became of an alignment, by meaning and not by line."""

import json
import os
from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter
from pathlib import Path

import click

from alnwright.analysis.comparing.comparison import Comparison, compare
from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.base.errors import FormatError, Severity
from alnwright.base.wording import counted, printable
from alnwright.cli.messages import show_problems
from alnwright.cli.options import input_options
from alnwright.cli.reading import Input
from alnwright.files.checking import all_problems
from alnwright.files.versions import Version, handles_of, paired, pieces_of
from alnwright.io.source import STANDARD_STREAM
from alnwright.model.alignment import Alignment

_SAME, _DIFFERENT, _TROUBLE = 0, 1, 2
_MOST_OF_A_KIND = 8
_ARGUMENTS_OF_GIT = (7, 9)
_NO_FILE = ("/dev/null", os.devnull)
_LABEL_WIDTH = max(map(len, Kind))


@click.command()
@click.argument("paths", metavar="OLD NEW", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON list of the changes.")
@click.option("--all", "lists_all", is_flag=True, help=f"List every change, and not just {_MOST_OF_A_KIND} of a kind.")
@click.option(
    "--git", "for_git", is_flag=True, help="Take the arguments that git gives a diff driver, and exit with 0."
)
@input_options(chooses=False)
def diff(paths: tuple[str, ...], as_json: bool, lists_all: bool, for_git: bool, input: Input) -> None:
    """Compare two alignments, files of many, or families' folders.

    Case, gap symbols and layout make no difference. The exit status is 0 if they are the same, 1 if they differ, and 2
    if one cannot be read.
    """
    if for_git:
        click.secho(printable(f"alnwright diff {paths[0]}"), bold=True)
        if len(paths) == 1:
            click.echo("The file has a conflict that is not resolved.")
            return
    if len(paths) not in (_ARGUMENTS_OF_GIT if for_git else (2,)):
        raise click.UsageError("--git is for git to call." if for_git else "Give two files: OLD and NEW.")
    old, new = (paths[1], paths[4]) if for_git else paths
    if old == new == STANDARD_STREAM:
        raise click.UsageError("Only one of the two can be standard input.")
    try:
        comparisons = _comparisons(old, new, input)
        status = _print_json(comparisons) if as_json else _print_report(comparisons, lists_all)
        if status == _SAME and not as_json:
            click.echo("No changes, apart from any of layout, case and gap symbols.", err=not for_git)
    except FormatError as error:
        click.echo(str(error), err=True)
        status = _TROUBLE
    raise click.exceptions.Exit(_SAME if for_git else status)


def _read(path: str, input: Input) -> Iterator[Alignment]:
    """Version control gives a file that does not exist as an empty one."""
    if path in _NO_FILE or (Path(path).is_file() and not Path(path).stat().st_size):
        return
    for file in pieces_of(path, format=input.format):
        input.state_alphabet(file)
        # What makes a file unfit for the next program may be no change of meaning, and must not go unsaid.
        show_problems([each for each in all_problems(file) if each.severity is Severity.ERROR])
        yield from file.alignments


Compared = tuple[str, list[Difference], Comparison | None]
"""The title, which is empty if the files hold one alignment each. One that has no partner has no comparison."""


def _comparisons(old_path: str, new_path: str, input: Input) -> Iterator[Compared]:
    pairs = paired(_read(old_path, input), _read(new_path, input))
    pair, number = next(pairs, None), 1
    while pair:
        following = next(pairs, None)
        title = _title(*pair, number) if following or number > 1 else ""
        old, new = pair
        if old and new:
            comparison = compare(old, new)
            yield title, comparison.differences, comparison
        elif alone := old or new:
            kind = Kind.REMOVED if old else Kind.ADDED
            text = f"the whole alignment {kind}, of {counted(alone.n_rows, 'row')}"
            yield title, [Difference(kind, None, text, tuple, is_loss=new is None)], None
        pair, number = following, number + 1


def _title(old: Version, new: Version, number: int) -> str:
    handles = [handle.partition(" ")[2] for each in [old or new] if each for handle in handles_of(each)]
    return " ".join(handles) or f"alignment {number}"


def _print_json(comparisons: Iterator[Compared]) -> int:
    entries = [
        json.dumps(
            {"kind": each.kind, "sequence": each.sequence, "text": each.text} | ({"alignment": title} if title else {})
        )
        for title, differences, _ in comparisons
        for each in differences
    ]
    click.echo("[\n" + ",\n".join(entries) + "\n]" if entries else "[]")
    return _DIFFERENT if entries else _SAME


def _print_report(comparisons: Iterator[Compared], lists_all: bool) -> int:
    status = _SAME
    for title, differences, comparison in comparisons:
        if not differences:
            continue
        if title:
            click.secho("\n" * status + printable(title), bold=True, underline=True, color=_uses_colour())
        status = _DIFFERENT
        for kind, group in groupby(differences, attrgetter("kind")):
            own = list(group)
            shown = own if lists_all or len(own) <= _MOST_OF_A_KIND + 1 else own[:_MOST_OF_A_KIND]
            for each in shown:
                _print_line(
                    kind, _colour_of(each), str(each.sequence if kind is Kind.REMOVED and each.sequence else each)
                )
            if len(shown) < len(own):
                _print_line(kind, _colour_of(own[-1]), f"… and {len(own) - len(shown):,} more; --all lists them")
        if comparison:
            click.secho(f"In all: {comparison.story}.", bold=True, color=_uses_colour())
            for sentence in comparison.measures:
                click.echo(sentence)
    return status


def _colour_of(difference: Difference) -> str:
    if difference.is_loss:
        return "red"
    return "green" if difference.kind in (Kind.ADDED, Kind.EXTENDED, Kind.COLUMNS, Kind.PAIRS) else "yellow"


def _uses_colour() -> bool | None:
    """None leaves it to whether the output is a terminal. git's pager is none, but shows colours."""
    if os.environ.get("NO_COLOR"):
        return False
    return True if os.environ.get("GIT_PAGER_IN_USE") else None


def _print_line(kind: Kind, colour: str, text: str) -> None:
    click.echo(f"{click.style(f'{kind:{_LABEL_WIDTH}}', fg=colour)}  {printable(text)}", color=_uses_colour())
