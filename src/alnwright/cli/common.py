"""What the commands share: messages, and the options that choose part of a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from alnwright.files import AlignmentFile
from alnwright.model.problems import FormatError, Problem, Severity, counted

_MOST_PROBLEMS = 20

alignment_option = click.option(
    "--alignment", "choice", metavar="N|ID", help="One alignment of a file with several, by number, ID or accession."
)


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
        click.echo(f"… and {len(problems) - _MOST_PROBLEMS:,} more", err=True)


@contextmanager
def writing(path: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # The reader of a pipe has had enough; click ends quietly.
    except OSError as error:
        raise FormatError(path, None, f"cannot write the file: {error.strerror or error}") from error
