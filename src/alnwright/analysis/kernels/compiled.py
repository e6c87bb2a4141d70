"""The kernels for Numba. Importing this compiles them, or reads them from Numba's cache. `plain` describes each."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from alnwright.analysis.kernels.plain import Words
from alnwright.model.symbols import Floats, Indices, Mask

Function = TypeVar("Function", bound=Callable[..., Any])
_WORDS = "uint64[:, :, ::1]"
_INDICES = "int64[::1]"
_FLOATS = "float64[::1]"


def _kernel(*arguments: str) -> Callable[[Function], Function]:
    def compile(function: Function) -> Function:
        signature = f"({', '.join(arguments)})"
        try:
            return cast(Function, numba.njit(signature, nogil=True, cache=True)(function))
        except (RuntimeError, OSError):  # There is no folder, or no room, for the cache.
            return cast(Function, numba.njit(signature, nogil=True)(function))

    return compile


def _type_bit_count(context: Any, word: Any) -> Any:
    """Numba lacks np.bitwise_count, so this asks LLVM for the processor's instruction."""
    return numba.int64(numba.uint64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_bit_count = cast(Callable[[Any], int], intrinsic(_type_bit_count))


@_kernel(_WORDS, _WORDS, _INDICES, _INDICES)
def differ_little(ours: Words, theirs: Words, our_limits: Indices, their_limits: Indices) -> Mask:
    n_planes, n_words, n_others = theirs.shape
    found = np.empty((ours.shape[2], n_others), np.bool_)
    n_differing = np.zeros(n_others, np.int64)
    high = n_planes - 1
    for row in range(len(found)):
        for word in range(n_words):
            present, low_bits, high_bits = ours[0, word, row], ours[1, word, row], ours[high, word, row]
            for other in range(n_others):
                unlike = low_bits ^ theirs[1, word, other] | high_bits ^ theirs[high, word, other]
                n_differing[other] += _bit_count(present & theirs[0, word, other] & unlike)
        limit = our_limits[row]
        for other in range(n_others):
            found[row, other] = n_differing[other] <= min(limit, their_limits[other])
        for other in range(n_others):
            n_differing[other] = 0
    return found


@_kernel(_WORDS, _WORDS, _INDICES, _INDICES, _FLOATS, _INDICES, _INDICES, "boolean")
def may_exceed(
    ours: Words,
    theirs: Words,
    our_rest: Indices,
    their_rest: Indices,
    floors: Floats,
    our_lengths: Indices,
    their_lengths: Indices,
    penalise_gaps: bool,
) -> Mask:
    n_planes, n_words, n_others = theirs.shape
    found = np.empty((ours.shape[2], n_others), np.bool_)
    differing = np.zeros(n_others, np.uint64)
    n_both = np.zeros(n_others, np.int64)
    n_differing = np.zeros(n_others, np.int64)
    # Every innermost loop runs along their rows, which lets the compiler take several at a time.
    for row in range(len(found)):
        for word in range(n_words):
            present = ours[0, word, row]
            if not present:
                continue
            # Two planes at a time, since going over `differing` costs as much as comparing them.
            for plane in range(3, n_planes, 2):
                partner = min(plane + 1, n_planes - 1)
                low, high = ours[plane, word, row], ours[partner, word, row]
                for other in range(n_others):
                    earlier = differing[other] if plane > 3 else np.uint64(0)
                    differing[other] = earlier | low ^ theirs[plane, word, other] | high ^ theirs[partner, word, other]
            partner = min(2, n_planes - 1)
            low, high = ours[1, word, row], ours[partner, word, row]
            for other in range(n_others):
                both = present & theirs[0, word, other]
                unlike = differing[other] | low ^ theirs[1, word, other] | high ^ theirs[partner, word, other]
                n_both[other] += _bit_count(both)
                n_differing[other] += _bit_count(both & unlike)
        rest, length, floor = our_rest[row], our_lengths[row], floors[row]
        for other in range(n_others):
            most_both = n_both[other] + min(rest, their_rest[other])
            counted = length + their_lengths[other] - most_both if penalise_gaps else most_both
            found[row, other] = 100.0 * (most_both - n_differing[other]) >= floor * counted
        for other in range(n_others):
            n_both[other] = n_differing[other] = 0
    return found


@_kernel(_WORDS, _INDICES, _INDICES)
def count_pairs(words: Words, rows: Indices, others: Indices) -> tuple[Indices, Indices]:
    n_matches = np.zeros(len(rows), np.int64)
    n_both = np.zeros(len(rows), np.int64)
    for pair in range(len(rows)):
        row, other = rows[pair], others[pair]
        for word in range(words.shape[1]):
            both = words[0, word, row] & words[0, word, other]
            if both:
                matching = both
                for plane in range(1, len(words)):
                    matching &= ~(words[plane, word, row] ^ words[plane, word, other])
                n_matches[pair] += _bit_count(matching)
                n_both[pair] += _bit_count(both)
    return n_matches, n_both
