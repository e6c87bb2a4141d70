"""What MODELLER accepts and reports, by its manual, its table of residues and its logs."""

import gemmi
import numpy as np
import pytest
from Bio.SVDSuperimposer import SVDSuperimposer

from alnwright.files.checking import problems_of
from alnwright.files.reading import load
from alnwright.model.edit.primitives import perform

from structures import NAMES, TWO_CHAINS, atom, chain, entry, hetero, with_target
from support import dumps, rows, run, shared, written

CHAIN_A = "MKVLAGWDEKRY"


@pytest.fixture
def opened(tmp_path):
    def open_with(text, atoms=TWO_CHAINS):
        written(tmp_path, "toy.pdb", atoms)
        return load(written(tmp_path, "model.ali", text))

    return open_with


def found(file, code=None):
    return [problem for problem in problems_of(file, 0, "modeller") if code in (None, problem.code)]


def trace(points, letters=None):
    letters = letters or "A" * len(points)
    pairs = enumerate(zip(letters, points, strict=True), 1)
    return "".join(atom("CA", NAMES[letter], "A", number, point) for number, (letter, point) in pairs)


def random_walk(random, length):
    steps = random.normal(size=(length, 3))
    return np.cumsum(3.8 * steps / np.linalg.norm(steps, axis=1, keepdims=True), axis=0).round(3)


def test_rows_of_unequal_length_get_one_warning(opened):
    text = with_target(entry("1:B:7:B", "STKVLNQ"), "STKVLNQAA") + ">P1;other\nsequence:other::::::::\nST*\n"
    assert [(each.code, each.severity) for each in found(opened(text))] == [("unequal-length", "warning")]


@pytest.mark.parametrize("last_chain", ["A", "B", "N", " "])
def test_a_blank_last_residue_reads_as_far_as_the_row_goes(opened, last_chain):
    assert found(opened(entry(f"11:A: :{last_chain}", "KRY/STK"))) == []


def test_a_blank_last_residue_is_not_blamed_for_unobserved_residues(opened):
    file = opened(entry("-1:A: :A", "MKVLAGPPPPWDEKRY"))
    (problem,) = found(file)
    perform(file.alignments[0], problem.fix.make())
    assert dumps(file) == entry("-1:A: :A", "MKVLAG----WDEKRY")


def test_sequences_is_a_kind(opened):
    assert found(opened(">P1;q\nsequences:q::::::::\nMKVL*\n")) == []


@pytest.mark.parametrize("row", ["   4 4", "0012340", "00", ""])
def test_an_entry_that_is_no_molecule_is_left_alone(opened, row):
    text = with_target(entry("1:B:7:B", "STKVLNQ"), "STKVLNQ")
    assert found(opened(f"{text}>P1;_fix_pos\nsequence:x: :: :: : :-1.00:-1.00\n{row}*\n")) == []


LIGANDS = "3 CA,3 CAL,z ZN,z ZN2,$ MG,i NA,i SOD,h HEM,o OXY,o O2,b CMO,b CO,@ ATP,& ADP,y GTP,x GDP,n NAD,4 NAD,w OH2"
IN_CHAINS = "a ADE,c CYT,g GUA,u URA,s THY,v DU,p PCA,p PGA,6 HSE,7 HSP,C CSH,C MEX"


@pytest.mark.parametrize("pair", LIGANDS.split(","))
def test_a_ligand_has_its_own_letter_or_a_dot(opened, pair):
    letter, name = pair.split()
    atoms = chain("A", "MKVL") + hetero(name, "A", 5)
    for symbol in (letter, "."):
        assert found(opened(with_target(entry("1:A:5:A", f"MKVL{symbol}"), f"MKVL{symbol}"), atoms)) == []


@pytest.mark.parametrize("pair", IN_CHAINS.split(","))
def test_a_residue_of_a_chain_has_its_own_letter(opened, pair):
    letter, name = pair.split()
    assert found(opened(entry("1:A:3:A", f"{letter}KV"), chain("A", [name, "K", "V"]))) == []


def test_two_calcium_ions_side_by_side_are_no_chain(opened):
    ions = "".join(atom("CA", "CA", "A", number, (3.8 * number, -30, 0), "HETATM") for number in (5, 6))
    assert found(opened(entry("FIRST:A:LAST:A", "MKVL"), chain("A", "MKVL") + ions)) == []
    assert found(opened(entry("FIRST:A:LAST:A", "MKVL33"), chain("A", "MKVL") + ions)) == []


def test_another_ligands_letter_is_an_error(opened):
    assert any(each.severity == "error" for each in found(opened(entry("-1:A:20:A", f"{CHAIN_A}z"))))


