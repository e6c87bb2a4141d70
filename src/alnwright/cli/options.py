"""The options that several commands have."""

import math
import re
from collections.abc import Callable
from functools import wraps
from pathlib import PurePath
from typing import Any

import click

from alnwright.base.wording import counted
from alnwright.cli.reading import Input
from alnwright.drawing.figures.options import KINDS
from alnwright.formats.format import Format
from alnwright.formats.registry import FORMATS
from alnwright.io.source import STANDARD_STREAM
from alnwright.model.alphabet import Alphabet

Command = Callable[..., None]

_alignment_option = click.option(
    "--alignment", "choice", metavar="N|ID", help="One alignment of a file with several, by number, ID or accession."
)

from_option = click.option(
    "--from",
    "input_format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    callback=lambda context, parameter, name: name and FORMATS[name],
    help="Read the input as this. Default: told from its content.",
)
_alphabet_option = click.option(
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


def input_options(chooses: bool = True) -> Callable[[Command], Command]:
    """Adds the options that say how to read, and hands the command their outcome as `input`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathering(
            input_format: Format | None, alphabet: str | None, choice: str | None = None, **rest: Any
        ) -> None:
            stated = next((each for each in Alphabet if each.lower() == alphabet), None)
            command(input=Input(input_format, stated, choice), **rest)

        decorated: Command = _alphabet_option(from_option(gathering))
        return _alignment_option(decorated) if chooses else decorated

    return decorate


class Number(click.types.FloatParamType):
    """click takes 'nan' for a number, and finds it neither too low nor too high."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number = float(super().convert(value, param, ctx))
        if math.isnan(number):
            self.fail(f"{value!r} is not a number.", param, ctx)
        return number


class NumberRange(Number, click.FloatRange):
    name = click.FloatRange.name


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


def kind_of(target: str) -> str:
    kind = "png" if target == STANDARD_STREAM else PurePath(target).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise click.UsageError(f"The figure's name must end in one of {', '.join('.' + each for each in KINDS)}.")
    return kind
