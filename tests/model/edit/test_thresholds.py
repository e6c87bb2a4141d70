"""Values just on either side of a rule's limit, and the symbols that an edit must leave alone."""

import pytest

from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.consensus import derive, derive_reference
from alnwright.model.edit.primitives import perform

from support import aligned, loads, stockholm


def track_after(alignment, operation):
    perform(alignment, operation)
    return alignment.column_tracks.text(len(alignment.column_tracks) - 1).decode()


def test_seq_cons_needs_60_of_100_rows():
    alignment = aligned(*["WW"] * 59, "W-", *["--"] * 40)
    assert track_after(alignment, derive(alignment, "seq_cons")) == "W."


def test_ss_cons_needs_more_than_half_of_the_rows():
    tracks = ["<<..>>"] * 10 + ["<....>"] + ["......"] * 9
    lines = [line for row, track in enumerate(tracks) for line in (f"s{row} GGAACC", f"#=GR s{row} SS {track}")]
    (alignment,) = loads(stockholm(*lines)).alignments
    assert track_after(alignment, derive(alignment, "SS_cons")) == "<....>"


def test_rf_allows_just_the_share_of_gaps_asked_for():
    alignment = aligned(*["WW"] * 49, "W-", *["--"] * 50)
    assert track_after(alignment, derive_reference(alignment, 0.5)) == "x."


@pytest.mark.parametrize(("kept", "expected"), [(range(11), "::.-<___>-."), (range(3, 14), "-<___>-..,:")])
def test_a_trim_keeps_the_loop_symbols_of_wuss(kept, expected):
    structure = "::<-<___>-.>,:"
    (alignment,) = loads(stockholm("a AAGAGAAACAUCAA", f"#=GC SS_cons {structure}")).alignments
    assert track_after(alignment, keep_columns(alignment, kept)) == expected
