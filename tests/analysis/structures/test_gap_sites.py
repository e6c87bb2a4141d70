import math
import random

import gemmi
import numpy as np
import pytest

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.b_factors import as_mmcif, as_pdb, with_b_factors
from alnwright.analysis.structures.backbone import backbone_of
from alnwright.analysis.structures.gap_sites import gap_sites
from alnwright.analysis.structures.survey import survey
from alnwright.base.errors import EditError

from structures import HELIX_RECORD, TWO_CHAINS, chain, entry, with_target
from support import loads, stockholm, written


def matched(folder, segment, template, target, atoms=HELIX_RECORD + TWO_CHAINS):
    written(folder, "toy.pdb", atoms)
    (alignment,) = loads(with_target(entry(segment, template), target)).alignments
    return alignment, AtomFiles(str(folder)).match(alignment, 0)


def sites_of(*arguments):
    alignment, match = matched(*arguments)
    return gap_sites(alignment, 1, 0, backbone_of(match))


def test_neighbours_across_a_missing_loop_are_a_site_without_a_gap(tmp_path):
    atoms = chain("A", [*"MKV", None, None, *"LAG"])
    (site,) = sites_of(tmp_path, "1:A:6:A", "MKVLAG", "MKVLAG", atoms)
    assert site == (range(2, 4), 2, 3, [], 0, pytest.approx(11.4), True)


def test_each_chain_has_its_own_ends_and_a_ligand_is_no_part_of_it(tmp_path):
    sites = sites_of(tmp_path, "-1:A:7:B", "MKVLAGWDEKRY--./STKVLNQ", "MKVLAGWDEKRYAA./--KVLNQ")
    assert [site[:5] for site in sites] == [(range(12, 14), 11, None, [], 2), (range(16, 18), None, 15, [13, 14], 0)]


@pytest.mark.parametrize("seed", range(20))
def test_sites_are_those_of_a_plain_loop(tmp_path, seed):
    generator = random.Random(seed)
    pairs = generator.choices(["AA", "A-", "-A", "--"], [6, 2, 2, 1], k=50)
    template, target = map("".join, zip(*["AA", *pairs, "AA"], strict=True))
    length = template.count("A")
    expected, offset, last, n_inserted = [], -1, 0, 0
    for theirs, own in zip(template, target, strict=True):
        offset += theirs == "A"
        if theirs == own == "A":
            if n_inserted or offset > last + 1:
                is_far = not n_inserted and 3.8 * (offset - last) > 8
                expected.append((last, offset, [*range(last + 1, offset)], n_inserted, is_far))
            last, n_inserted = offset, 0
        else:
            n_inserted += own == "A"
    sites = sites_of(tmp_path, f"1:A:{length}:A", template, target, chain("A", "A" * length))
    assert [(*site[1:5], site.is_far_apart) for site in sites] == expected
    assert all(math.isclose(site.distance, 3.8 * (site.after - site.before), abs_tol=0.01) for site in sites)


def test_the_survey_tells_rows_with_a_file_from_codes_without_one(tmp_path):
    written(tmp_path, "1toy.pdb", TWO_CHAINS)
    notes = ["#=GS a DR PDB; 9zzz A; 1-3;", "#=GS b DR PDB; 8yyy A;", "#=GS b DR PDB; 1TOY B;", "#=GS c DR SCOP; 1toy;"]
    (alignment,) = loads(stockholm(*notes, "a MKV", "b STK", "c MKV")).alignments
    assert survey(alignment, AtomFiles(str(tmp_path))) == ([alignment.row_id(1)], ["9zzz", "8yyy"])


@pytest.mark.parametrize("write", [as_pdb, as_mmcif])
def test_b_factors_go_to_the_rows_residues_alone(tmp_path, write):
    _, match = matched(tmp_path, "1:A:8:A", "VLAGW", "VLAGW")
    text = write(with_b_factors(match, np.array([10, 20, 30.5, 0, 100])), "why")
    model = gemmi.read_structure_string(text, format=gemmi.CoorFormat.Detect)[0]
    found = {(each.chain.name, str(each.residue.seqid), each.atom.b_iso) for each in model.all()}
    own = {("A", "1", 10), ("A", "2", 20), ("A", "2A", 30.5), ("A", "3", 0), ("A", "8", 100)}
    assert {each for each in found if each[2] != -1} == own
    assert len(found) == len(match.coordinates.residues)
    assert {each.atom.b_iso for each in match.coordinates.structure[0].all()} == {10}


def test_a_long_chain_name_is_refused_as_pdb(tmp_path):
    _, match = matched(tmp_path, "1:A:8:A", "VLAGW", "VLAGW")
    structure = with_b_factors(match, np.zeros(5))
    structure.rename_chain("B", "BBB")
    with pytest.raises(EditError, match=r"chain name BBB\. Export it as mmCIF"):
        as_pdb(structure, "")
