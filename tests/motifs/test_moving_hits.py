import random

import numpy as np
import pytest

from alnwright.model.edit.primitives import perform
from alnwright.motifs.anchoring import line_up
from alnwright.motifs.curation import columns_of, with_rows
from alnwright.motifs.matrices import empty_set, matrix_from_columns
from alnwright.motifs.overlay import Overlay, Scan
from alnwright.motifs.strays import move_into_place, survey

from support import aligned, content, loads, rows, stockholm

SITES = ("WHCYMW", "FWPHCC")


def hits_in(alignment):
    model = aligned("".join(SITES), "".join(SITES))
    motifs = empty_set(model)
    motifs.matrices.extend(
        matrix_from_columns(model, np.arange(2), range(start, start + 6), motifs) for start in (0, 6)
    )
    return Overlay.of(Scan(motifs), alignment).hits


def places_of(alignment, motif):
    hits = hits_in(alignment)
    return {
        row: tuple(columns_of(alignment, row, hit)) for row, hit in with_rows(alignment, hits[hits["motif"] == motif])
    }


def with_random_gaps(generator, text, width):
    cells = list(text)
    while len(cells) < width:
        cells.insert(generator.randint(0, len(cells)), "-")
    return "".join(cells)


@pytest.mark.parametrize("seed", range(40))
def test_strays_end_in_the_usual_columns_and_no_sequence_changes(seed):
    generator = random.Random(seed)
    usual = f"AAA--{SITES[0]}GG---{SITES[1]}--AA"
    texts = [f"{'A' * generator.randint(0, 6)}{SITES[0]}{'G' * generator.randint(0, 5)}{SITES[1]}AAA" for _ in range(3)]
    alignment = aligned(usual, usual, usual, *(with_random_gaps(generator, text, len(usual)) for text in texts))
    before = content(alignment)
    found = survey(alignment, hits_in(alignment))
    outcome = perform(alignment, move_into_place(alignment, found.strays, found).steps)
    for stray in found.strays:
        places = places_of(alignment, stray.hit.motif)
        assert places[stray.row] == places[0]
    assert [row.replace("-", "") for row in rows(alignment)[3:]] == texts
    perform(alignment, outcome.inverse)
    assert content(alignment) == before


def test_a_hit_beyond_one_that_is_in_place_is_a_further_match():
    usual = f"{SITES[0]}{SITES[1]}------"
    alignment = aligned(usual, usual, f"------{SITES[1]}{SITES[0]}")
    assert survey(alignment, hits_in(alignment)).strays == []


def test_of_two_strays_in_the_wrong_order_one_is_moved():
    usual = f"{SITES[0]}{SITES[1]}------------"
    alignment = aligned(usual, usual, f"------------{SITES[1]}{SITES[0]}")
    found = survey(alignment, hits_in(alignment))
    outcome = perform(alignment, move_into_place(alignment, found.strays, found).steps)
    assert "Not moved, as a hit that is in place lies in the way: s3." in outcome.remarks


def test_each_copy_of_a_repeat_has_its_usual_place():
    usual = f"{SITES[0]}AAAAAA{SITES[0]}----"
    only_second = f"AAAAAAAAAAAA{SITES[0]}----"
    alignment = aligned(usual, usual, usual, only_second, f"{SITES[0]}AAAAAA----{SITES[0]}")
    strays = survey(alignment, hits_in(alignment)).strays
    assert [(stray.row, stray.fault) for stray in strays] == [(4, "4 columns right")]


def test_many_rows_that_are_off_alike_are_no_repeat():
    alignment = aligned(*[f"{SITES[0]}-------"] * 3, *[f"-------{SITES[0]}"] * 2)
    assert [stray.row for stray in survey(alignment, hits_in(alignment)).strays] == [3, 4]


def test_lining_up_takes_tracks_along_and_leaves_no_spare_column():
    lines = [f"a --A{SITES[0]}{SITES[1]}----", "#=GR a SS ..CHHHHHHEEEEEE....", f"b {SITES[0]}GGG{SITES[1]}AA--"]
    (alignment,) = loads(stockholm(*lines)).alignments
    perform(alignment, line_up(alignment, hits_in(alignment), 2))
    assert rows(alignment) == [f"--A{SITES[0]}{SITES[1]}--", f"{SITES[0]}GGG{SITES[1]}AA"]
    perform(alignment, line_up(alignment, hits_in(alignment), 1))
    assert rows(alignment) == [f"A{SITES[0]}{SITES[1]}-----", f"-{SITES[0]}GGG{SITES[1]}AA"]
    assert alignment.residue_tracks.text(0) == b"CHHHHHHEEEEEE....."


def test_an_empty_survey_says_why():
    (unaligned,) = loads(f">a\nA{SITES[0]}\n>b\nA{SITES[0]}GG\n").alignments
    scattered = aligned(f"A{SITES[0]}", f"{SITES[0]}A")
    assert "not aligned" in survey(unaligned, hits_in(unaligned)).why_none(unaligned)
    assert "Too few rows agree on the place of motif 1" in survey(scattered, hits_in(scattered)).why_none(scattered)


def test_a_move_that_pushes_another_hit_out_of_place_says_so():
    usual = f"--{SITES[0]}--{SITES[1]}--"
    # The second hit has one residue out of line, which is too few to list it, or to hold it in place.
    alignment = aligned(usual, usual, f"-{SITES[0]}AAA{SITES[1][:5]}-{SITES[1][5]}-")
    found = survey(alignment, hits_in(alignment))
    assert [stray.hit.motif for stray in found.strays] == [1]
    remarks = perform(alignment, move_into_place(alignment, found.strays, found).steps).remarks
    (pushed,) = survey(alignment, hits_in(alignment)).strays
    assert f"This puts another hit out of place: Motif 2 at 10 of {alignment.names[2]} ({pushed.fault})." in remarks
