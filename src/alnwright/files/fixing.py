"""Applies the fixes that need no judgement."""

from collections.abc import Iterator

from alnwright.base.errors import EditError
from alnwright.files.checking import problems_of
from alnwright.files.whole import AlignmentFile
from alnwright.model.edit.primitives import perform
from alnwright.model.problems import Problem


def apply_safe_fixes(file: AlignmentFile, index: int, check_profile: str | None) -> Iterator[Problem]:
    """Yields each problem that has been mended.

    A fix counts rows and notes as they were when checked. So those of one kind go from the last to the first, and the
    alignment is checked again before the next kind.
    """
    alignment = file.record(index).alignment
    in_vain: set[str] = set()
    while True:
        problems = problems_of(file, index, check_profile)
        fixable = [each for each in problems if each.fix and each.fix.is_safe and each.code not in in_vain]
        if not fixable:
            return
        mended = []
        for problem in reversed([each for each in fixable if each.code == fixable[0].code]):
            assert problem.fix is not None
            try:
                if perform(alignment, problem.fix.make()).inverse:
                    mended.append(problem)
            except EditError:
                continue
        if not mended:
            in_vain.add(fixable[0].code)
        yield from reversed(mended)
