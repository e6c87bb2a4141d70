"""The kernels in NumPy. They define what those in `compiled` must return."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from alnwright.model.symbols import Floats, Indices, Mask

Words = NDArray[np.uint64]
"""Packed rows, of shape (planes, words, rows). The first plane marks the residues, and the others spell them."""
_CACHED_WORDS = 1 << 15
_WORDS_IN_A_STEP = 1 << 17
"""Beyond the cache, but each step must be long enough to pay for handing Python's lock to another thread."""
_BUFFERED_ITEMS = 256


@contextmanager
def unbuffered() -> Iterator[None]:
    """NumPy copies a broadcast operand whose rows are shorter than its buffer, which takes longer than the work."""
    with np.errstate():  # Puts the size back, which is this thread's own.
        np.setbufsize(_BUFFERED_ITEMS)
        yield


@unbuffered()
def differ_little(ours: Words, theirs: Words, our_limits: Indices, their_limits: Indices) -> Mask:
    """Shape (our rows, their rows): true where no more residues differ than the lower of the two limits.

    The words have at most two planes besides the first.
    """
    _, n_words, n_others = theirs.shape
    count_type = np.min_scalar_type(64 * n_words)
    our_limits, their_limits = (
        limits.clip(0, 64 * n_words).astype(count_type) for limits in (our_limits, their_limits)
    )
    found = np.empty((ours.shape[2], n_others), np.bool_)
    row_step = max(1, _WORDS_IN_A_STEP // max(1, n_others))
    # Used again and again, since fresh memory would cost more than the work.
    scratch = np.empty((2, min(row_step, len(found)), n_others), np.uint64)
    for first in range(0, len(found), row_step):
        rows = slice(first, first + row_step)
        differing, in_plane = scratch[:, : len(found[rows])]
        n_differing = np.zeros(differing.shape, count_type)
        for word in range(n_words):
            left, right = ours[:, word, rows, np.newaxis], theirs[:, word]
            np.bitwise_xor(left[1], right[1], out=differing)
            differing |= np.bitwise_xor(left[-1], right[-1], out=in_plane)
            differing &= left[0]
            differing &= right[0]
            n_differing += np.bitwise_count(differing)
        found[rows] = (n_differing <= our_limits[rows, np.newaxis]) & (n_differing <= their_limits)
    return found


@unbuffered()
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
    """Shape (our rows, their rows): false where the identity cannot be above our row's floor.

    The words are only some of each row's columns. `rest` counts its other residues, which are all taken to match.
    """
    found = np.empty((ours.shape[2], theirs.shape[2]), np.bool_)
    word_step = max(1, _CACHED_WORDS // max(1, found.size))
    row_step = max(1, _CACHED_WORDS // max(1, theirs.shape[2]))
    count_type = np.uint16 if 64 * ours.shape[1] < 1 << 16 else np.uint32
    for first in range(0, len(found), row_step):
        rows = slice(first, first + row_step)
        n_both = np.zeros(found[rows].shape, count_type)
        n_differing = np.zeros_like(n_both)
        for word in range(0, ours.shape[1], word_step):
            left = ours[:, word : word + word_step, rows, np.newaxis]
            right = theirs[:, word : word + word_step, np.newaxis]
            both = left[0] & right[0]
            differing = left[1] ^ right[1]
            for plane in range(2, len(ours)):
                differing |= left[plane] ^ right[plane]
            differing &= both
            n_both += np.bitwise_count(both).sum(axis=0, dtype=count_type)
            n_differing += np.bitwise_count(differing).sum(axis=0, dtype=count_type)
        most_both = n_both + np.minimum(our_rest[rows, np.newaxis], their_rest)
        counted = our_lengths[rows, np.newaxis] + their_lengths - most_both if penalise_gaps else most_both
        found[rows] = 100.0 * (most_both - n_differing) >= floors[rows, np.newaxis] * counted
    return found


def count_pairs(words: Words, rows: Indices, others: Indices) -> tuple[Indices, Indices]:
    """For each row and the other at its place, the columns that match, and those in which both have a residue."""
    n_matches = np.empty(len(rows), np.int64)
    n_both = np.empty(len(rows), np.int64)
    step = max(1, 4 * _CACHED_WORDS // max(1, words.shape[0] * words.shape[1]))
    for first in range(0, len(rows), step):
        pairs = slice(first, first + step)
        ours = words.take(rows[pairs], axis=2)
        theirs = words.take(others[pairs], axis=2)
        both = ours[0] & theirs[0]
        differing = np.bitwise_or.reduce(ours[1:] ^ theirs[1:])
        n_matches[pairs] = np.bitwise_count(both & ~differing).sum(axis=0)
        n_both[pairs] = np.bitwise_count(both).sum(axis=0)
    return n_matches, n_both
