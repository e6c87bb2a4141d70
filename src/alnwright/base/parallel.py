"""Work on all cores, for functions that give up Python's lock."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from alnwright.base.progress import Progress, no_progress

Piece = TypeVar("Piece")
Result = TypeVar("Result")
_REPORT_SECONDS = 0.02
_MOST_THREADS = 16
"""More would only wait for the lock, between the pieces."""


def n_threads() -> int:
    n_cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(n_cores, _MOST_THREADS)


def in_parallel(
    work: Callable[[Piece], Result],
    pieces: Sequence[Piece],
    progress: Progress = no_progress,
    most_threads: int = _MOST_THREADS,
) -> list[Result]:
    """The result of each piece, in order. A lone piece gets no thread.

    `progress` is called on the caller's thread, also in the middle of a piece. If it cancels, no further piece begins,
    and those under way are not waited for: they must use nothing that the caller goes on to change.
    """
    if len(pieces) <= 1:
        progress(0)
        return [work(piece) for piece in pieces]
    return on_threads(work, pieces, progress, max(1, min(n_threads(), most_threads)))


def on_threads(
    work: Callable[[Piece], Result], pieces: Sequence[Piece], progress: Progress, count: int = 1
) -> list[Result]:
    """As `in_parallel`, but even a lone piece can be cancelled."""
    pool = ThreadPoolExecutor(count)
    try:
        futures = [pool.submit(work, piece) for piece in pieces]
        results = []
        for number, future in enumerate(futures):
            progress(number / len(futures))
            while not wait([future], _REPORT_SECONDS).done:
                progress(number / len(futures))
            results.append(future.result())
        return results
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
