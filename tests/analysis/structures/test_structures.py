import gzip
import io
import re

import gemmi
import pytest
from Bio.PDB import PDBParser, ShrakeRupley

from alnwright.analysis.structures import tracks
from alnwright.analysis.structures.coordinates import letters_of, read_coordinates
from alnwright.analysis.structures.indels import indels_of, secondary_tracks
from alnwright.analysis.structures.templates import add_template, fill_in, implied_rows
from alnwright.files.checking import problems_of
from alnwright.files.reading import load
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import perform

from structures import HELIX_RECORD, TWO_CHAINS, atom, chain, entry, helix, with_target
from support import dumps, rows, run, shared, stockholm, written

CHAIN_A = "MKVLAGWDEKRY"


@pytest.fixture
def opened(tmp_path):
    def open_with(text, atoms=TWO_CHAINS, name="toy.pdb"):
        written(tmp_path, name, atoms)
        return load(written(tmp_path, "model.ali", text))

    return open_with


def errors(file):
    return [problem for problem in problems_of(file, 0, "modeller") if problem.severity == "error"]


def mended(file):
    """Take the last error's fix until there is none; undoing them all must restore the file."""
    before, inverses = dumps(file), []
    while found := errors(file):
        assert len(inverses) < 5
        inverses.append(perform(file.alignments[0], found[-1].fix.make()).inverse)
    after = dumps(file)
    for inverse in reversed(inverses):
        inverse.apply(file.alignments[0])
    assert dumps(file) == before
    return after


@pytest.mark.parametrize(
    ("segment", "expected"),
    [
        ("-1:A:13:A", CHAIN_A),
        ("0:A:2A:A", "KVLA"),
        ("2A:A:+3:A", "AGW"),
        ("12:A:+4:", "RY/ST"),
        ("FIRST:B:LAST:B", "STKVLNQ"),
        ("FIRST:@:LAST:@", CHAIN_A),
        ("FIRST:@:END:", f"{CHAIN_A}/STKVLNQ"),
        ("@:B:3:@", "STK"),
        ("11:A:2:B", "KRY/ST"),
        ("12:A:99:A", "RY/STKVLNQ"),
        (".:.:.:.", f"{CHAIN_A}/STKVLNQ"),
        (":A::A", CHAIN_A),
        ("99:A:13:A", None),
        ("1: :3: ", None),
    ],
)
def test_each_form_of_segment(opened, segment, expected):
    file = opened(entry(segment, ""))
    assert implied_rows(file.alignments[0], file.atom_files).get(0) == (expected and expected.encode())
    assert bool(errors(file)) == (expected is None)
    assert expected is None or not errors(opened(entry(segment, expected)))


@pytest.mark.parametrize(
    ("segment", "first"), [(".:.:.:.", "0:A"), (":B::B", "3:B"), ("3:.:.:.", "3:B"), (".:.:5:.", "3:B")]
)
def test_what_is_unspecified_takes_the_first_matching_sequence(opened, segment, first):
    file = opened(entry(segment, "KV-L"))
    match = file.atom_files.template(file.alignments[0], 0)
    assert (match.is_exact, match.found[0].label) == (True, first)


@pytest.mark.parametrize("row", ["RY./STKVLNQ", "RY/STKVLNQw", "RY./STKVLNQ/w"])
def test_ligands_and_waters_are_read_when_the_row_has_them(opened, row):
    assert not errors(opened(entry("12:A:END:", row)))


@pytest.mark.parametrize("row", ["AMS.K", "AMSSK", "AMSK"])
def test_mse_is_methionine_and_other_modified_residues_may_be_written_three_ways(opened, row):
    assert not errors(opened(entry("1:A:5:A", row), chain("A", ["A", "MSE", "S", "SEP", "K"])))


def test_only_the_first_location_and_the_first_model_count(opened):
    second = "".join(
        atom("CA", name, "A", 3, (8.8, 20, 0), alternative=code) for name, code in (("SER", "A"), ("PRO", "B"))
    )
    models = f"MODEL        1\n{chain('A', 'MK')[:-4]}{second}ENDMDL\nMODEL        2\n{chain('A', 'WWW')}ENDMDL\n"
    assert not errors(opened(entry("FIRST:@:END:", "MKS"), models))


