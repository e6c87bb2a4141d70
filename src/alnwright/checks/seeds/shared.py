"""What both databases ask of SEED."""

from collections.abc import Iterator
from functools import partial

from alnwright.base.wording import some
from alnwright.checks.context import CheckContext
from alnwright.model.annotation.databases import PFAM
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import table_of

_SAYS_NOTHING = table_of(".-_~,:\0")


def empties(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    columns = empty_columns(alignment, context.progress)
    if not alignment.n_rows or not len(columns) or not alignment.sequences.cells[:, -1].any():
        return
    # pfbuild removes them too, whatever the mask says.
    is_safe = context.seed_database is PFAM or bool(_SAYS_NOTHING[alignment.column_tracks.cells[:, columns]].all())
    fix = Fix("Remove the empty columns", partial(delete_columns, alignment, columns), is_safe)
    listed = some((str(column + 1) for column in columns.tolist()), 6, len(columns))
    subject = f"column {listed} has" if len(columns) == 1 else f"columns {listed} have"
    yield context.error(f"{subject} only gaps, which check-in refuses", alignment.row_id(0), int(columns[0]), fix)
