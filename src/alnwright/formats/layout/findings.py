"""The faults of syntax that a reader has met in one alignment."""

from alnwright.base.errors import Severity
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import Repair, TextKind
from alnwright.model.alignment import REPAIRED, Alignment, Flag
from alnwright.model.edit.primitives import SetFlags
from alnwright.model.problems import Fix, Problem


class Findings:
    """The faults of syntax that a reader meets, and their repairs."""

    def __init__(self, first_line: int) -> None:
        self._first_line = first_line
        self.problems: list[Problem] = []
        self.repairs: list[Repair] = []
        self._repair_numbers: list[int | None] = []

    def add(
        self,
        fault: Fault,
        cause: str,
        n_lines_above: int,
        repair: Repair | None = None,
        severity: Severity | None = None,
    ) -> None:
        fix = None
        self._repair_numbers.append(len(self.repairs) if repair else None)
        if repair:
            accept = SetFlags(frozenset({Flag(REPAIRED, len(self.repairs))}))
            fix = Fix(repair.title, lambda: accept, repair.is_safe)
            self.repairs.append(repair)
        line = self._first_line + n_lines_above
        self.problems.append(Problem(severity or fault.severity, cause, line, fix=fix, code=fault.code))

    def standing(self, alignment: Alignment) -> list[Problem]:
        """Those that have not been repaired."""
        numbered = zip(self.problems, self._repair_numbers, strict=True)
        return [problem for problem, number in numbered if (REPAIRED, number) not in alignment.flags]


def commenting_out(position: int, line: bytes, marker: bytes, is_safe: bool = True) -> Repair:
    text = marker + line.rstrip(b"\r\n")
    return Repair("Turn the line into a comment", position, TextKind.COMMENT, text, replaces=True, is_safe=is_safe)
