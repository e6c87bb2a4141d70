"""What `render` and `tree` share for writing a figure."""

from pathlib import PurePath
from typing import TYPE_CHECKING

import click

from alnwright.cli.messages import writing
from alnwright.cli.progress import progress_bar
from alnwright.drawing.figures.options import KINDS, Medium
from alnwright.io.source import STANDARD_STREAM
from alnwright.io.writing import save

if TYPE_CHECKING:
    from alnwright.drawing.figures.figure import Figure


def kind_of(target: str) -> str:
    kind = "png" if target == STANDARD_STREAM else PurePath(target).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise click.UsageError(f"The figure's name must end in one of {', '.join('.' + each for each in KINDS)}.")
    return kind


def write_figure(figure: "Figure", target: str, medium: Medium) -> None:
    from alnwright.drawing.figures.media import figure_bytes

    with progress_bar("Drawing") as progress:
        data = figure_bytes(figure, medium, progress)
    with writing(target):
        save(target, [data])
