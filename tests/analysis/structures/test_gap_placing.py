import numpy as np
import pytest
from Bio.Align import substitution_matrices

from alnwright.analysis.structures.gap_placing import place_gap, suggest
from alnwright.base.errors import EditError
from alnwright.files.reading import load
from alnwright.model.edit.primitives import perform

from structures import HELIX_RECORD, TWO_CHAINS, entry, hairpin, with_target
from support import rows, shared, written

BLOSUM = substitution_matrices.load("BLOSUM62")


def suggested(tmp_path, text, atoms, row, column):
    written(tmp_path, "toy.pdb", atoms)
    file = load(written(tmp_path, "model.ali", text))
    alignment = file.alignments[0]
    matches = {alignment.sequences.index_of(item): match for item, match in file.atom_files.matches(alignment).items()}
    return alignment, suggest(alignment, row, column, matches).placements


def placed(alignment, placement):
    copy = alignment.copy()
    perform(copy, place_gap(copy, placement))
    return rows(copy)


def test_a_deletion_goes_to_the_tip_of_a_hairpin(tmp_path):
    text = with_target(entry("1:A:20:A", "A" * 20), "AAA----AAAAAAAAAAAAA")
    alignment, placements = suggested(tmp_path, text, hairpin(20), 1, 4)
    assert placed(alignment, placements[0]) == ["A" * 20, "AAAAAAAA----AAAAAAAA"]
    (present,) = [each for each in placements if not each.shift]
    assert (placements[0].distance, placements[0].n_far_apart) == (pytest.approx(4), 0)
    assert (present.distance, present.n_far_apart) == (pytest.approx(19), 1)


def test_an_insertion_goes_to_the_unobserved_loop_and_other_templates_go_along(tmp_path):
    other = ">P1;other\nstructureX:none:1:A:12:A::::\nMKVLAGWD---EKRY*\n"
    text = with_target(entry("-1:A:13:A", "MKVLAGWD---EKRY") + other, "MKVLAGPSSSSEKRY")
    alignment, placements = suggested(tmp_path, text, HELIX_RECORD + TWO_CHAINS, 0, 9)
    assert placed(alignment, placements[0]) == ["MKVLAG---WDEKRY", "MKVLAG---WDEKRY", "MKVLAGPSSSSEKRY"]
    assert [each.element for each in placements if each.shift in (0, -2)] == ["", "helix"]


def test_a_gap_stays_within_its_chain_and_ligands_keep_their_case(tmp_path):
    text = with_target(entry("-1:A:7:B", "MKVLAGWDEKRYh/STKVLNQ"), "MKVLAGWDE-RYh/STKVLNQ")
    alignment, placements = suggested(tmp_path, text, TWO_CHAINS, 1, 9)
    assert len(placements) > 5
    assert all(placed(alignment, each)[1].endswith("h/STKVLNQ") for each in placements)


def test_a_gap_at_an_end_is_refused(tmp_path):
    with pytest.raises(EditError, match="near a gap"):
        suggested(tmp_path, with_target(entry("1:B:7:B", "STKVLNQ"), "--KVLNQ"), TWO_CHAINS, 1, 0)


def plain_score(first, second):
    score, previous = 0, None
    for pair in zip(first, second, strict=True):
        if "-" not in pair:
            score += BLOSUM[pair]
            previous = None
        elif pair != ("-", "-"):
            score -= 1 + 11 * (previous != pair.index("-"))
            previous = pair.index("-")
    return score


@pytest.mark.parametrize("column", [31, 93, 99, 200, 272, 326])
def test_real_placements_keep_the_residues_and_score_as_a_plain_loop(tmp_path, column):
    text = shared("corpus/pir/tutorial_TvLDH-1bdmA.ali").read_text().replace("1bdm.pdb", "toy")
    alignment, placements = suggested(tmp_path, text, shared("corpus/pdb/1bdm.pdb").read_text(), 1, column)
    before = rows(alignment)
    assert np.all(np.diff([each.cost for each in placements]) > -1e-5)
    for placement in placements:
        after = placed(alignment, placement)
        assert [row.replace("-", "") for row in after] == [row.replace("-", "") for row in before]
        assert placement.score_change == plain_score(*after) - plain_score(*before)


def test_the_tutorials_long_insertion_goes_to_the_unobserved_loop(tmp_path):
    text = shared("corpus/pir/tutorial_TvLDH-1bdmA.ali").read_text().replace("1bdm.pdb", "toy")
    alignment, placements = suggested(tmp_path, text, shared("corpus/pdb/1bdm.pdb").read_text(), 1, 99)
    assert "GAAPR-------L" in placed(alignment, placements[0])[0]
