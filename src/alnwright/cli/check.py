"""`alnwright check`: what is wrong with files."""

import json
from typing import Any

import click

from alnwright.analysis.checks import PROFILES
from alnwright.cli.common import alphabet_option, read_input
from alnwright.model.problems import FormatError, Problem, Severity, tally


@click.command()
@click.argument("paths", metavar="FILE ...", nargs=-1, required=True)
@click.option(
    "--profile", type=click.Choice(list(PROFILES), case_sensitive=False), help="Add this database's or program's rules."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON list of the problems.")
@alphabet_option
def check(paths: tuple[str, ...], profile: str | None, as_json: bool, alphabet: str | None) -> None:
    """List the problems of files. The exit status is 1 if any is an error."""
    problems: list[Problem] = []
    for path in paths:
        try:
            file = read_input(path, alphabet)
            found = [problem for index in range(len(file.records)) for problem in file.problems_of(index, profile)]
        except FormatError as error:
            found = [Problem(Severity.ERROR, error.cause, error.line, path=error.path)]
        problems += found
        for problem in () if as_json else found:
            click.echo(problem)
    if as_json:
        click.echo(json.dumps([_as_json(problem) for problem in problems], indent=2))
    else:
        click.echo(tally(problems), err=True)
    if any(problem.severity is Severity.ERROR for problem in problems):
        raise click.exceptions.Exit(1)


def _as_json(problem: Problem) -> dict[str, Any]:
    return {
        "file": problem.path,
        "line": problem.line,
        "column": None if problem.column is None else problem.column + 1,
        "severity": problem.severity.value,
        "cause": problem.cause,
        "fix": problem.fix.title if problem.fix else None,
    }
