"""Joins two sets of changes to the lines of one DESC."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

Line = tuple[str, str]


class _Change(NamedTuple):
    start: int
    stop: int
    lines: tuple[Line, ...]

    def meets(self, other: "_Change") -> bool:
        """Changes of neighbouring lines do not, since every line of DESC stands for itself."""
        return self.start < other.stop and other.start < self.stop


class Merged(NamedTuple):
    lines: list[Line]
    passed_over: list[Line]
    """Those of the other side that were not taken, because both sides changed the same lines."""
    has_conflict: bool


def _changes(base: Sequence[Line], changed: Sequence[Line]) -> list[_Change]:
    changes = []
    for kind, start, stop, first, last in SequenceMatcher(None, base, changed, autojunk=False).get_opcodes():
        new = tuple(changed[first:last])
        if kind == "replace" and [tag for tag, _ in base[start:stop]] == [tag for tag, _ in new] != [new[0][0]] * len(
            new
        ):
            # Such as GA, TC and NC, which are not one text.
            changes += [_Change(place, place + 1, (line,)) for place, line in enumerate(new, start)]
        elif kind != "equal":
            changes.append(_Change(start, stop, new))
    return changes


def merged(base: Sequence[Line], mine: Sequence[Line], theirs: Sequence[Line]) -> Merged:
    """Where both have changed the same lines, mine stay."""
    own = _changes(base, mine)
    others = [change for change in _changes(base, theirs) if change not in own]
    refused = [change for change in others if any(map(change.meets, own))]
    lines = list(base)
    for change in sorted([*own, *(change for change in others if change not in refused)], reverse=True):
        lines[change.start : change.stop] = change.lines
    return Merged(lines, [line for change in refused for line in change.lines], bool(refused))
