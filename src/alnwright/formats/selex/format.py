"""SELEX as a format."""

from alnwright.formats.bare_rows import BareRows
from alnwright.formats.format import Format, tags
from alnwright.formats.selex.reader import MARKUP, read_selex
from alnwright.formats.selex.writer import (
    COLUMN_TRACKS,
    NOTE_TAGS,
    RESIDUE_TRACKS,
    SEQUENCE_FIELDS,
    into_selex,
    write_selex,
)
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.model.alignment import COMMENT_TAG


def _sniff(sample: Sample) -> Format | None:
    if sample.foreign_kind:
        return None
    rows = BareRows(sample)
    tags_of_markup = {found[1] for found in map(MARKUP.match, rows.lines) if found}
    if tags_of_markup == {b"RF"}:  # Pfam's bare rows have that one too.
        return SELEX if _is_shaped_as_selex(sample, rows) else None
    if tags_of_markup:
        return SELEX
    is_mul = rows.has_stockholm_markup or rows.has_end_mark or sample.by_ending == "mul"
    if is_mul or not rows.are_sequences:
        return None
    return SELEX if _is_shaped_as_selex(sample, rows) else None


def _is_shaped_as_selex(sample: Sample, rows: BareRows) -> bool:
    return sample.by_ending == SELEX.name or rows.are_interleaved or rows.have_blank_gaps


SELEX = Format(
    name="selex",
    title="SELEX",
    suffixes=(".slx", ".selex"),
    read=read_selex,
    write=write_selex,
    block_width=60,
    enter=into_selex,
    sniff=_sniff,
    evidence=Evidence.SHAPE_OF_ROWS,
    notes=tags(COMMENT_TAG, *NOTE_TAGS),
    row_notes=tags(*SEQUENCE_FIELDS),
    residue_tracks=tags(*RESIDUE_TRACKS.values()),
    column_tracks=tags(*COLUMN_TRACKS.values()),
)
