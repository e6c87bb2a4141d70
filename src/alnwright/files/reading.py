"""Opens a file in the way that suits its size and its use."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from alnwright.base.errors import FormatError, TooLargeError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.catalogued import CataloguedFile
from alnwright.files.family import existing_seed_path, is_family_seed, join_folder, names_a_folder
from alnwright.files.whole import AlignmentFile, Surroundings, parse
from alnwright.formats.format import Format
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.formats.stockholm.splitting import is_splittable, split_alignments
from alnwright.io.fingerprint import Fingerprint, stamp_of
from alnwright.io.source import STANDARD_STREAM, Stream, check_text_size, open_source, open_stream
from alnwright.motifs.readers.either import MotifFile, read_motif_file

SMALLEST_CATALOGUED = 16 << 20
_USUAL_COMPRESSION = 5


def load(
    path: str | os.PathLike[str],
    progress: Progress = no_progress,
    for_window: bool = False,
    format: Format | None = None,
) -> AlignmentFile:
    """The whole file. The window also needs to know later what it was like, to notice changes and to recover edits."""
    path = os.fspath(path)
    # Taken first, so that a change during the reading is noticed.
    fingerprint = Fingerprint.of(path) if for_window and path != STANDARD_STREAM else None
    try:
        return parse(open_source(path, progress), format, keeps_original=for_window, fingerprint=fingerprint)
    except MemoryError:
        raise TooLargeError(path, None, "the file is too large for the memory available") from None


def read_in_turn(path: str, progress: Progress = no_progress, format: Format | None = None) -> Iterator[AlignmentFile]:
    """A Stockholm file as one small file for each alignment, so that memory stays flat; any other file whole."""
    with open_stream(path, progress) as stream:
        if not _may_be_split(stream, format):
            yield parse(stream.source(stream.whole()), format)
            return
        first_line = 1
        first_alphabet = None
        for text, is_last in split_alignments(stream.chunks(), lambda size: check_text_size(size, path)):
            source = stream.source(text, first_line)
            # Within a long file the share of one alignment says nothing.
            is_most = stream.size is not None and 2 * len(text) > stream.size
            file = parse(source if is_most else replace(source, progress=no_progress), STOCKHOLM)
            is_first = first_line == 1
            file.surroundings = Surroundings(not (is_first and is_last), is_first, first_alphabet)
            if not is_last:
                first_alphabet = first_alphabet or file.first_alphabet
            first_line += sum(len(record.layout.lines) for record in file.records)
            del text, source
            yield file


def _may_be_split(stream: Stream, format: Format | None) -> bool:
    return (format is None or format.is_judged_by_easel) and is_splittable(stream.head)


def open_for_window(path: str, progress: Progress = no_progress, format: Format | None = None) -> AlignmentFile:
    """A family's folder stands for its SEED, which brings in the DESC beside it."""
    is_folder = names_a_folder(path)
    path = existing_seed_path(path)
    if _is_large_with_many(path, progress, format):
        catalogued = CataloguedFile(path, progress)
        if catalogued.n_alignments > 1:
            return catalogued
    file = load(path, progress, for_window=True, format=format)
    if is_folder or is_family_seed(path):
        join_folder(file, folder=Path(path).absolute().parent)
    return file


class Opened(NamedTuple):
    """One of the two."""

    file: AlignmentFile | None = None
    motif_file: MotifFile | None = None


def open_alignment_or_motifs(path: str, progress: Progress, format: Format | None) -> Opened:
    try:
        return Opened(file=open_for_window(path, progress, format))
    except TooLargeError:
        raise
    except FormatError:
        motif_file = None if format else read_motif_file(path, progress)
        if motif_file is None:
            raise
        return Opened(motif_file=motif_file)


def _is_large_with_many(path: str, progress: Progress, format: Format | None) -> bool:
    """Whether any markup follows the first '//'."""
    if path == STANDARD_STREAM or stamp_of(path) is None:
        return False
    with open_stream(path, progress) as stream:
        size = (stream.size or 0) * (_USUAL_COMPRESSION if stream.compression else 1)
        if size < SMALLEST_CATALOGUED or not _may_be_split(stream, format):
            return False
        is_closed = False
        overlap = b""
        for chunk in stream.chunks():
            start = 0
            if not is_closed and b"\n//" not in overlap + chunk[:2]:
                start = chunk.find(b"\n//")
            is_closed = start >= 0
            overlap = chunk[-2:]
            if is_closed and chunk.find(b"#", start) >= 0:
                return True
    return False
