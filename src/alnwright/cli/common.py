"""What the commands share: messages, and the options that choose part of a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from alnwright.files import AlignmentFile, read
from alnwright.formats.compression import format_suffix
from alnwright.formats.conversion import Choices
from alnwright.formats.registry import FORMATS, format_for_path
from alnwright.model.alphabet import Alphabet
from alnwright.model.problems import FormatError, Problem, Severity, counted

_MOST_PROBLEMS = 20

alignment_option = click.option(
    "--alignment", "choice", metavar="N|ID", help="One alignment of a file with several, by number, ID or accession."
)

alphabet_option = click.option(
    "--alphabet",
    type=click.Choice([each.lower() for each in Alphabet], case_sensitive=False),
    help="Override the guess.",
)
format_option = click.option(
    "--to", type=click.Choice(list(FORMATS), case_sensitive=False), help="Default: by OUT's ending, else IN's format."
)


def read_input(path: str, alphabet: str | None = None) -> AlignmentFile:
    file = read(path)
    for alignment in file.alignments if alphabet else ():
        alignment.alphabet = next(each for each in Alphabet if each.lower() == alphabet)
    return file


def write_output(
    file: AlignmentFile, target: str, to: str | None, only: int | None = None, choices: Choices | None = None
) -> None:
    """Write in the format asked for, after listing what it cannot hold."""
    keeps_ending = format_suffix(target) == format_suffix(file.path)
    format = to or ((not keeps_ending and format_for_path(target)) or file.origin).name
    output = file.plan(format, only, choices)
    for loss in output.losses:
        warn(target, loss)
    with writing(target):
        file.save(target, output)


class Span(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    """FIRST-LAST, counted from 1, as a 0-based range."""

    name = "FIRST-LAST"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> range:
        match = re.fullmatch(r"([0-9]{1,12})-([0-9]{1,12})", str(value))
        if not match or not 1 <= int(match[1]) <= int(match[2]):
            self.fail(f"{value!r} is not FIRST-LAST with 1 <= FIRST <= LAST, such as 10-80.", param, ctx)
        return range(int(match[1]) - 1, int(match[2]))


def within(span: range | None, size: int, noun: str) -> range:
    if span is not None and span.stop > size:
        raise click.UsageError(f"--{noun}s {span.start + 1}-{span.stop}: the alignment has {counted(size, noun)}.")
    return range(size) if span is None else span


def chosen_index(file: AlignmentFile, choice: str) -> int:
    alignments = file.alignments
    if re.fullmatch("[0-9]{1,12}", choice) and 1 <= int(choice) <= len(alignments):
        return int(choice) - 1
    for index, alignment in enumerate(alignments):
        accession = alignment.note_text("AC") or ""
        if choice in (alignment.note_text("ID"), accession, accession.partition(".")[0]):
            return index
    raise click.UsageError(f"{file.path} has {counted(len(alignments), 'alignment')}, and none is {choice!r}.")


def warn(path: str, cause: str) -> None:
    click.echo(Problem(Severity.WARNING, cause, path=path), err=True)


def show_problems(problems: list[Problem]) -> None:
    for problem in problems[:_MOST_PROBLEMS]:
        click.echo(problem, err=True)
    if len(problems) > _MOST_PROBLEMS:
        click.echo(f"… and {len(problems) - _MOST_PROBLEMS:,} more; `alnwright check` lists them", err=True)


@contextmanager
def writing(path: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # The reader of a pipe has had enough; click ends quietly.
    except OSError as error:
        raise FormatError(path, None, f"cannot write the file: {error.strerror or error}") from error
