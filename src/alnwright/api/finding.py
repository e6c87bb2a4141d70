"""Runs a filter of the table with values that a program has given."""

from collections import Counter
from collections.abc import Mapping

from alnwright.analysis.curation.filters import FILTERS, Filter
from alnwright.analysis.curation.verdicts import Verdict
from alnwright.model.alignment import Alignment


class FoundColumn(int):
    """A column's number. Its type tells `drop` that it is no row, into whatever list a script has put it."""


def filter_named(name: str) -> Filter:
    if (filter := FILTERS.get(name.replace("-", "_"))) is None:
        raise ValueError(f"unknown filter {name!r}; choose from {', '.join(FILTERS)}")
    return filter


def values_for(filter: Filter, given: Mapping[str, float]) -> list[float]:
    """One for each parameter, in order; the default where none is given."""
    names = [parameter.name for parameter in filter.parameters]
    if unknown := [name for name in given if name not in names]:
        raise TypeError(f"the filter {filter.name} takes {', '.join(names) or 'no values'}, not {unknown[0]!r}")
    values = []
    for parameter in filter.parameters:
        value = given.get(parameter.name, parameter.default)
        if parameter.is_whole and value != int(value):
            raise ValueError(f"{parameter.name} must be a whole number, not {value}")
        if parameter.lowest is not None and not value >= parameter.lowest:
            raise ValueError(f"{parameter.name} must be at least {parameter.lowest}, not {value}")
        if parameter.highest is not None and not value <= parameter.highest:
            raise ValueError(f"{parameter.name} must be at most {parameter.highest}, not {value}")
        values.append(value)
    return values


def reasons_of(verdict: Verdict, filter: Filter, alignment: Alignment) -> dict[str | int, str]:
    """A row goes by its name, unless that is not its alone."""
    if not filter.removes_rows:
        return {FoundColumn(column): verdict.reason(column) for column in verdict.columns.tolist()}
    names, n_rows_named = alignment.names, Counter(alignment.names)
    return {
        (names[row] if n_rows_named[names[row]] == 1 else row): verdict.reason(row) for row in verdict.rows.tolist()
    }
