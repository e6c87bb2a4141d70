"""`alnwright check`: what is wrong with files."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from alnwright.base.errors import FormatError, Severity
from alnwright.checks.table import PROFILES, refusal_as_problem
from alnwright.cli.options import alphabet_option, atom_option
from alnwright.cli.reading import each_piece
from alnwright.files.checking import all_problems
from alnwright.model.problems import Problem, tally


@click.command()
@click.argument("paths", metavar="FILE ...", nargs=-1, required=True)
@click.option(
    "--profile", type=click.Choice(list(PROFILES), case_sensitive=False), help="Add this database's or program's rules."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON list of the problems.")
@atom_option
@alphabet_option
def check(
    paths: tuple[str, ...], profile: str | None, as_json: bool, atom_folders: tuple[str, ...], alphabet: str | None
) -> None:
    """List the problems of files. The exit status is 1 if any is an error."""
    counts: Counter[Severity] = Counter()
    for problem in (problem for path in paths for problem in _problems(path, profile, atom_folders, alphabet)):
        click.echo(f"{',' if counts else '['}\n{json.dumps(_as_json(problem))}" if as_json else problem, nl=not as_json)
        counts[problem.severity] += 1
    if as_json:
        click.echo("\n]" if counts else "[]")
    else:
        click.echo(tally(counts.elements()), err=True)
    if counts[Severity.ERROR]:
        raise click.exceptions.Exit(1)


def _problems(path: str, profile: str | None, atom_folders: tuple[str, ...], alphabet: str | None) -> Iterator[Problem]:
    try:
        for file in each_piece(path, alphabet=alphabet):
            file.atom_files.given = atom_folders
            yield from all_problems(file, profile)
    except FormatError as error:
        yield refusal_as_problem(error)


def _as_json(problem: Problem) -> dict[str, Any]:
    return {
        "file": problem.path,
        "line": problem.line,
        "column": None if problem.column is None else problem.column + 1,
        "severity": problem.severity.value,
        "cause": problem.cause,
        "fix": problem.fix.title if problem.fix else None,
        "code": problem.code,
    }
