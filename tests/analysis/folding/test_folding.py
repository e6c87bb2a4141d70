import numpy as np
import pytest
import RNA

from alnwright.analysis.folding.folds import fold_columns, fold_row, plane_places
from alnwright.base.errors import EditError
from alnwright.files.reading import load
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.symbols import codes

from support import aligned, shared

HAIRPINS = "GGGGAAAACCCCAAGCGCGAAAGCGC"


def pairs(cells):
    return {(left, right) for left, right in enumerate(parse_wuss(bytes(cells)).partners.tolist()) if left < right}


def test_trna_folds_into_its_cloverleaf():
    (alignment,) = load(shared("corpus/stockholm/easel_trna-5.sto")).alignments
    fold, tracks = fold_columns(alignment, range(alignment.n_columns)), alignment.column_tracks
    assert parse_wuss(bytes(fold.cells)).helices.max() == 3
    assert pairs(tracks.cells[tracks.labels.index("SS_cons")]) <= pairs(fold.cells)


def test_a_row_is_folded_without_its_gaps():
    fold = fold_row(aligned(HAIRPINS[:6].lower() + "--" + HAIRPINS[6:]), 0)
    structure, energy = RNA.fold(HAIRPINS)
    assert (pairs(np.delete(fold.cells, [6, 7])), fold.energy) == (pairs(structure.encode()), energy)


def test_only_the_chosen_columns_are_folded():
    assert bytes(fold_columns(aligned(HAIRPINS, HAIRPINS), range(12)).cells) == b"<<<<....>>>>".ljust(26, b".")


def test_present_pairs_and_pseudoknots_are_kept():
    present = codes(".<<.....>>.A..a...........")
    found = pairs(fold_columns(aligned(HAIRPINS, HAIRPINS), range(26), present).cells)
    assert pairs(present) < found


def test_too_few_bases_are_refused():
    with pytest.raises(EditError, match="not 3"):
        fold_row(aligned("ACG"), 0)


def test_a_long_fold_can_be_cancelled():
    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        fold_row(aligned(HAIRPINS * 350), 0, progress=cancel)


def test_paired_bases_are_drawn_side_by_side():
    places = plane_places(structure := codes("<<<<.AA.>>>>..aa<<<....>>>"), np.arange(26))
    assert all(
        np.hypot(*(places[left] - places[right])) < 1.6
        for left, right in pairs(structure)
        if structure[left] == ord("<")
    )
