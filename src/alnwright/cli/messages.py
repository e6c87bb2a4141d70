"""What a command says on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

from alnwright.base.errors import FormatError, Severity
from alnwright.model.problems import Problem

MOST_PROBLEMS = 20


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
