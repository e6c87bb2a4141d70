import numpy as np
import pytest
import RNA

from alnwright.analysis.folding.folds import CLASSIC, RIBOSUM, fold_columns, fold_row, in_one_line
from alnwright.base.errors import EditError
from alnwright.files.reading import load
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.symbols import codes

from support import aligned, loads, shared, stockholm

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


def test_each_setting_of_the_scoring_reaches_viennarna():
    rows = ["GGGGGAAAACCCCC", "GGCGAAAAAUCGCC", "GACGUAAAAACGUC", "GGGGGAAAACCACC"]

    def energy(**settings):
        return RNA.fold_compound(rows, RNA.md(**settings)).mfe()[1]

    alignment = aligned(*rows)
    assert fold_columns(alignment, range(14)).energy == energy(ribo=1, cv_fact=0.6, nc_fact=0.5)
    assert fold_columns(alignment, range(14), scoring=CLASSIC).energy == energy()
    for left_out in RIBOSUM.model:
        others = {name: value for name, value in RIBOSUM.model.items() if name != left_out}
        assert energy(**others) != energy(**RIBOSUM.model)


def test_the_pairs_to_keep_come_from_every_line_of_the_structure():
    lines = ["#=GC SS_cons <<....>>....", "#=GC SS_cons_1 ...<<.....>>", "#=GC SS_cons_nc_1 ..<......>.."]
    (alignment,) = loads(stockholm("a GGAGGACCAACC", *lines)).alignments
    assert bytes(in_one_line(alignment, [0, 1, 2])) == b"<<.AA.>>..aa"
