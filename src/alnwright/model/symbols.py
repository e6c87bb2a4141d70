"""The bytes that cells hold, and look-up tables over them."""

import string
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Cells = NDArray[np.uint8]
Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Entry = TypeVar("Entry", np.uint8, np.bool_)

PAD = 0
"""Fills the columns for which a short row or track has no text. Never written to a file."""

GAPS = ".-_~ \t"
CHAIN_BREAK = "/"
TRACK_GAP = ord(".")


def codes(characters: str) -> Cells:
    """The bytes of a string of one-byte characters, as a writable array."""
    return np.frombuffer(bytearray(characters, "latin-1"), np.uint8)


def table_of(characters: str) -> Mask:
    """A (256,) table that is true for the given characters; index it with cells."""
    table = np.zeros(256, np.bool_)
    table[codes(characters)] = True
    return table


def looked_up(table: NDArray[Entry], cells: Cells) -> NDArray[Entry]:
    """`table[cells]`, to be read only, for a table of single bytes. Several times faster on many cells."""
    translated = np.ascontiguousarray(cells).tobytes().translate(table.tobytes())
    return np.frombuffer(translated, table.dtype).reshape(cells.shape)


def as_items(cells: Cells) -> NDArray[np.void]:
    """A view with one item for each line, which NumPy copies twice as fast as short lines of bytes."""
    return cells.view(f"V{cells.shape[1]}")[:, 0]


def runs_of(chosen: Mask) -> list[tuple[int, int]]:
    """The start and stop of each run of true values."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def with_rest(indices: Indices, size: int) -> Indices:
    """These indices, and after them the others below `size`."""
    return np.append(indices, np.delete(np.arange(size), indices))


def as_slice(indices: Indices) -> Indices | slice:
    """Evenly rising indices as a slice, which NumPy copies through in one pass and not two."""
    if len(indices) == 1:
        return slice(int(indices[0]), int(indices[0]) + 1)
    steps = np.diff(indices)
    if len(steps) and steps[0] > 0 and (steps == steps[0]).all():
        return slice(int(indices[0]), int(indices[-1]) + 1, int(steps[0]))
    return indices


def translation(old: str, new: str) -> Cells:
    """A (256,) table that turns each of `old` into the matching one of `new`, or into `new` if that is one symbol."""
    table = np.arange(256, dtype=np.uint8)
    table[codes(old)] = codes(new)
    return table


IS_GAP = table_of(GAPS + chr(PAD))
IS_LETTER = table_of(string.ascii_letters)
IS_LOWER = table_of(string.ascii_lowercase)
TO_UPPER = translation(string.ascii_lowercase, string.ascii_uppercase)
TO_LOWER = translation(string.ascii_uppercase, string.ascii_lowercase)


def as_cells(text: bytes | bytearray) -> Cells:
    return np.frombuffer(text, np.uint8)
