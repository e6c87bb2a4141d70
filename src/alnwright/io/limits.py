"""Limits on input, checked before memory is taken."""

MAX_CELLS = 8_000_000_000
MAX_TEXT_BYTES = 16 << 30
MAX_LINE_BYTES = 256 << 20

MAX_EXPANSION = 200
"""How many cells one byte of a file may become once short rows are padded or inserts expanded..."""
SMALL_CELLS = 200_000_000
"""...unless the result is below this size."""

MAX_COMPRESSION = 500
"""How many times its size a compressed file may unpack to..."""
SMALL_TEXT_BYTES = 256 << 20
"""...unless the text is below this size."""

MAX_TINY_LINES = 500_000
"""Each line takes time and memory whatever it holds, so there may be only so many..."""
TINY_LINE_BYTES = 4
"""...that are shorter than this on average, or that a compressed file holds..."""
MAX_LINES_FOR_A_BYTE = 4
"""...beyond this many for each of its own bytes."""

_ALWAYS_AVAILABLE = 16 << 20


def size_text(n_bytes: int) -> str:
    return f"{n_bytes / (1 << 30):,.1f} GB" if n_bytes >= 1 << 30 else f"{n_bytes / (1 << 20):,.0f} MB"


def memory_shortage(n_bytes: int) -> str | None:
    """Why `n_bytes` more cannot be held, or None when they can."""
    if n_bytes <= _ALWAYS_AVAILABLE:
        return None
    import psutil

    if n_bytes <= (available := psutil.virtual_memory().available):
        return None
    return f"it needs {size_text(n_bytes)} of memory and {size_text(available)} is available"


def matrix_excess(n_lines: int, n_columns: int, text_bytes: int) -> str | None:
    """Why a matrix of this shape is refused for a file of `text_bytes`, or None when it is not."""
    cells = n_lines * n_columns
    shape = f"{n_lines:,} rows of {n_columns:,} columns"
    if cells > MAX_CELLS:
        return f"{shape} are over the limit of {MAX_CELLS:,} cells"
    if cells > max(SMALL_CELLS, MAX_EXPANSION * text_bytes):
        return (
            f"{shape} would be nearly all padding, over the limit of {MAX_EXPANSION} cells for each byte of the file;"
            " look for one row that is far longer than the others"
        )
    shortage = memory_shortage(cells)
    return shortage and f"{shape} are too large: {shortage}"
