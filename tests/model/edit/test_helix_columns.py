from alnwright.model.edit.pairing import helix_columns

from support import loads, stockholm


def test_a_helix_follows_rf_even_where_most_rows_have_gaps():
    (alignment,) = loads(stockholm("a GGcGAAACCC", "b --c-AAACCC", "c --c-AAACCC", "#=GC RF xx.xxxxxxx")).alignments
    assert helix_columns(alignment, 0, 9, 3) == [(0, 9), (1, 8), (3, 7)]
