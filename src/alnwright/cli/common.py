"""What the commands share: messages, and the options that choose part of a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from alnwright.cli.progress import progress_bar
from alnwright.files import AlignmentFile, load, read_in_turn
from alnwright.formats.registry import FORMATS
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.problems import FormatError, Problem, Severity, counted

MOST_PROBLEMS = 20

alignment_option = click.option(
    "--alignment", "choice", metavar="N|ID", help="One alignment of a file with several, by number, ID or accession."
)

alphabet_option = click.option(
    "--alphabet",
    type=click.Choice([each.lower() for each in Alphabet], case_sensitive=False),
    help="Override the guess.",
)
atom_option = click.option(
    "--atom-dir",
    "atom_folders",
    multiple=True,
    type=click.Path(exists=True, file_okay=False),
    metavar="DIR",
    help="Look for PDB and mmCIF files here too.",
)
format_option = click.option(
    "--to", type=click.Choice(list(FORMATS), case_sensitive=False), help="Default: by OUT's ending, else IN's format."
)


def _set_alphabet(file: AlignmentFile, alphabet: str | None) -> AlignmentFile:
    for alignment in file.alignments if alphabet else ():
        alignment.alphabet = next(each for each in Alphabet if each.lower() == alphabet)
    return file


def read_input(path: str, for_window: bool = False) -> AlignmentFile:
    with progress_bar(f"Reading {path}") as progress:
        return load(path, progress, for_window)


def each_part(path: str, choice: str | None = None, alphabet: str | None = None) -> Iterator[AlignmentFile]:
    """The input in small files of one or a few alignments, or only the chosen alignment."""
    for file, index in marked_parts(path, choice, alphabet):
        if not choice:
            yield file
        elif index is not None:
            yield file.part([index])
            return


def marked_parts(path: str, choice: str | None, alphabet: str | None) -> Iterator[tuple[AlignmentFile, int | None]]:
    """All of the input in small files, each with the index of the chosen alignment if it holds it."""
    count, is_found = 0, False
    with progress_bar(f"Reading {path}") as progress:
        for file in read_in_turn(path, progress):
            chosen = None
            for index, alignment in enumerate(file.alignments):
                count += 1
                if choice and not is_found and choice in _handles(alignment, count):
                    chosen, is_found = index, True
            yield _set_alphabet(file, alphabet), chosen
    if choice and not is_found:
        raise click.UsageError(f"{path} has {counted(count, 'alignment')}, and none is {choice!r}.")


def _handles(alignment: Alignment, number: int) -> set[str | None]:
    accession = alignment.note_text("AC") or ""
    return {str(number), alignment.note_text("ID"), accession, accession.partition(".")[0]}


def first_alignment(path: str, choice: str | None, alphabet: str | None) -> AlignmentFile:
    """A file of the chosen alignment, or else of the first."""
    parts = each_part(path, choice, alphabet)
    file = next(parts)
    if not choice and (len(file.records) > 1 or next(parts, None)):
        warn(path, "this is the first of several alignments; choose another with --alignment")
    file.records = file.records[:1]
    return file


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


def warn(path: str, cause: str) -> None:
    click.echo(Problem(Severity.WARNING, cause, path=path), err=True)


def show_problems(problems: list[Problem], total: int = 0) -> None:
    total = total or len(problems)
    for problem in problems[:MOST_PROBLEMS]:
        click.echo(problem, err=True)
    if total > MOST_PROBLEMS:
        click.echo(f"… and {total - MOST_PROBLEMS:,} more; `alnwright check` lists them", err=True)


@contextmanager
def writing(path: str) -> Iterator[None]:
    try:
        yield
    except UnicodeEncodeError as error:
        raise FormatError(
            path, None, f"{error.object[error.start]!r} cannot be written in the file's encoding"
        ) from error
    except BrokenPipeError:
        raise  # The reader of a pipe has had enough; click ends quietly.
    except OSError as error:
        raise FormatError(path, None, f"cannot write the file: {error.strerror or error}") from error