@pytest.mark.parametrize("name", ["toy", "toy.atm", "TOY.pdb", "pdbtoy.ent", "pdbtoy.ent.gz", "toy.cif", "toy.cif.gz"])
def test_atom_files_are_found_under_their_usual_names(opened, name):
    structure = gemmi.read_pdb_string(TWO_CHAINS)
    structure.setup_entities()
    text = structure.make_mmcif_document().as_string() if "cif" in name else TWO_CHAINS
    file = opened(entry("-1:A:13:A", CHAIN_A), gzip.compress(text.encode()) if "gz" in name else text, name)
    assert problems_of(file, 0, "modeller") == []


def test_an_old_file_with_its_code_in_the_last_columns_reads(opened):
    old = "".join(f"{line:72.72}1TOY{number:4}\n" for number, line in enumerate(TWO_CHAINS.splitlines(), 25))
    assert problems_of(opened(entry("-1:A:13:A", CHAIN_A), old), 0, "modeller") == []


def test_a_title_in_latin_1_does_no_harm(opened, tmp_path):
    file = opened(with_target("", "STKVLNQ"), f"TITLE     CAF\xc9\n{TWO_CHAINS}".encode("latin-1"))
    coordinates = read_coordinates(str(tmp_path / "toy.pdb"))
    perform(file.alignments[0], add_template(file.alignments[0], coordinates, ["B"], file.atom_files))
    assert ":CAF?:" in dumps(file)


def test_a_missing_atom_file_is_a_warning_and_a_damaged_one_an_error(opened):
    (problem,) = problems_of(opened(entry("1:A:2:A", "VL", "other")), 0, "modeller")
    assert (problem.severity, "no atom file other" in problem.cause) == ("warning", True)
    assert "no atoms" in errors(opened(entry("1:A:2:A", "VL"), "nothing here\n"))[0].cause


@pytest.mark.parametrize(
    ("segment", "row", "cause", "new_segment", "new_row"),
    [
        ("-1:A:13:A", "MKVLAG-WDQKRY", r"column 10 has Q where toy.pdb has GLU 10:A", None, "MKVLAG-WDEKRY"),
        ("-1:A:13:A", "MKVLAGPPPGWDEKRY", r"no coordinates for PPPG in columns 7-10", None, "MKVLAG----WDEKRY"),
        ("-3:A:13:A", "HHMKVLAGWDEKRY", r"no residue -3 in chain A", "-1:A:13:A", "--MKVLAGWDEKRY"),
        ("-1:A:13:A", "MKVLAGW-EKRY", r"lacks ASP 9:A", None, CHAIN_A),
        ("-1:A:13:A", "MKVLAGWEKRY", r"lacks ASP 9:A", None, CHAIN_A),
        ("0:A:13:A", CHAIN_A, r"column 1 has M for LYS 0:A", "-1:A:13:A", None),
        ("-1:A:+10:A", CHAIN_A, r"end before the R in column 11", "-1:A:+12:A", None),
        ("-1: :13: ", CHAIN_A, r"no blank chain \(it has A, B\)", "-1:A:13:A", None),
        ("1:A:13:A", "STKVLNQ", r"the row is 1:B to 7:B", "1:B:7:B", None),
        ("11:A:2:B", "KRY-ST", r"'/' is missing before column 5", None, "KRY/ST"),
        ("1:B:7:B", "STK/VLNQ", r"break in column 4, but LYS 3:B and VAL 4:B", None, "STK-VLNQ"),
    ],
)
def test_each_fault_is_found_and_mended(opened, segment, row, cause, new_segment, new_row):
    file = opened(entry(segment, row))
    assert re.search(cause, errors(file)[0].cause)
    assert mended(file) == entry(new_segment or segment, new_row or row)


def test_a_break_may_stand_where_residues_are_missing(opened):
    assert not errors(opened(entry("-1:A:13:A", "MKVLAG/WDEKRY")))


