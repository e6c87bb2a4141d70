"""Opens a file in the way that suits its size."""

import os
from typing import TYPE_CHECKING

from alnwright.base.progress import Progress, no_progress
from alnwright.files.catalogued import open_catalogued
from alnwright.files.whole import AlignmentFile, load
from alnwright.formats.stockholm.splitting import is_splittable
from alnwright.io.source import STANDARD_STREAM, open_stream

if TYPE_CHECKING:
    pass

SMALLEST_CATALOGUED = 16 << 20
_USUAL_COMPRESSION = 5


def open_for_window(path: str, progress: Progress = no_progress) -> AlignmentFile:
    if _is_large_with_many(path, progress):
        file = open_catalogued(path, progress)
        if file.n_alignments > 1:
            return file
    return load(path, progress, for_window=True)


def _is_large_with_many(path: str, progress: Progress) -> bool:
    if path == STANDARD_STREAM or not os.path.isfile(path):  # noqa: PTH113 - false where Path would raise
        return False
    with open_stream(path, progress) as stream:
        size = (stream.size or 0) * (_USUAL_COMPRESSION if stream.compression else 1)
        if size < SMALLEST_CATALOGUED or not is_splittable(stream.head):
            return False
        is_closed, last = False, b""
        for chunk in stream.chunks():
            end = 0 if is_closed else (last + chunk[:2]).find(b"\n//") + 1 or chunk.find(b"\n//") + 1
            is_closed, last = is_closed or end > 0, chunk[-2:]
            if is_closed and b"#" in chunk[end:]:
                return True
    return False
