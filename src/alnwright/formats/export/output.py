"""Decides how an alignment is written: through its layout in its own format, else laid out anew."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.formats.export.fitting import fit, unheld
from alnwright.formats.format import Format
from alnwright.formats.layout.lines import TextKind, ended_lines
from alnwright.formats.layout.record import Output, Record
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, PLAIN_TEXT, Note
from alnwright.model.edit.filling import fill_out
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import WHOLE, LineKind


def record_output(
    record: Record, origin: Format, target: Format, encoding: Encoding, block_width: int | None = None
) -> Output:
    """Raises EditError when the format leaves nothing to write."""
    if not record.alignment.n_rows and not target.holds_no_rows:
        raise EditError(f"{target.title} cannot hold an alignment without sequences.")
    if target.name == origin.name:
        return _native(record, origin, encoding, block_width)
    alignment = _with_comments_as_notes(record, encoding).alignment
    losses = fit(alignment, origin, target)
    chunks = target.write(alignment, target.block_width if block_width is None else block_width, Encoding())
    return Output(chunks, losses + _unreadable(record))


def rows_output(record: Record, origin: Format, target: Format, block_width: int | None) -> Output:
    """Laid out anew even in its own format, whose layout would bring comments and blocks along."""
    if not record.alignment.n_rows:
        raise EditError("The alignment has no rows to write.")
    alignment = record.alignment.copy()
    losses = [] if target.name == origin.name and not target.has_match_columns else fit(alignment, origin, target)
    if not target.holds_unaligned:
        perform(alignment, fill_out(alignment, LineKind.SEQUENCES, np.arange(alignment.n_rows), alignment.n_columns))
    width = target.block_width if block_width is None else block_width
    return Output(target.write(alignment, width, Encoding()), losses)


def _are_to_be_plain(records: list[Record]) -> bool:
    return any(PLAIN_TEXT in record.alignment.flags for record in records)


def encoding_for(records: list[Record], own: Encoding) -> Encoding:
    return Encoding() if _are_to_be_plain(records) else own


def file_bytes(records: list[Record], outputs: list[Output], encoding: Encoding) -> Iterator[bytes]:
    """The outputs of these records as one file."""
    chunks: Iterator[bytes] = (chunk for output in outputs for chunk in output.chunks)
    if not records[0].regroup:  # Records that share text may part in the middle of a line.
        chunks = ended_lines(chunks, records[0].layout.newline)
    if _are_to_be_plain(records):
        chunks = (re.sub(rb"\r(?!\n)", b"\n", chunk) for chunk in chunks)
    return encoding.file_bytes(chunks)


def natively_held(record: Record) -> set[str]:
    """The tags that a record's own layout keeps, whatever its format says."""
    return {COMMENT_TAG, *record.layout.other_tags}


def _native(record: Record, format: Format, encoding: Encoding, block_width: int | None) -> Output:
    if block_width is None:
        output = record.rewritten(encoding)
        losses = unheld(record.alignment, format, natively_held(record))
        return Output(output.chunks, [*losses, *output.losses])
    record = _with_comments_as_notes(record, encoding)
    lost = list(unheld(record.alignment, format, {COMMENT_TAG}))
    if format.has_match_columns:
        lost += format.enter(record.alignment)
    newline = record.layout.newline
    chunks = (chunk.replace(b"\n", newline) for chunk in format.write(record.alignment, block_width, encoding))
    return Output(chunks, lost + _unreadable(record))


def _with_comments_as_notes(record: Record, encoding: Encoding) -> Record:
    """A copy whose model holds the comments that only the layout had."""
    alignment = record.alignment.copy()
    texts = (
        line.lstrip().removeprefix(b"C;").removeprefix(b"#")
        for line in record.layout.repaired(alignment).texts(TextKind.COMMENT)
    )
    comments = [Note(alignment.new_id(), COMMENT_TAG, encoding.decode(text.rstrip())) for text in texts]
    alignment.notes[WHOLE] = comments + alignment.notes_of()
    return replace(record, alignment=alignment)


def _unreadable(record: Record) -> list[str]:
    texts = record.layout.repaired(record.alignment).texts(TextKind.STRAY)
    count = sum(len(text.strip().splitlines()) for text in texts)
    losses = [f"text that is no part of the alignment is left out ({counted(count, 'line')})"] if count else []
    if record.layout.has_comments_in_rows:
        losses.append("the comments within rows are left out")
    return losses
