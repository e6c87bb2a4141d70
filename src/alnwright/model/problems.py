"""What is wrong with an alignment that could still be opened."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from alnwright.base.errors import Severity, located_message
from alnwright.base.wording import counted
from alnwright.model.edit.primitives import Operation


class Fix(NamedTuple):
    title: str
    make: Callable[[], Operation]
    """Valid only for the alignment as it was when checked."""
    is_safe: bool = False
    """Whether it needs no judgement: it guesses nothing, and loses nothing that the file says."""


@dataclass(frozen=True)
class Problem:
    severity: Severity
    cause: str
    line: int | None = None
    """The 1-based line of the file as it was read, or in the window as it was last saved."""
    item: int | None = field(default=None, repr=False)
    """The id of the sequence, track or note concerned."""
    column: int | None = field(default=None, repr=False)
    path: str = ""
    fix: Fix | None = field(default=None, repr=False, compare=False)
    code: str = field(default="", repr=False, compare=False)
    """Names the kind of problem, and stays the same in later releases where the words of `cause` may not."""

    def __str__(self) -> str:
        return located_message(self.path, self.line, self.severity, self.cause)


def tally(severities: Iterable[Severity]) -> str:
    """Such as '2 errors, 1 warning'."""
    counts = Counter(severities)
    return ", ".join(counted(counts[severity], severity) for severity in Severity if counts[severity]) or "No problems"
