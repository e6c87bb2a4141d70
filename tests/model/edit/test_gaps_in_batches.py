import numpy as np
import pytest

from alnwright.model.edit import gaps
from alnwright.model.edit.primitives import perform

from support import dumps, loads, random_rows, stockholm


@pytest.mark.parametrize(
    "edit",
    [gaps.insert_gaps, lambda *place: gaps.shift(*place, gaps.LEFT), lambda *place: gaps.throw(*place, gaps.RIGHT)],
)
def test_many_rows_move_in_batches_as_they_do_at_once(edit, monkeypatch):
    lines = []
    for number, row in enumerate(random_rows(1, 20, 30)):
        lines += [f"s{number} {row}", f"#=GR s{number} XX {row.lower()}"]
    results = []
    for n_cells in (10_000, 100):
        monkeypatch.setattr(gaps, "_BATCH_CELLS", n_cells)
        file = loads(stockholm(*lines))
        before = dumps(file)
        alignment = file.alignments[0]
        inverse = perform(alignment, edit(alignment, np.arange(20), range(8, 11))).inverse
        results.append(dumps(file))
        perform(alignment, inverse)
        assert dumps(file) == before
    assert results[0] == results[1] != before
