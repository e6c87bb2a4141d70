"""What `convert` and `filter` share: reading one file and writing another, or the same one again."""

import os
import stat
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from alnwright.base.errors import FormatError
from alnwright.cli.messages import warn, writing
from alnwright.cli.reading import Input
from alnwright.files.whole import AlignmentFile
from alnwright.files.writing import batches, compression_at, prepare_output
from alnwright.formats.export.choices import AS_IT_IS, Choices
from alnwright.formats.format import Format
from alnwright.formats.registry import format_for_path, format_named
from alnwright.formats.stockholm.format import MUL
from alnwright.io.compression import format_suffix
from alnwright.io.source import STANDARD_STREAM
from alnwright.io.writing import descriptor_of, save


class _Piece(NamedTuple):
    file: AlignmentFile
    choices: Choices | None


def _status(path: str, stream: int) -> os.stat_result | None:
    """None unless it is a regular file."""
    try:
        status = os.stat(stream if path == STANDARD_STREAM else path)  # noqa: PTH116 - Path takes no descriptor
    except (OSError, ValueError):
        return None
    return status if stat.S_ISREG(status.st_mode) else None


@dataclass(frozen=True)
class Rewriting:
    source: str
    target: str
    format_name: str | None
    input: Input
    prefers_bare_rows: bool = False
    """Whether Stockholm gives way to mul when neither --to nor the target's ending names a format."""

    @property
    def is_in_place(self) -> bool:
        read, written = _status(self.source, 0), _status(self.target, 1)
        return read is not None and written is not None and os.path.samestat(read, written)

    def run(
        self,
        edit: Callable[[AlignmentFile], None],
        choices: Choices | None = None,
        finish: Callable[[], None] | None = None,
    ) -> None:
        """Write in the format asked for, listing what it cannot hold. If anything fails, a file is left as it was.

        `finish` is called, and may still refuse, before the last part is written.
        """
        if self.is_in_place and (self.target == STANDARD_STREAM or descriptor_of(self.target) is not None):
            raise FormatError(self.source, None, "the output is redirected into the input; give its name as OUT")
        pieces = self._edited(edit, choices)
        if finish:
            pieces = _one_behind(pieces, finish)
        first = next(pieces)
        with writing(self.target):
            save(self.target, self._chunks(first, pieces), compression_at(first.file, self.target))

    def _edited(self, edit: Callable[[AlignmentFile], None], choices: Choices | None) -> Iterator[_Piece]:
        if not (self.input.choice and self.is_in_place):
            for file in self.input.pieces(self.source):
                edit(file)
                yield _Piece(file, choices)
            return
        for file, index in self.input.marked_pieces(self.source):
            if index is not None:
                edit(file.subset([index]))
            yield _Piece(file, None if index is None or choices is None else replace(choices, only=index))

    def _format_for(self, file: AlignmentFile) -> Format:
        if self.format_name:
            return format_named(self.format_name)
        if self.prefers_bare_rows and file.format.is_stockholm_text and format_for_path(self.target) is None:
            return MUL
        keeps_ending = format_suffix(self.target) == format_suffix(file.path)
        return (not keeps_ending and format_for_path(self.target)) or file.format

    def _chunks(self, first: _Piece, rest: Iterator[_Piece]) -> Iterator[bytes]:
        format = self._format_for(first.file)
        said = set()
        piece: _Piece | None = first
        while piece:
            if piece is not first or piece.file.n_alignments > 1:
                self._keep_the_others(piece.file, format)
            if piece is not first and not format.holds_many:
                warn(self.target, f"{format.title} holds one alignment: only the first is written; see --alignment")
                return
            output = prepare_output(piece.file, format, piece.choices or AS_IT_IS)
            for loss in (loss for loss in output.losses if loss not in said):
                warn(self.target, loss)
                said.add(loss)
            yield from batches(output, piece.file.size)
            piece = next(rest, None)

    def _keep_the_others(self, file: AlignmentFile, format: Format) -> None:
        """Refuse to write a file of several alignments over itself in a way that would lose or change the others."""
        if self.is_in_place and format.name != file.format.name and (self.input.choice or not format.holds_many):
            cause = f"writing {format.title} over it would lose its other alignments; give another name as OUT"
            raise FormatError(self.source, None, cause)


def _one_behind(pieces: Iterator[_Piece], finish: Callable[[], None]) -> Iterator[_Piece]:
    """So that nothing has been written when `finish` refuses a file of one alignment."""
    held = next(pieces)
    for piece in pieces:
        yield held
        held = piece
    finish()
    yield held