@pytest.mark.parametrize(
    ("atoms", "row", "kept"),
    [
        (chain("A", CHAIN_A) + hetero("SO4", "A", 19) + hetero("HEM", "A", 20), f"{CHAIN_A}h", "h"),
        (chain("A", CHAIN_A) + hetero("HEM", "A", 20), f"{CHAIN_A}PPh", "h"),
        (hetero("HEM", "B", 20) + chain("A", CHAIN_A), f"{CHAIN_A}PP/h", "h"),
        (hetero("XYZ", "B", 20) + chain("A", CHAIN_A), f"{CHAIN_A}/.", "."),
        (chain("A", CHAIN_A) + hetero("XYZ", "A", 20), f"{CHAIN_A}q", "q."),
        (chain("B", "STNQC") + chain("A", CHAIN_A * 2), f"{CHAIN_A * 2}/STNQC", "Q"),
    ],
)
def test_no_fix_deletes_what_the_structure_has(opened, atoms, row, kept):
    text = entry("FIRST:A:END:", row)
    problems = found(opened(text, atoms))
    assert any(each.severity == "error" for each in problems)
    for number in range(len(problems)):
        file = opened(text, atoms)
        if fix := found(file)[number].fix:
            perform(file.alignments[0], fix.make())
            assert set(kept) & set(rows(file.alignments[0])[0]), fix.title


@pytest.mark.parametrize("path", ["/home/someone/project/toy.pdb", r"..\templates\toy.pdb", "~/pdb/toy"])
def test_a_path_from_another_machine_is_tried_by_its_file_name(opened, path):
    assert found(opened(entry("1:B:7:B", "STKVLNQ", path))) == []


def test_the_command_sums_up_the_templates_that_it_could_not_check(tmp_path):
    path = written(tmp_path, "model.ali", with_target(entry("1:B:7:B", "STKVLNQ"), "STKVLNQ"))
    result = run("check", "--profile", "modeller", path)
    assert (result.exit_code, "1 template was not checked" in result.stderr) == (0, True)
    assert "--profile modeller" in run("check", "--atom-dir", tmp_path, path).stderr


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("STkVLNQ-", [("warning", 2, "'k'")]),
        ("StKVlNQ-", [("warning", 1, "DNA"), ("warning", 4, "DNA")]),
        ("SJKJLOQ-", [("error", 1, "(and 1 more)"), ("error", 5, "'O'")]),
        ("STKVLNQ.", [("error", 7, "no template")]),
        ("ST.VLBZX", []),
    ],
)
def test_target_letters_that_modeller_takes_for_something_else(opened, target, expected):
    problems = found(opened(with_target(entry("1:B:7:B", "STKVLNQ-"), target)), "target-symbol")
    assert [(each.severity, each.column) for each in problems] == [each[:2] for each in expected]
    assert all(words in each.cause for each, (*_, words) in zip(problems, expected, strict=True))


def test_a_chain_of_nucleotides_is_a_fine_target(opened):
    assert found(opened(with_target(entry("1:B:7:B", "STKVLNQ-----"), "STKVLNQ/ejlt"))) == []


def test_small_letters_in_a_target_are_fixed_at_once(opened):
    file = opened(with_target(entry("-1:A:20:A", f"{CHAIN_A}h"), "mkVLAGWDEKRYh"))
    perform(file.alignments[0], found(file, "target-symbol")[0].fix.make())
    assert rows(file.alignments[0])[1] == f"{CHAIN_A}h"


@pytest.mark.parametrize("seed", range(8))
def test_far_apart_neighbours_are_those_of_a_plain_loop(opened, seed):
    random = np.random.default_rng(seed)
    template = "".join(random.choice([*"AAAAAA-"], 120))
    target = "".join(random.choice([*"GGGGGGGGGGGG/", "-", "----", "--------"], 120))[:120]
    points = random_walk(random, template.count("A"))
    expected, previous = [], None
    for column, symbol in enumerate(target):
        if symbol == "-":
            continue
        here = template[:column].count("A") if symbol == "G" and template[column] == "A" else None
        if None not in (previous, here) and (distance := np.linalg.norm(points[here] - points[previous])) > 8:
            expected.append((f"{distance:.1f} Å", f"ALA {previous + 1}:A and ALA {here + 1}:A"))
        previous = here
    problems = found(opened(with_target(entry("FIRST:A:LAST:A", template), target), trace(points)), "far-apart")
    assert len(problems) == len(expected) > 0
    for problem, (distance, residues) in zip(problems, expected, strict=True):
        assert problem.cause.startswith(distance) and residues in problem.cause and problem.severity == "warning"


