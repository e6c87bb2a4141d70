"""Turns a file into bytes in any format, and saves them."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.choices import AS_IT_IS, Choices, apply_choices
from alnwright.formats.export.output import encoding_for, file_bytes, record_output, rows_output
from alnwright.formats.format import Format
from alnwright.formats.layout.record import Output, Record
from alnwright.io.compression import Compression, compression_for
from alnwright.io.encoding import Encoding
from alnwright.io.source import STANDARD_STREAM
from alnwright.io.writing import save

_BATCH_BYTES = 1 << 17


class UnencodableError(FormatError):
    """Text was typed that the file's encoding has no bytes for."""


def prepare_output(
    file: AlignmentFile, target: Format | None = None, choices: Choices = AS_IT_IS, progress: Progress = no_progress
) -> Output:
    """The losses are known at once, and the bytes are made as they are asked for. Raises FormatError."""
    target = target or file.format
    try:
        return file.copied_through(target, choices, progress) or _from_records(file, target, choices)
    except EditError as error:
        raise FormatError(file.path, None, str(error)) from error


def _from_records(file: AlignmentFile, target: Format, choices: Choices) -> Output:
    records = file.records
    is_native = target.name == file.format.name
    encoding = encoding_for(records, file.encoding_of(0))
    losses = []
    is_written_afresh = not is_native or choices.block_width is not None or choices.rows_only
    if len(records) > 1 and not target.holds_many and is_written_afresh:
        losses.append(f"{target.title} holds one alignment: only the first of {len(records):,} is written")
        records = records[:1]
    if choices.gap and choices.gap not in (target.gaps or "-"):
        raise EditError(f"{target.title} cannot be written with {choices.gap!r} for every gap.")
    if choices.case == "lower" and target.has_match_columns:
        raise EditError(f"{target.title} cannot be written in lower case, which would make every column an insert.")
    if choices.match_columns and not target.has_match_columns:
        raise EditError(f"{target.title} does not tell match columns from inserts.")
    all_choices = [choices if choices.only in (None, index) else AS_IT_IS for index in range(len(records))]
    chosen = []
    for record, own_choices in zip(records, all_choices, strict=True):
        changed, remarks = _with_choices(file, record, own_choices)
        chosen.append(changed)
        losses += remarks
    if is_native and records[0].regroup:
        chosen = records[0].regroup(chosen)
    outputs = []
    for record, own_choices in zip(chosen, all_choices, strict=True):
        if own_choices.rows_only:
            outputs.append(rows_output(record, file.format, target, own_choices.block_width))
        else:
            outputs.append(record_output(record, file.format, target, encoding, own_choices.block_width))
        losses += outputs[-1].losses
        if not is_written_afresh and own_choices.gap and record.stated_gap not in (None, own_choices.gap):
            losses.append(f"gaps are written as {record.stated_gap!r}, since the file declares that as its GAP")
    if not is_native or choices.rows_only:
        encoding = Encoding()
    return Output(file_bytes(records, outputs, encoding), list(dict.fromkeys(losses)))


def _with_choices(file: AlignmentFile, record: Record, choices: Choices) -> tuple[Record, list[str]]:
    if not choices.change_content:
        return record, []
    copy = record.alignment.copy()
    if choices.columns is None:
        remarks = apply_choices(copy, choices)
    else:
        remarks = apply_choices(copy, choices, file.atom_files.numbering(copy))
    return replace(record, alignment=copy), list(remarks)


def batches(output: Output, expected_size: int, progress: Progress = no_progress) -> Iterator[bytes]:
    """The chunks joined into larger ones, with a report of progress for each."""
    batch: list[bytes] = []
    n_waiting = n_written = 0
    for chunk in output.chunks:
        batch.append(chunk)
        n_waiting += len(chunk)
        if n_waiting >= _BATCH_BYTES:
            n_written += n_waiting
            progress(n_written / expected_size)
            yield b"".join(batch)
            batch = []
            n_waiting = 0
    progress(1)
    yield b"".join(batch)


def compression_at(file: AlignmentFile, path: str) -> Compression | None:
    """By the name's ending; but the file itself stays as it was, whatever its name."""
    is_own_file = path != STANDARD_STREAM and os.path.realpath(path) == os.path.realpath(file.path)
    return file.origin.compression if is_own_file else compression_for(path)


def save_output(file: AlignmentFile, path: str, output: Output, progress: Progress = no_progress) -> None:
    """Atomically. Raises FormatError and OSError."""
    if file.origin.is_excerpt and Path(path).exists() and Path(file.path).exists() and Path(path).samefile(file.path):
        raise FormatError(path, None, "only a part of this file was read, which cannot be saved over the whole")
    try:
        save(path, batches(output, file.size, progress), compression_at(file, path))
    except UnicodeEncodeError as error:
        symbol = error.object[error.start : error.end]
        codec = file.encoding_of(file.held_indices[0]).codec
        raise UnencodableError(path, None, f"{symbol!r} cannot be written in this file's encoding, {codec}") from error


def write(file: AlignmentFile, path: str | os.PathLike[str], target: Format | None = None) -> list[str]:
    """Returns what the format could not hold."""
    output = prepare_output(file, target)
    save_output(file, os.fspath(path), output)
    return output.losses
