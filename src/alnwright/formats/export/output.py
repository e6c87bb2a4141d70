"""Decides how records are written: through their layout where it can serve, else afresh."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.formats.export.fitting import Choices, apply_choices, fit, unheld
from alnwright.formats.format import Format
from alnwright.formats.layout.in_place import fits_in_place, write_in_place
from alnwright.formats.layout.record import Record, TextKind, ended_lines
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Note
from alnwright.model.line_matrix import WHOLE


@dataclass(frozen=True)
class Output:
    chunks: Iterator[bytes]
    """The file's bytes, made as they are asked for."""
    losses: list[str]
    """What the file will not hold."""


def output_of(
    records: list[Record], origin: Format, target: Format, encoding: Encoding, choices: Choices | None
) -> Output:
    """Raises EditError when the choices or the format leave nothing to write."""
    losses, choices = [], choices or Choices()
    is_native = target.name == origin.name
    if len(records) > 1 and not target.holds_many and not is_native:
        losses.append(f"{target.title} holds one alignment: only the first of {len(records):,} is written")
        records = records[:1]
    if choices.gap and choices.gap not in (target.gaps or "-"):
        raise EditError(f"{target.title} cannot be written with {choices.gap!r} for every gap.")
    parts = []
    given = choices
    for index, record in enumerate(records):
        choices = given if given.only in (None, index) else Choices()
        if choices.change_content:
            record = replace(record, alignment=record.alignment.copy())
            losses += apply_choices(record.alignment, choices)
        if not record.alignment.n_rows and target.rewrite is not STOCKHOLM.rewrite:
            raise EditError(f"{target.title} cannot hold an alignment without sequences.")
        part = (
            _native(record, origin, encoding, choices)
            if is_native
            else _converted(record, origin, target, encoding, choices)
        )
        losses += part.losses
        parts.append(part.chunks)
    chunks = ended_lines((chunk for part in parts for chunk in part), records[0].layout.newline)
    return Output(encoding.file_bytes(chunks) if is_native else chunks, list(dict.fromkeys(losses)))


def _native(record: Record, format: Format, encoding: Encoding, choices: Choices) -> Output:
    alignment, layout = record.alignment, record.layout
    losses = list(unheld(alignment, format, native=True))
    if choices.block_width is None:
        if format.rewrite:
            return Output(format.rewrite(record, encoding), losses)
        if fits_in_place(record):
            return Output(write_in_place(record), losses)
    if format.enters_on_save or len(layout.positions_of_kind(TextKind.COMMENT)):
        record = _with_comments_as_notes(record, encoding)
        losses += format.enter(record.alignment) if format.enters_on_save else ()
    width = layout.block_width if choices.block_width is None else choices.block_width
    chunks = (chunk.replace(b"\n", layout.newline) for chunk in format.write(record.alignment, width, encoding))
    return Output(chunks, losses + _unreadable(record))


def _converted(record: Record, origin: Format, target: Format, encoding: Encoding, choices: Choices) -> Output:
    alignment = _with_comments_as_notes(record, encoding).alignment
    losses = fit(alignment, origin, target)
    width = target.block_width if choices.block_width is None else choices.block_width
    return Output(target.write(alignment, width, Encoding()), losses + _unreadable(record))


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