def test_templates_that_disagree_are_those_of_biopythons_superposition(opened, tmp_path):
    first = random_walk(np.random.default_rng(1), 60)
    second = first[:, [1, 2, 0]] + 40
    second[20:24] += [9, 0, 0]
    written(tmp_path, "other.pdb", trace(second))
    other = entry("1:A:60:A", "A" * 60, "other").replace("tmpl", "second")
    (problem,) = found(opened(entry("1:A:60:A", "A" * 60) + other, trace(first)), "templates-disagree")
    fit = SVDSuperimposer()
    fit.set(first, second)
    fit.run()
    distances = np.linalg.norm(fit.get_transformed() - first, axis=1)
    assert np.flatnonzero(distances > 6).tolist() == [20, 21, 22, 23]
    assert "columns 21-24" in problem.cause and f"{distances.max():.1f} Å" in problem.cause


def test_a_mirror_image_does_not_superpose(opened, tmp_path):
    points = random_walk(np.random.default_rng(2), 80)
    written(tmp_path, "other.pdb", trace(points * [-1, 1, 1]))
    other = entry("1:A:80:A", "A" * 80, "other").replace("tmpl", "second")
    assert found(opened(entry("1:A:80:A", "A" * 80) + other, trace(points)), "templates-disagree")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("unequal", ["unequal-length"]),
        ("kind", []),
        ("blank_end", ["far-apart"]),
        ("zinc", []),
        ("far_apart", ["far-apart"]),
        ("target_symbols", ["target-symbol"] * 3),
    ],
)
def test_the_reported_files(name, expected):
    assert [each.code for each in found(load(str(shared(f"reported/modeller/{name}.ali"))))] == expected


def test_a_real_deletion_is_measured_as_gemmi_measures_it(tmp_path):
    text = shared("corpus/pir/tutorial_TvLDH-1bdmA.ali").read_text().replace("GYILSHWIASGE", "GY-------SGE")
    file = load(written(tmp_path, "copy.ali", text))
    file.atom_files.given = [str(shared("corpus/pdb"))]
    own = gemmi.read_pdb(str(shared("corpus/pdb/1bdm.pdb")), max_line_length=72)[0]["A"]
    distance = own[17]["CA"][0].pos.dist(own[25]["CA"][0].pos)
    assert [each.cause.split(" Å")[0] for each in found(file, "far-apart")] == [f"{distance:.1f}"]


ZINC = chain("A", "GSF") + hetero("ZN", "A", 4) + hetero("SO4", "A", 5) + hetero("HOH", "A", 6)
DIMER = chain("A", "MKVLAG") + hetero("XYZ", "A", 9) + chain("B", "STNQCW") + hetero("XYZ", "B", 9)


@pytest.mark.parametrize(
    ("atoms", "segment", "row", "expected"),
    [
        (ZINC, "1:A:4:A", "GzSF", "GSFz"),
        (ZINC, "1:A:4:A", "GSFZ", "GSFz"),
        (ZINC, "1:A:5:A", "GSFXX", "GSFz."),
        (ZINC, "1:A:6:A", "GSF..W", "GSF..w"),
        (ZINC, "1:A:5:A", "GS..F", "GSF.."),
        (ZINC, "1:A:4:A", "GzSFP", "GzSF-"),
        (DIMER, "1:A:9:B", "MKVLAG-/STNQCW.", "MKVLAG./STNQCW."),
    ],
)
def test_taking_every_fix_keeps_all_that_the_header_stands_for(opened, atoms, segment, row, expected):
    file = opened(entry(segment, row), atoms)
    for _ in range(6):
        if fixes := [each.fix for each in found(file, "template-residues") if each.fix]:
            perform(file.alignments[0], fixes[0].make())
    assert set(expected) - {"-"} <= set(rows(file.alignments[0])[0])
    assert "-" in expected or dumps(file) == entry(segment, expected)


def test_a_ligand_at_a_targets_end_is_not_made_an_amino_acid(opened):
    (problem,) = found(opened(with_target(entry("1:B:7:B", "STKVLNQ-"), "STKVLNQz")))
    assert ("zinc" in problem.cause, problem.fix) == (True, None)


def test_a_drives_colon_and_an_unread_ligand_are_named(opened):
    assert "drive" in found(opened(entry("1:B:7:B", "STKVLNQ", r"C:\\pdb\\toy.pdb")), "pir-header")[0].cause
    assert "ZN 4:A as a ligand" in found(opened(entry("1:A:4:A", "GSF"), ZINC), "template-range")[0].cause
