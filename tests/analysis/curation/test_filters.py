import numpy as np
import pytest

from alnwright.analysis.curation import ends
from alnwright.analysis.curation import filter_rules as rules
from alnwright.analysis.curation.filter_rules import has_structure
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import column_conservation
from alnwright.analysis.statistics.weights import position_based_weights, store_weights, stored_weights
from alnwright.base.errors import EditError
from alnwright.model.edit.primitives import perform

from support import aligned, loads, random_rows, rows, stockholm, written


def identity(one, other, penalise_gaps=False):
    pairs = [pair for pair in zip(one.upper(), other.upper(), strict=True) if pair.count(".") <= penalise_gaps]
    return 100 * sum(a == b for a, b in pairs) / max(1, len(pairs))


def span(row):
    return len(row) - len(row.lstrip(".")), len(row.rstrip("."))


@pytest.mark.parametrize("penalise_gaps", [False, True])
def test_identities_match_a_plain_loop(penalise_gaps):
    texts = random_rows(3, n_columns=150)
    texts[1] = texts[1].lower()
    packed = PackedRows.of(aligned(*texts), penalise_gaps)
    for row, text in enumerate(texts):
        assert packed.identities(row) == pytest.approx([identity(text, other, penalise_gaps) for other in texts])


@pytest.mark.parametrize("seed", range(30))
def test_redundancy_with_protected_rows_matches_a_plain_loop(seed):
    texts, protected = random_rows(seed, 25), np.random.default_rng(seed).random(25) < 0.2
    gone = set()
    for row, text in enumerate(texts):
        for other, rival in enumerate(texts):
            is_inside = span(text)[0] <= span(rival)[0] and span(rival)[1] <= span(text)[1]
            if row not in gone and other != row and not protected[other] and is_inside and identity(text, rival) > 70:
                gone.add(other)
    assert rules.redundant(FilterContext(aligned(*texts), protected), 70).rows.tolist() == sorted(gone)


@pytest.mark.parametrize("seed", range(10))
def test_outliers_match_a_plain_loop(seed):
    texts = random_rows(seed)
    best = [max(identity(text, other) for other in texts[:row] + texts[row + 1 :]) for row, text in enumerate(texts)]
    assert rules.outliers(FilterContext(aligned(*texts)), 75).rows.tolist() == [
        row for row, each in enumerate(best) if each < 75
    ]


def test_the_last_outlier_is_tested_too():
    verdict = rules.outliers(FilterContext(aligned("W" * 10, "ACDEFGHIKL", "ACMMMMMMMM", "ACDEFGHIKV", "P" * 10)), 20)
    assert verdict.rows.tolist() == [0, 4]
    assert verdict.reason(4) == "at most 0.0% identical to any other"


def test_reducing_keeps_one_of_each_kind_and_the_protected():
    alignment = aligned("AAAAAAAA", "AAAAAAAC", "WWWWWWWW", "WWWWWWWY", "..AAAA..", "KKKKKKKK")
    assert rules.beyond(FilterContext(alignment), 3).rows.tolist() == [1, 3, 4]
    assert rules.beyond(FilterContext(alignment, np.arange(6) == 3), 3).rows.tolist() == [1, 2, 4]


def test_conservation_has_belvus_worked_values():
    alignment = aligned("WAIDA", "WAVEC", "WAL.D", "WSI.E")
    column_counts = ColumnCounts.of(alignment.sequences)
    assert column_conservation(column_counts, alignment.alphabet) == pytest.approx([11, 2.25, 1.5, 1 / 6, 0])
    assert column_conservation(column_counts, alignment.alphabet, ignore_gaps=True)[3] == 1
    assert rules.conserved_between(FilterContext(alignment), 0, 1.5).columns.tolist() == [2, 3]


def test_a_known_structure_is_a_pdb_reference_or_an_ss_track():
    text = stockholm("#=GS a DR PDB; 1abc A; 1-2;", "#=GS c DR SMART; x;", "a AC", "b AC", "#=GR b SS HH", "c AC")
    assert has_structure(loads(text).alignments[0]).tolist() == [True, True, False]


@pytest.mark.parametrize("seed", range(5))
def test_each_trim_counts_its_whole_rows(seed):
    texts = random_rows(seed)
    choices = ends.trim_choices(aligned(*texts))
    assert choices
    for trim in choices:
        assert trim.n_whole == sum("." not in (text[trim.columns[0]], text[trim.columns[-1]]) for text in texts)
    assert [trim.n_whole for trim in choices] == sorted({trim.n_whole for trim in choices})


def test_a_trim_does_not_end_in_an_insert_column():
    assert ends.trim_choices(aligned("aKLMNa", "a-LMNa", "a--MNa"))[0] == ends.Trim(range(1, 5), 1)


def extended(tmp_path, text, fasta, *sides):
    alignment = loads(text).alignments[0]
    sequences = ends.read_full_sequences(str(written(tmp_path, "full.fa", fasta)), alignment)
    remarks = perform(alignment, ends.extend_ends(alignment, sequences, *sides)).remarks
    return dict(zip(alignment.names, rows(alignment), strict=True)), remarks


def test_ends_are_filled_and_extended_from_full_sequences(tmp_path):
    text = stockholm("a/3-6 DEFG", "b/2-3 .EF.", "c/1-4 DEFG")
    found, remarks = extended(tmp_path, text, ">sp|P1|a x\nACDEFGH\n>b\nKEFLM\n>c\nWWWW\n", 1, 2)
    assert found == {"a/2-7": "CDEFGH.", "b/1-5": ".KEFLM.", "c/1-4": ".DEFG.."}
    assert "c/1-4" in remarks[1]


def test_new_ends_are_match_columns_of_a_seeds_mask_and_said_to_be_inserts_of_any_other_rf(tmp_path):
    alignment = loads("#=RF  x..x\na/3-6 DEFG\nb/3-6 DEFG\n").alignments[0]
    perform(alignment, ends.extend_ends(alignment, {"a": b"ACDEFGHI"}, 1, 2))
    assert alignment.column_tracks.cells.tobytes() == b"xx..xxx"
    _, remarks = extended(tmp_path, stockholm("#=GF ID x", "a/3-6 DEFG", "#=GC RF x..x"), ">a\nACDEFGHI\n", 1, 0)
    assert "RF takes what was added for inserts: 1 column." in remarks


def test_a_reverse_strand_row_is_extended_with_the_complement(tmp_path):
    found, _ = extended(tmp_path, stockholm("r/8-3 GGUUAC"), ">r\nCAGTAACCTG\n", 2, 1)
    assert found == {"r/10-2": "CAGGUUACU"}


def test_full_sequences_that_fit_no_row_are_refused(tmp_path):
    with pytest.raises(EditError, match="No row matches"):
        extended(tmp_path, stockholm("a/1-2 DE"), ">a\nWW\n")


def test_position_based_weights_are_henikoffs_and_can_be_stored():
    alignment = aligned("GYVGS", "GFDGF", "GYDGF", "GYQGG")
    weights = position_based_weights(alignment)
    assert weights / 4 == pytest.approx([0.267, 0.267, 0.2, 0.267], abs=1e-3)
    assert stored_weights(alignment) is None
    perform(alignment, store_weights(alignment, weights))
    assert stored_weights(alignment) == pytest.approx(weights, abs=1e-3)
