"""Which of the twins does a piece of work."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from alnwright.analysis.kernels import plain
from alnwright.base.extras import NUMBA
from alnwright.base.parallel import on_threads
from alnwright.base.progress import Progress
from alnwright.model.symbols import Floats, Indices, Mask

_LOADING_SECONDS = 0.7
"""Numba's, with the work that it then still has to do."""


class Kernels(NamedTuple):
    differ_little: Callable[[plain.Words, plain.Words, Indices, Indices], Mask]
    may_exceed: Callable[[plain.Words, plain.Words, Indices, Indices, Floats, Indices, Indices, bool], Mask]
    count_pairs: Callable[[plain.Words, Indices, Indices], tuple[Indices, Indices]]


PLAIN = Kernels(plain.differ_little, plain.may_exceed, plain.count_pairs)


@cache
def fastest_kernels() -> Kernels:
    try:
        from alnwright.analysis.kernels import compiled
    except (ImportError, OSError):  # Numba is absent, or refuses this NumPy, or its LLVM does not load.
        return PLAIN
    return Kernels(compiled.differ_little, compiled.may_exceed, compiled.count_pairs)


def kernels_for(plain_seconds: float, progress: Progress) -> Kernels:
    """Numba's if they are loaded, or if NumPy's are expected to take longer than loading them does."""
    if fastest_kernels.cache_info().currsize:
        return fastest_kernels()
    if plain_seconds < _LOADING_SECONDS or not NUMBA.is_installed:
        return PLAIN
    # The first time ever they are compiled, which takes seconds, and Cancel must not wait for that.
    (kernels,) = on_threads(lambda load: load(), [fastest_kernels], lambda share: progress(0))
    return kernels
