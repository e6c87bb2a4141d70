"""What Rfam's check-in asks of SEED."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.base.wording import counted
from alnwright.checks.context import CheckContext
from alnwright.checks.seeds.desc import has_desc
from alnwright.model.annotation.databases import RFAM
from alnwright.model.annotation.desc_rules import value_fault
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.consensus_structure import MAIN_TAG
from alnwright.model.edit.reference import departures, follow_rf
from alnwright.model.problems import Fix, Problem
from alnwright.model.ranges import split_name
from alnwright.model.symbols import table_of

_FEWEST_ROWS = 2
_WITHOUT_STRUCTURE = "Gene; lncRNA;"
_IS_EXTERNAL = table_of(".:")
_IS_OLD_UNPAIRED = table_of(";+")


def form(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    if context.file.compression or not context.is_read_as_stockholm:
        yield context.error("an Rfam SEED is plain Stockholm, with the header on its first line")
    if context.file.has_others:
        yield context.error("an Rfam SEED holds one alignment")
    if 0 < alignment.n_rows < _FEWEST_ROWS:
        yield context.error(f"an Rfam SEED needs at least {_FEWEST_ROWS} rows")
    for tag in ("RF", MAIN_TAG):
        if tag not in tracks.labels:
            yield context.error(f"an Rfam SEED needs #=GC {tag}")
    if MAIN_TAG in tracks.labels:
        position = tracks.labels.index(MAIN_TAG)
        cells = tracks.cells[position]
        if alignment.family_text("TP") == _WITHOUT_STRUCTURE:
            is_refused = ~_IS_EXTERNAL[cells]
            cause = f"SS_cons of a family of type '{_WITHOUT_STRUCTURE}' may hold only '.' and ':'"
        else:
            is_refused = _IS_OLD_UNPAIRED[cells]
            cause = "SS_cons has ';' or '+', which Rfam's check-in cannot read"
        if is_refused.any():
            yield context.error(cause, int(tracks.ids[position]), int(is_refused.argmax()))
    # Without a DESC, the file's own note will become it.
    note = None if has_desc(context) else alignment.note("TP")
    if note and (fault := value_fault(RFAM, "TP", note.text)):
        yield context.error(f"#=GF {fault}; it is {note.text[:80]!r}", note.id)


def names(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for row, name in enumerate(alignment.names):
        if split_name(name)[1] is None:
            yield context.error(f"{name} has no /start-end", alignment.row_id(row))


def conventions(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    found = departures(alignment, context.progress)
    if found is None:
        return
    fix = Fix("Follow RF", partial(follow_rf, alignment), is_safe=not found.n_pairs_in_inserts)
    if len(found.rows):
        row = int(found.rows[0])
        others = f" (and {counted(len(found.rows) - 1, 'more row')})" if len(found.rows) > 1 else ""
        cause = f"{alignment.names[row]}{others} does not follow RF, which asks for upper case and '-' in its columns"
        yield context.error(f"{cause}, and lower case and '.' in inserts", alignment.row_id(row), found.column, fix)
    if found.structure is not None:
        position = tracks.labels.index(MAIN_TAG)
        cells = tracks.cells[position]
        cause = "SS_cons is not in the full WUSS notation that RF implies"
        differs = cells != found.structure
        if found.n_pairs_in_inserts:
            cause = f"SS_cons has {counted(found.n_pairs_in_inserts, 'pair')} with a side in an insert column of RF"
            differs = (parse_wuss(cells.tobytes()).partners != UNPAIRED) & (found.structure == ord("."))
        yield context.error(cause, int(tracks.ids[position]), int(np.argmax(differs)), fix)
