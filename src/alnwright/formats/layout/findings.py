"""The faults of syntax that a reader has met in one alignment."""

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
        self.repair_numbers: list[int | None] = []

    def add(self, fault: Fault, cause: str, position: int, repair: Repair | None = None) -> None:
        fix = None
        if repair:
            accept = SetFlags(frozenset({Flag(REPAIRED, len(self.repairs))}))
            fix = Fix(repair.title, lambda: accept)
        self.problems.append(Problem(fault.severity, cause, self._first_line + position, fix=fix, code=fault.code))
        self.repair_numbers.append(len(self.repairs) if repair else None)
        self.repairs += [repair] if repair else []

    def standing(self, alignment: Alignment) -> list[Problem]:
        """Those that have not been repaired."""
        numbered = zip(self.problems, self.repair_numbers, strict=True)
        return [problem for problem, number in numbered if (REPAIRED, number) not in alignment.flags]


def commenting_out(position: int, line: bytes, marker: bytes) -> Repair:
    return Repair(
        "Turn the line into a comment", position, TextKind.COMMENT, marker + line.rstrip(b"\r\n"), replaces=True
    )
