"""The errors that a user can cause. Anything else that is raised is a fault of ours."""

from enum import StrEnum

from alnwright.base.wording import printable


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class FormatError(ValueError):
    """A file cannot be read, or an alignment cannot be written as asked."""

    def __init__(self, path: str, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        return located_message(self.path, self.line, Severity.ERROR, self.cause)


class EditError(ValueError):
    """An edit that the user asked for cannot be made. The message says why."""


class TooLargeError(FormatError):
    """The file is over a limit, or would not fit in memory."""


def located_message(path: str, line: int | None, severity: Severity, cause: str) -> str:
    return printable(f"{path}{'' if line is None else f':{line}'}: {severity}: {cause}")


class DesktopError(RuntimeError):
    """This machine lacks a display or a system library. The message says what to do."""
