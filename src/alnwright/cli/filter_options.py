"""The options of `filter` and `belvu` that come from the table of filters."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from alnwright.analysis.curation.filters import FILTERS, Filter, Option, Parameter
from alnwright.cli.options import Number, NumberRange

Command = Callable[..., None]
ChosenFilters = list[tuple[Filter, tuple[float, ...]]]
"""Each with the values of its parameters, in the order of the table."""


def _type_of(parameter: Parameter) -> Any:
    if parameter.is_whole:
        lowest, highest = (None if limit is None else int(limit) for limit in (parameter.lowest, parameter.highest))
        return click.IntRange(lowest, highest)
    if parameter.lowest is None and parameter.highest is None:
        return Number()
    return NumberRange(parameter.lowest, parameter.highest)


def _click_option(filter: Filter, option: Option, checks_range: bool) -> Callable[[Command], Command]:
    key = f"filter_{filter.name}"
    if not filter.parameters:
        return click.option(option.flag, key, is_flag=True, help=option.help)
    types = tuple(_type_of(parameter) if checks_range else float for parameter in filter.parameters)
    metavar = " ".join(parameter.name.upper() for parameter in filter.parameters)
    return click.option(option.flag, key, type=types if len(types) > 1 else types[0], metavar=metavar, help=option.help)


def _with_filters(command: Command, options: dict[str, Option], is_belvu: bool) -> Command:
    @wraps(command)
    def gathering(**given: Any) -> None:
        chosen: ChosenFilters = []
        for filter in (FILTERS[name] for name in options):
            value = given.pop(f"filter_{filter.name}")
            # For Belvu a cutoff of 0 turns a filter off.
            if value is None or value is False or (is_belvu and not value):
                continue
            values = value if isinstance(value, tuple) else (value,)
            chosen.append((filter, values if filter.parameters else ()))
        command(filters=chosen, **given)

    decorated: Command = gathering
    for name, option in reversed(options.items()):
        decorated = _click_option(FILTERS[name], option, checks_range=not is_belvu)(decorated)
    return decorated


def filter_options(command: Command) -> Command:
    """Adds an option for each filter, and hands the command those that were given as `filters`."""
    return _with_filters(command, {name: each.option for name, each in FILTERS.items()}, is_belvu=False)


def belvu_filter_flags(command: Command) -> Command:
    """The same for the filters that Belvu has, under its flags."""
    return _with_filters(command, {name: each.belvu for name, each in FILTERS.items() if each.belvu}, is_belvu=True)
