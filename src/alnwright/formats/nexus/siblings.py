"""The matrices of one file, which share its first line and often its list of taxa."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from alnwright.formats.layout.record import Record
from alnwright.formats.nexus.blocks import Block, taxa_of


class Part(NamedTuple):
    """The text of one record."""

    own: Block
    """That of its matrix."""
    blocks: list[Block]
    opening: bytes = b""
    closing: bytes = b""


ReadAgain = Callable[[Part, list[Block]], Record]
"""Reads a part as if its file had only these blocks."""


class Siblings:
    """A matrix is read again when it needs another layout. Its rows get the same ids, so its edits fit that too."""

    def __init__(self, records: list[Record], parts: list[Part], text: bytes, read_again: ReadAgain) -> None:
        self._layouts = [record.layout for record in records]
        self._names = [frozenset(record.alignment.names) for record in records]
        self._parts = parts
        self._blocks = [block for part in parts for block in part.blocks]
        self._text = text
        self._read_again = read_again

    def regroup(self, records: list[Record]) -> list[Record]:
        parts = [self._parts[self._layouts.index(record.layout)] for record in records]
        pairs = list(zip(records, parts, strict=True))
        if parts != self._parts:
            return [self._alone(record, part, record is records[0]) for record, part in pairs]
        if self._have_changed_alike(records):
            return [self._in_step(record, part) for record, part in pairs]
        return records

    def _have_changed_alike(self, records: list[Record]) -> bool:
        """Whether all had the same rows and now have the same other rows, so that one list of taxa suits them."""
        before = set(self._names)
        now = {frozenset(record.alignment.names) for record in records}
        lists = [block for block in self._blocks if block.name == b"TAXA"]
        has_one_list = len(lists) <= 1 and all(block in self._parts[0].blocks for block in lists)
        return has_one_list and len(before) == len(now) == 1 and before != now

    def _in_step(self, record: Record, part: Part) -> Record:
        """The list of taxa follows the first matrix, in whose text it stands."""
        others = [other.own for other in self._parts if other is not part]
        return self._laid_out(record, part, [block for block in self._blocks if block not in others])

    def _alone(self, record: Record, part: Part, is_first: bool) -> Record:
        blocks = part.blocks
        taxa = taxa_of(part.own, self._blocks, self._text)
        if taxa and taxa not in blocks:
            blocks = [taxa, *blocks]
        commands = [command for block in blocks for command in block.commands]
        needs_mark = is_first and commands[0].start > 0
        opening = b""
        if needs_mark:
            opening = b"#NEXUS" if self._text.startswith((b"\r", b"\n"), commands[0].start) else b"#NEXUS\n"
        closing = b"\n" if commands[-1].stop < len(self._text) else b""
        return self._laid_out(record, Part(part.own, blocks, opening, closing), blocks)

    def _laid_out(self, record: Record, part: Part, context: list[Block]) -> Record:
        again = self._read_again(part, context)
        return replace(record, layout=again.layout, rewrite=again.rewrite)