def test_trimming_takes_the_new_range_from_the_real_numbering(opened):
    file = opened(entry("-1:A:13:A", CHAIN_A))
    (alignment,) = file.alignments
    trim = keep_columns(alignment, range(4, 7), numbering=file.atom_files.numbering(alignment))
    assert not perform(alignment, trim).remarks
    assert dumps(file) == entry("2A:A:8:A", "AGW")


def test_a_starred_entry_is_filled_in_aligned(opened):
    file = opened(text := with_target(entry("FIRST:A:LAST:A", ""), "PPMKVLAGSSWDEKRY"))
    assert dumps(file) == text
    perform(file.alignments[0], fill_in(file.alignments[0], 0, file.atom_files.match(file.alignments[0], 0)))
    assert rows(file.alignments[0]) == ["--MKVLAG--WDEKRY", "PPMKVLAGSSWDEKRY"]


def test_an_added_template_is_aligned_and_passes_the_check(opened, tmp_path):
    file = opened(with_target("", "KVLAGWDEKRYPP"))
    coordinates = read_coordinates(str(tmp_path / "toy.pdb"))
    perform(file.alignments[0], add_template(file.alignments[0], coordinates, ["A"], file.atom_files))
    assert rows(file.alignments[0]) == [f"{CHAIN_A}--", "-KVLAGWDEKRYPP"]
    assert ">P1;toyA\nstructure:toy:-1:A:13:A:" in dumps(file)
    assert not errors(file)


def derived(file):
    alignment = file.alignments[0]
    perform(alignment, tracks.store_tracks(alignment, tracks.derive_tracks(alignment, [0], file.atom_files)))
    return [alignment.residue_tracks.text(position).decode() for position in (0, 1)]


def test_a_stockholm_row_gets_tracks_by_its_pdb_reference(opened):
    text = stockholm("#=GS a DR PDB; toy A; 0-13;", "a kVLAGPP.WDEKRY")
    secondary, accessibility = derived(opened(text, HELIX_RECORD + TWO_CHAINS))
    assert secondary == "CCCCCXX.HHHHHC"
    assert re.fullmatch(r"\d{5}XX\.\d{6}", accessibility)


def test_without_records_a_helix_is_computed(opened):
    assert "H" * 10 in derived(opened(entry("1:A:16:A", "A" * 16), helix(16)))[0]


@pytest.mark.parametrize(
    ("template", "target", "expected"),
    [
        ("MKVLAGWDEKRY", "MK-LAGWD-KRY", [("gap", 8)]),
        ("MKV-LAGWDE--KRY", "MKVPLAGWDEPPKRY", [("insertion", 10)]),
        ("MKVLAG-WDEKRY", "MKVLAGPWD----", []),
    ],
)
def test_only_indels_inside_an_element_are_marked(opened, template, target, expected):
    file = opened(with_target(entry("-1:A:13:A", template), target), HELIX_RECORD + TWO_CHAINS)
    derived(file)
    indels = indels_of(file.alignments[0], secondary_tracks(file.alignments[0]))
    assert [(each.kind, each.columns.start) for each in indels if each.element] == expected


def predicted(classes, author_numbers=True):
    """An mmCIF file as AlphaFold writes it, with two residues for each class."""
    structure = gemmi.read_pdb_string(chain("A", "A" * (2 * len(classes) + 1)))
    structure.setup_entities()
    structure.assign_label_seq_id(force=True)
    for number, residue in enumerate(structure[0][0], 1):
        residue.label_seq = number
        for each in residue:
            each.b_iso = 7 * number
    document = structure.make_mmcif_document()
    ends = [
        f"{end}_{scheme}_{part}_id"
        for end in ("beg", "end")
        for scheme in ("auth", "label")
        for part in ("asym", "seq")
    ]
    loop = document[0].init_loop("_struct_conf.", ["id", "conf_type_id", *ends])
    subchain = structure[0][0][0].subchain
    for number, kind in enumerate(classes):
        places = [["A", str(at * author_numbers), subchain, str(at)] for at in (2 * number + 1, 2 * number + 2)]
        loop.add_row([f"{kind}{number}", kind, *places[0], *places[1]])
    return document.as_string() + "_ma_qa_metric.name pLDDT\n"


