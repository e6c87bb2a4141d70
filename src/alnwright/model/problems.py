"""What is wrong with an input or an edit: problems that still let a file open, and errors."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from alnwright.model.edits import Edit, Steps


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Fix(NamedTuple):
    title: str
    make: "Callable[[], Edit | Steps | None]"
    """Valid only for the alignment as it was when checked."""


@dataclass(frozen=True)
class Problem:
    severity: Severity
    cause: str
    line: int | None = None
    """The 1-based line of the file as it was read."""
    item: int | None = field(default=None, repr=False)
    """The id of the sequence, track or note concerned."""
    column: int | None = field(default=None, repr=False)
    path: str = ""
    fix: Fix | None = field(default=None, repr=False, compare=False)
    code: str = field(default="", repr=False, compare=False)
    """Which check found it."""

    def __str__(self) -> str:
        return _message(self.path, self.line, self.severity, self.cause)


class FormatError(ValueError):
    """A file cannot be read, or an alignment cannot be written as asked."""

    def __init__(self, path: str, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        return _message(self.path, self.line, Severity.ERROR, self.cause)


class EditError(ValueError):
    """An edit that the user asked for cannot be made. The message says why."""


class TooLargeError(FormatError):
    """The file is over a limit, or would not fit in memory."""


def printable(text: str) -> str:
    """Spell out control characters, so that text from a file cannot drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)


def tally(found: Iterable[Problem] | Counter[Severity]) -> str:
    counts = found if isinstance(found, Counter) else Counter(problem.severity for problem in found)
    return ", ".join(counted(counts[severity], severity) for severity in Severity if counts[severity]) or "No problems"


def some(words: Iterable[str], most: int = 3, total: int | None = None) -> str:
    """The first few words, with a count of the rest. Given their `total`, the rest are not looked at."""
    listed = list(words if total is None else islice(words, most))
    n_more = (len(listed) if total is None else total) - most
    return ", ".join(listed[:most]) + (f" and {n_more:,} more" if n_more > 0 else "")


def _message(path: str, line: int | None, severity: Severity, cause: str) -> str:
    return printable(f"{path}{'' if line is None else f':{line}'}: {severity}: {cause}")
