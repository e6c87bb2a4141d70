"""Progress on a terminal. In a pipe or a log there is none."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import printable

_FIRST_SECONDS, _NEXT_SECONDS = 0.7, 0.15
_ERASE_LINE = "\r\x1b[K"


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Shows only once the work has proved slow. Ctrl+C cancels."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield no_progress
        return
    due = time.monotonic() + _FIRST_SECONDS
    is_shown = False

    def show(share: float) -> None:
        nonlocal due, is_shown
        if time.monotonic() >= due:
            due = time.monotonic() + _NEXT_SECONDS
            is_shown = True
            # The cursor goes back to the start, so that a message writes over the line and not after it.
            print(
                f"{_ERASE_LINE}{printable(label)[:60]} {f'{share:.0%}' if share else '…'}\r",
                end="",
                file=sys.stderr,
                flush=True,
            )

    try:
        yield show
    finally:
        if is_shown:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
