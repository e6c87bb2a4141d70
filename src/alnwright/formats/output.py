"""Decides how records are written: through their layout in their own format, or fitted to another."""

from collections.abc import Iterator
from dataclasses import dataclass

from alnwright.formats.conversion import fit, unheld
from alnwright.formats.encoding import Encoding
from alnwright.formats.layout import Kind, Record, ended_lines
from alnwright.formats.registry import Format
from alnwright.model.problems import counted


@dataclass(frozen=True)
class Output:
    chunks: Iterator[bytes]
    """The file's bytes, made as they are asked for."""
    losses: list[str]
    """What the file will not hold."""


def plan_output(records: list[Record], origin: Format, target: Format, encoding: Encoding) -> Output:
    if target is origin:
        lines = (line for record in records for line in origin.rewrite(record, encoding))
        losses = [loss for record in records for loss in unheld(record.alignment, target)]
        return Output(encoding.file_bytes(ended_lines(lines, records[0].layout.newline)), losses)

    losses = []
    if len(records) > 1 and not target.holds_many:
        losses.append(f"{target.title} holds one alignment: only the first of {len(records):,} is written")
        records = records[:1]
    fitted = [fit(record.alignment, origin, target) for record in records]
    losses += [loss for _, own in fitted for loss in own]
    if unmodelled := sum(len(record.layout.positions_of_kind(Kind.COMMENT, Kind.STRAY)) for record in records):
        losses.append(f"comments and unreadable text are left out ({counted(unmodelled, 'line')})")
    chunks = (chunk for alignment, _ in fitted for chunk in target.write(alignment, target.block_width))
    return Output(chunks, list(dict.fromkeys(losses)))
