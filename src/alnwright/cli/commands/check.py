"""`alnwright check`: what is wrong with files."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import click

from alnwright.base.errors import FormatError, Severity
from alnwright.base.wording import counted, printable
from alnwright.checks.table import PROFILES, refusal_as_problem
from alnwright.cli.family_checks import FamilyChecker, is_checked_as_family
from alnwright.cli.options import atom_option, input_options
from alnwright.cli.reading import Input
from alnwright.cli.rewriting import Rewriting
from alnwright.files.checking import all_problems
from alnwright.files.family import existing_seed_path
from alnwright.files.fixing import apply_safe_fixes
from alnwright.files.whole import AlignmentFile
from alnwright.io.source import STANDARD_STREAM
from alnwright.model.problems import Problem, tally


@click.command()
@click.argument("paths", metavar="FILE|FOLDER ...", nargs=-1, required=True)
@click.option(
    "--profile",
    type=click.Choice(list(PROFILES), case_sensitive=False),
    help="Add this database's or program's rules. Default in a family's folder: pfam-seed or rfam-seed.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON list of the problems.")
@click.option("--fix", is_flag=True, help="First apply the safe fixes in place, and list them.")
@atom_option
@input_options(chooses=False)
def check(
    paths: tuple[str, ...], profile: str | None, as_json: bool, fix: bool, atom_folders: tuple[str, ...], input: Input
) -> None:
    """List the problems of files. The exit status is 1 if any is an error."""
    if fix and STANDARD_STREAM in paths:
        raise click.UsageError("--fix changes a file in place, and so needs its name.")
    checker = _Checker(input, profile, atom_folders)
    counts: Counter[Severity] = Counter()
    n_unchecked = 0
    for problem in (problem for path in paths for problem in checker.problems(path, fix, as_json)):
        if as_json:
            click.echo(f"{',' if counts else '['}\n{json.dumps(_as_json(problem))}", nl=False)
        else:
            click.echo(problem)
        counts[problem.severity] += 1
        n_unchecked += problem.code == "atom-file" and problem.severity is Severity.WARNING
    if n_unchecked and not as_json:
        were = f"{counted(n_unchecked, 'template')} {'was' if n_unchecked == 1 else 'were'}"
        click.echo(f"{were} not checked, for want of the structure; --atom-dir names its folder.", err=True)
    if atom_folders and profile != "modeller":
        click.echo("Templates are checked against their structures only with --profile modeller.", err=True)
    if as_json:
        click.echo("\n]" if counts else "[]")
    else:
        click.echo(tally(counts.elements()), err=True)
    if counts[Severity.ERROR]:
        raise click.exceptions.Exit(1)


@dataclass(frozen=True)
class _Checker:
    input: Input
    profile: str | None
    atom_folders: tuple[str, ...]

    def problems(self, path: str, fixes_first: bool, as_json: bool) -> Iterator[Problem]:
        family = FamilyChecker(path, self.input, self.profile) if is_checked_as_family(path, self.profile) else None
        try:
            if fixes_first:
                mended = family.fix() if family else self._fix(existing_seed_path(path))
                for line in _report_of(path, mended):
                    click.echo(printable(line), err=as_json)
            yield from family.problems() if family else self._standing(existing_seed_path(path))
        except FormatError as error:
            yield refusal_as_problem(error)

    def _standing(self, path: str) -> Iterator[Problem]:
        for file in self.input.pieces(path):
            file.atom_files.given = self.atom_folders
            yield from all_problems(file, self.profile)

    def _fix(self, path: str) -> list[Problem]:
        """A file with nothing to mend is not written."""
        if not any(problem.fix and problem.fix.is_safe for problem in self._standing(path)):
            return []
        mended: list[Problem] = []

        def mend(file: AlignmentFile) -> None:
            file.atom_files.given = self.atom_folders
            for index in range(file.n_alignments):
                mended.extend(apply_safe_fixes(file, index, self.profile))

        Rewriting(path, path, None, self.input).run(mend)
        return mended


def _report_of(path: str, mended: list[Problem]) -> list[str]:
    """The lines are those that the file had before."""
    lines = []
    for each in sorted(mended, key=lambda problem: (problem.path, problem.line or 0)):
        assert each.fix is not None
        place = each.path if each.line is None else f"{each.path}:{each.line}"
        lines.append(f"{place}: fixed: {each.cause} ({each.fix.title})")
    return [*lines, f"{path}: {counted(len(lines), 'problem')} fixed"] if lines else []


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
