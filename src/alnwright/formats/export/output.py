"""Decides how an alignment is written: through its layout where that can serve, else laid out anew."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.formats.export.fitting import fit, unheld
from alnwright.formats.format import Format
from alnwright.formats.layout.in_place import fits_in_place, write_in_place
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Note
from alnwright.model.line_matrix import WHOLE


@dataclass(frozen=True)
class Output:
    chunks: Iterator[bytes]
    """The bytes, made as they are asked for."""
    losses: list[str]
    """What they will not hold."""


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


def _native(record: Record, format: Format, encoding: Encoding, block_width: int | None) -> Output:
    layout = record.layout
    losses = list(unheld(record.alignment, format, native=True))
    if block_width is None:
        if format.rewrite:
            return Output(format.rewrite(record, encoding), losses)
        if fits_in_place(record):
            return Output(write_in_place(record), losses)
        block_width = layout.block_width
    if format.enters_on_save or len(layout.positions_of_kind(TextKind.COMMENT)):
        record = _with_comments_as_notes(record, encoding)
    if format.enters_on_save:
        losses += format.enter(record.alignment)
    chunks = (chunk.replace(b"\n", layout.newline) for chunk in format.write(record.alignment, block_width, encoding))
    return Output(chunks, losses + _unreadable(record))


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
    count = len(record.layout.repaired(record.alignment).positions_of_kind(TextKind.STRAY))
    return [f"text that is no part of the alignment is left out ({counted(count, 'line')})"] if count else []
