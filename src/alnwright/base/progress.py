"""How long work reports on itself, and is cancelled."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
_PACE = 512

Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise to cancel."""


def no_progress(share: float) -> None:
    """The progress callback of a caller that does not care."""


def paced(items: Iterable[Item], count: int, progress: Progress) -> Iterator[Item]:
    """The `count` items, with a report every so often."""
    for number, item in enumerate(items):
        if number % _PACE == 0:
            progress(number / count)
        yield item


def part_of(progress: Progress, start: float, stop: float | None = None) -> Progress:
    """The callback for a step that takes the whole work from `start` to `stop`, or too small a one to move it."""
    size = 0 if stop is None else stop - start
    return lambda share: progress(start + size * share)