@pytest.mark.parametrize("author_numbers", [True, False])
def test_every_class_of_alphafold_is_read(opened, author_numbers):
    classes = ["STRN", "HELX_RH_AL_P", "HELX_RH_3T_P", "HELX_RH_PI_P", "HELX_LH_PP_P", "TURN_TY1_P", "BEND"]
    file = opened(entry("1:A:15:A", "A" * 15), predicted(classes, author_numbers), "toy.cif")
    match = file.atom_files.match(file.alignments[0], 0)
    assert bytes(tracks.measure(match, "SS")) == b"EEHHGGIIPPTTSSC"
    assert tracks.tags_for(match, ["pLDDT", "Bfactor"]) == ["pLDDT"]
    assert bytes(tracks.measure(match, "pLDDT")) == b"012234456778999"


def test_a_real_prediction_has_its_strands_and_a_crystal_its_b_factors():
    model = read_coordinates(str(shared("corpus/pdb/AF-O78126-F1-model_v4.cif")))
    assert tracks.secondary_structure(model, model.chains["A"]).count("E") == 110
    assert (model.is_predicted, read_coordinates(str(shared("corpus/pdb/1bdm.pdb"))).is_predicted) == (True, False)


def test_accessibility_is_biopythons():
    path = shared("corpus/pdb/pdb5fd1.ent")
    residues = read_coordinates(str(path)).chains["A"]
    protein = "".join(line for line in path.read_text().splitlines(True) if line.startswith("ATOM"))
    model = PDBParser(QUIET=True).get_structure("x", io.StringIO(protein))[0]
    ShrakeRupley(n_points=600, radii_dict=tracks.RADII).compute(model, "R")
    pairs = zip(model.get_residues(), letters_of(residues), strict=True)
    expected = [min(9.5, 10 * each.sasa / tracks.LARGEST_AREAS[letter]) for each, letter in pairs]
    assert [int(digit) + 0.5 for digit in tracks.accessibility(residues)] == pytest.approx(expected, abs=0.75)


def real(tmp_path, name, old="", new=""):
    text = shared(f"corpus/pir/{name}.ali").read_text()
    assert old in text
    file = load(written(tmp_path, "copy.ali", text.replace(old, new, 1)))
    file.atom_files.given = [str(shared("corpus/pdb"))]
    return file, text


@pytest.mark.parametrize("name", ["tutorial_TvLDH-1bdmA", "dimer_TvLDH-1bdm", "imp_nup133_3KFO"])
def test_real_alignments_pass(name):
    result = run("check", "--profile", "modeller", "--atom-dir", shared("corpus/pdb"), shared(f"corpus/pir/{name}.ali"))
    assert (result.exit_code, "not checked" in result.output) == (0, False)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("tutorial_TvLDH-1bdmA", "MKAPVRV", "MKAPWRV", "column 5 has W where 1bdm.pdb has VAL 4:A"),
        ("tutorial_TvLDH-1bdmA", "+318", "+317", "column 335"),
        ("tutorial_TvLDH-1bdmA", "   0 :A", "   1 :A", "column 1 has M for LYS 1:A"),
        ("tutorial_TvLDH-1bdmA", ":A:+318", ":C:+318", "no chain C"),
        ("tutorial_TvLDH-1bdmA", "MKAPVRV", "MKA-VRV", "lacks PRO 3:A"),
        ("dimer_TvLDH-1bdm", "APR---------L", "APRKAGMERRDLL", "KAGMERRDL in columns 93-101"),
        ("dimer_TvLDH-1bdm", "----./", "----.-", "'/' is missing before column 341"),
        ("dimer_TvLDH-1bdm", "RKAGMERR", "RKAGMEKR", "has K where 1bdm.pdb has ARG 97:B"),
        ("imp_nup133_3KFO", "--KIQY", "LRKIQY", "LR in columns 1-2, before LYS 946:A"),
        ("imp_nup133_3KFO", "EYE-------", "EYEGHHHHHH", "GHHHHHH"),
    ],
)
def test_faults_planted_in_real_alignments_are_found_and_mended(tmp_path, name, old, new, cause):
    file, text = real(tmp_path, name, old, new)
    assert cause in errors(file)[0].cause
    assert mended(file) == text
