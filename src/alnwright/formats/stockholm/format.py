"""Stockholm as a format. It stands apart from the others, so that opening a seed loads neither them nor a writer."""

from collections.abc import Iterator

from alnwright.formats.format import ANY, Format
from alnwright.formats.layout.record import Record
from alnwright.formats.stockholm.reader import read_stockholm
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment


def _write(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    from alnwright.formats.stockholm.writer import write_stockholm

    return write_stockholm(alignment, block_width, encoding)


def _rewrite(record: Record, encoding: Encoding) -> Iterator[bytes]:
    from alnwright.formats.stockholm.writer import rewrite_stockholm

    return rewrite_stockholm(record, encoding)


STOCKHOLM = Format(
    "stockholm",
    "Stockholm",
    (".sto", ".stk", ".sth", ".stockholm"),
    read_stockholm,
    _write,
    _rewrite,
    holds_many=True,
    notes=ANY,
    row_notes=ANY,
    residue_tracks=ANY,
    column_tracks=ANY,
)
