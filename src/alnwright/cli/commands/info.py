"""`alnwright info`: what a file holds."""

import json
from collections import Counter
from typing import Any

import click

from alnwright.base.errors import Severity
from alnwright.base.wording import counted, printable
from alnwright.cli.messages import MOST_PROBLEMS, show_problems
from alnwright.cli.options import from_option
from alnwright.cli.reading import Input
from alnwright.files.checking import all_problems
from alnwright.formats.format import Format
from alnwright.model.alignment import Alignment
from alnwright.model.problems import Problem


@click.command()
@click.argument("path", metavar="FILE")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@from_option
def info(path: str, as_json: bool, input_format: Format | None) -> None:
    """Print a file's format, and the size and tracks of its alignments."""
    summaries: list[dict[str, Any]] = []
    counts: Counter[Severity] = Counter()
    problems: list[Problem] = []
    for file in Input(input_format).pieces(path):
        summaries += map(_summary, file.alignments)
        found = all_problems(file)
        counts.update(problem.severity for problem in found)
        problems += found[: MOST_PROBLEMS - len(problems)]
    if as_json:
        report = {
            "file": path,
            "format": file.format.name,
            "encoding": file.encoding_of(0).codec,
            "alignments": summaries,
        }
        click.echo(
            json.dumps(report | {"errors": counts[Severity.ERROR], "warnings": counts[Severity.WARNING]}, indent=2)
        )
    else:
        click.echo(
            printable(f"{path}: {file.format.title_for(file.alignments[0])}, {counted(len(summaries), 'alignment')}")
        )
        for number, summary in enumerate(summaries, 1):
            click.echo(f"\nalignment {number}")
            for key, value in summary.items():
                if text := _text(value):
                    click.echo(printable(f"  {key.replace('_', ' '):<15} {text}"))
    show_problems(problems, counts.total())


def _summary(alignment: Alignment) -> dict[str, Any]:
    return {
        "id": alignment.note_text("ID"),
        "accession": alignment.note_text("AC"),
        "description": alignment.note_text("DE"),
        "sequences": alignment.n_rows,
        "columns": alignment.n_columns,
        "alphabet": alignment.alphabet.value,
        "column_tracks": alignment.column_tracks.labels,
        "residue_tracks": Counter(alignment.residue_tracks.labels),
    }


def _text(value: object) -> str:
    if isinstance(value, Counter):
        return ", ".join(f"{tag} ({number})" for tag, number in value.items())
    if isinstance(value, list):
        return ", ".join(value)
    return "" if value is None else str(value)
