"""Checks on the drawing commands of R2R."""

from collections.abc import Iterator

from alnwright.checks.context import CheckContext
from alnwright.model.problems import Problem
from alnwright.model.r2r_labels import citations, r2r_commands


def has_commands(context: CheckContext) -> bool:
    return bool(r2r_commands(context.alignment))


def missing_labels(context: CheckContext) -> Iterator[Problem]:
    for label, note, columns in citations(context.alignment):
        if not len(columns):
            cause = f"#=GF {note.tag} cites the label {label!r}, which no column has; R2R stops at that"
            yield context.warning(cause, note.id)
