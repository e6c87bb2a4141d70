import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import alnwright
from alnwright.formats.family.desc import desc_bytes, read_desc

from families import ALIGN, PFAM_DESC, PFAM_SEED, PFAMOUT, RFAM_DESC, RFAM_SEED, SCORES, pfam_folder, rfam_folder
from support import diff, program, run, shared, shared_json, stockholm, written


def found(path, *options):
    """The file, line, severity and code of each problem, but for missing outputs."""
    problems = json.loads(run("check", path, "--json", *options).stdout)
    return [
        (Path(each["file"]).name, each["line"], each["severity"], each["code"])
        for each in problems
        if each["code"] != "missing-output"
    ]


def test_sound_folders_have_no_problem(tmp_path):
    assert run("check", pfam_folder(tmp_path)).stderr == "No problems\n"
    assert found(rfam_folder(tmp_path, name="rna")) == []


def test_the_profile_is_chosen_for_a_folder_its_seed_and_its_desc_but_not_for_a_lone_seed(tmp_path):
    folder = pfam_folder(tmp_path, SEED=PFAM_SEED + "//\n")
    for path in (folder, folder / "SEED", folder / "DESC"):
        assert found(path) == [("SEED", 4, "error", "seed-line")]
    assert found(folder, "--profile", "hmmer") == found(
        written(tmp_path, "SEED", PFAM_SEED + "//\n"), "--profile", "hmmer"
    )
    assert found(tmp_path / "SEED") == []
    assert [each.code for each in alnwright.read(folder).check("pfam-seed")] == ["seed-line"]
    assert alnwright.read(folder / "SEED").problems == []


def test_desc_tells_the_database_before_the_alphabet_does(tmp_path):
    written(tmp_path, "DESC", PFAM_DESC)
    assert found(written(tmp_path, "SEED", "A1.1/1-8 ACGTACGT\n")) == []


def with_end_gaps(n_gaps, gap="."):
    rows = [f"A0000{number}.1/1-40  {'ACDEFGHIKL' * 4}\n" for number in range(1, 10)]
    rows += [f"B{number:05}.1/1-40  {'ACDEFGHIKL' * 4}\n" for number in range(20)]
    return "".join(rows) + f"C00001.1/1-{40 - n_gaps}  {gap * n_gaps}{('ACDEFGHIKL' * 4)[n_gaps:]}\n"


@pytest.mark.parametrize(
    ("seed", "expected"),
    [
        (PFAM_SEED.replace("\n", "\r\n"), []),
        (PFAM_SEED.replace("\n", "  \n"), []),
        (PFAM_SEED.splitlines(keepends=True)[0], []),
        (PFAM_SEED.replace("A00001.1", "A00001  ").replace("  /11-30", "/11-30  "), [(1, "error", "seed-name")]),
        (PFAM_SEED.replace("A00001.1", "a00001.1"), [(1, "error", "seed-name")]),
        (PFAM_SEED.replace("A00001.1", "A001-2.1"), [(1, "error", "seed-name")]),
        (PFAM_SEED.replace("11-30", "30-11"), [(1, "error", "seed-name")]),
        (PFAM_SEED.replace("11-30", "11-31"), [(1, "error", "range-length")]),
        (PFAM_SEED.replace("....", "..~."), [(2, "error", "seed-symbol")]),
        (PFAM_SEED.replace("....", "..*."), [(2, "error", "seed-symbol")]),
        (PFAM_SEED.replace("3-18 ", "3-18"), [(2, "error", "seed-line")]),
        (PFAM_SEED + "\n", [(4, "error", "seed-line")]),
        ("# mine\n" + PFAM_SEED, [(1, "error", "seed-line")]),
        (PFAM_SEED.rstrip(), [(3, "error", "seed-line")]),
        (stockholm(PFAM_SEED.rstrip()), [(1, "error", "seed-line"), (5, "error", "seed-line")]),
        (
            PFAM_SEED.replace("E\n", "E.\n").replace("R\n", "R.\n"),
            [(1, "warning", "ragged-ends"), (1, "error", "empty-column")],
        ),
        (PFAM_SEED.replace("A00003.2/5-24 ", "A00001.2/30-49"), [(3, "error", "overlap")]),
        (PFAM_SEED.replace("A00003.2/5-24 ", "A00001.2/31-50"), []),
        (f"#=RF {'x' * 20}\n" + PFAM_SEED, [(1, "error", "mask")]),
        (with_end_gaps(15), []),
        (with_end_gaps(16, "-"), [(1, "warning", "ragged-ends"), (30, "error", "fragment")]),
    ],
)
def test_pfams_rules_for_seed(tmp_path, seed, expected):
    folder = pfam_folder(tmp_path, SEED=seed, HMM=None, ALIGN=None)
    assert [each[1:] for each in found(folder)] == expected


NESTED = "NE   PF00001;\nNL   A00001.1/19-22;\n"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Toy regulator", "x" * 70, None),
        ("Toy regulator", "x" * 71, (2, "error", "desc-length")),
        ("By eye", "é" * 36, (4, "error", "desc-length")),
        ("By eye", "Über", None),
        ("Toy regulator", "Über", (2, "error", "desc-value")),
        ("Toy_reg", "x" * 31, (1, "error", "desc-value")),
        ("Toy_reg", "ShortName", (1, "error", "desc-value")),
        ("TP   Domain", "TP   Domain ", (9, "error", "desc-value")),
        ("TP   Domain", "TP  Domain", (9, "error", "desc-line")),
        ("TP   Domain\n", "", (None, "error", "desc-field")),
        ("TP   Domain\n", "TP   Domain\nTP   Family\n", (10, "error", "desc-field")),
        ("TP   Domain\n", "TP   Domain\nXX   what\n", (10, "error", "desc-line")),
        ("TP   Domain\n", "TP   Domain\nAM   old\nGA   25.00 22.00;\nWK   A title\n**   mine\n", None),
        ("TP   Domain\n", "TP   Domain\n\n", (10, "error", "desc-line")),
        ("plants.\n", "plants.\n//\n", (19, "error", "desc-line")),
        ("\n", "\r\n", (1, "error", "desc-line")),
        ("Curator A;0000", "Curator A, Other B;0000", (3, "error", "desc-value")),
        ("Curator A;0000", "Curator A; 0000", (3, "error", "desc-value")),
        ("25.00 22.00;", "25.00;", (5, "error", "desc-value")),
        ("25.00 22.00;", "26.00 22.00;", (5, "warning", "desc-threshold")),
        ("RM   1234\n", "", (10, "error", "desc-order")),
        ("SMART; REC;", "PDB; 1abc;", (16, "error", "desc-value")),
        ("SMART; REC;", "SCOP; 1abc; fa;", None),
        ("SMART; REC;", "SCOP; 1abc;", (16, "error", "desc-value")),
        ("plants.", "Swiss:P12345, EC:2.7.-.-.", None),
        ("plants.", "Swiss:A0A023GPI8.", (18, "error", "desc-value")),
        ("plants.", "EC:-.1", (18, "error", "desc-value")),
        ("plants.", "Pfam:kinase", (18, "warning", "desc-value")),
        ("plants.", "plants [1-3].", (18, "error", "desc-citation")),
        ("plants.", "plants [2]", (18, "warning", "desc-citation")),
        ("signal [1]", "signal[1]", (10, "warning", "desc-citation")),
        ("TP   Domain\n", "TP   Domain\n" + NESTED, (10, "error", "mask")),
        ("plants.\n", "plants.\nED   B00009.1/1-20;\n", None),
        ("plants.\n", "plants.\nED   B00009.1/1-21;\n", (19, "error", "desc-edit")),
        ("plants.\n", "plants.\nED   B00009.1/1-20; B00009.1/5-25;\n", (19, "error", "desc-edit")),
        ("plants.\n", "plants.\nED   B00009.1/1-20; B00009.1/5-20;\n", (19, "warning", "desc-edit")),
    ],
)
def test_pfams_rules_for_desc(tmp_path, old, new, expected):
    folder = pfam_folder(tmp_path, DESC=PFAM_DESC.replace(old, new))
    assert found(folder) == ([("DESC", *expected)] if expected else [])


def test_a_mask_with_its_nested_domain_passes(tmp_path):
    seed = PFAM_SEED + f"#=RF {'x' * 8}....{'x' * 8}\n"
    assert found(pfam_folder(tmp_path, SEED=seed, DESC=PFAM_DESC + NESTED)) == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"scores": SCORES.rstrip()}, []),
        ({"scores": SCORES.removesuffix(" 3e-05\n")}, [("scores", 3, "error", "output-format")]),
        ({"PFAMOUT": PFAMOUT.removesuffix("//\n")}, [("PFAMOUT", 8, "error", "output-format")]),
        ({"ALIGN": ALIGN.replace("B00009.1", "b00009.1")}, [("ALIGN", 3, "error", "output-format")]),
        ({"ALIGN": "", "scores": ""}, []),
        ({"scores": SCORES + SCORES}, [("ALIGN", None, "warning", "outdated-output")]),
        ({"HMM": "HMMER3/f\nNSEQ  4\n"}, [("HMM", None, "warning", "outdated-output")]),
        ({"ALIGN": ALIGN[:39], "scores": SCORES[:31]}, [("ALIGN", None, "error", "seed-size")]),
    ],
)
def test_pfams_rules_for_outputs(tmp_path, changes, expected):
    assert found(pfam_folder(tmp_path, **changes)) == expected


def test_missing_and_older_outputs_are_warnings(tmp_path):
    folder = pfam_folder(tmp_path, PFAMOUT=None)
    os.utime(folder / "SEED")
    result = run("check", folder)
    assert result.exit_code == 0
    assert "needs PFAMOUT," in result.stdout
    assert "HMM is older than SEED" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Toy hairpin", "x" * 74, None),
        ("Toy hairpin", "x" * 75, (2, "error", "desc-length")),
        ("Toy hairpin", "Toy hairpin.", (2, "error", "desc-value")),
        ("ID   toy", "ID   a toy", (1, "warning", "desc-value")),
        ("A; 0000", "A;0000", (3, "error", "desc-value")),
        ("RNAalifold", "RNA\talifold", (5, "error", "desc-value")),
        ("30.00", "30.00 30.00", (6, "error", "desc-value")),
        ("snoRNA; CD-box;", "snoRNA", None),
        ("snRNA; snoRNA;", "snoRNA;", (9, "error", "desc-value")),
        ("-F CM", "--hand -F CM", None),
        ("-F CM", "--ere 0.7 CM", (10, "error", "desc-value")),
        ("--verbose ", "", (12, "error", "desc-value")),
        ("DR   SO; 0000593; C_D_box_snoRNA;\n", "", (None, "error", "desc-field")),
        ("DR   GO; 0006396; RNA processing;\n", "", (None, "warning", "desc-field")),
        ("Toy_RNA", "Toy RNA", (21, "error", "desc-value")),
        ("Toy_RNA\n", "Toy_RNA\nSQ   2\n", (22, "error", "desc-field")),
        ("Toy_RNA\n", "Toy_RNA\nCC   -!- a remark\n", (22, "error", "desc-value")),
    ],
)
def test_rfams_rules_for_desc(tmp_path, old, new, expected):
    folder = rfam_folder(tmp_path, DESC=RFAM_DESC.replace(old, new))
    assert found(folder) == ([("DESC", *expected)] if expected else [])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("b.1/21-1 ", "a.1/21-1 ", []),
        ("b.1/21-1 ", "a.1/20-40", [(3, "error", "overlap")]),
        ("b.1/21-1", "b.1     ", [(3, "error", "missing-range")]),
        ("CCuA", "CCUA", [(3, "error", "rf-convention")]),
        ("______", "......", [(4, "error", "rf-convention")]),
        ("#=GC RF ", "#=GC RX ", [(1, "error", "seed-form")]),
    ],
)
def test_rfams_rules_for_seed(tmp_path, old, new, expected):
    assert [each[1:] for each in found(rfam_folder(tmp_path, SEED=RFAM_SEED.replace(old, new)))] == expected


@pytest.mark.parametrize(
    ("make", "builder", "model"), [(pfam_folder, "hmmbuild", "HMM"), (rfam_folder, "cmbuild", "CM")]
)
def test_a_model_is_outdated_just_when_the_rows_have_changed(tmp_path, make, builder, model):
    folder = make(tmp_path, **dict.fromkeys(("HMM", "PFAMOUT", "scores", "ALIGN")))
    options = ["--hand"] if model == "CM" else []
    subprocess.run([program(builder), *options, model, "SEED"], cwd=folder, check=True, capture_output=True)
    assert "outdated-output" not in [each[3] for each in found(folder)]
    seed = (folder / "SEED").read_text()
    (folder / "SEED").write_text(seed.replace("DDD....E", "DD....DE").replace("GGACAG", "GGACAA"))
    os.utime(folder / "SEED", (1e9, 1e9))
    assert "the checksums differ" in run("check", folder).stdout


def test_fix_writes_only_the_lines_and_files_that_it_mends(tmp_path):
    long_line = "CC   " + "word " * 14 + "and more"
    desc = PFAM_DESC.replace("Domain", "Domain ").replace("SE   ", "SE ") + f"\n{long_line}\n//\n"
    folder = pfam_folder(tmp_path, DESC=desc)
    result = run("check", folder, "--fix")
    assert (result.exit_code, result.stderr) == (0, "No problems\n")
    assert diff(PFAM_DESC, (folder / "DESC").read_text()) == [f"+{long_line[:74]}", "+CC   and more"]
    assert (folder / "SEED").stat().st_mtime == 1e9


@pytest.mark.parametrize(
    "seed",
    [
        stockholm(PFAM_SEED.rstrip()),
        PFAM_SEED + "\n//",
        PFAM_SEED.replace("3-18 ", "3-18"),
        PFAM_SEED.replace("....", "_~.."),
        PFAM_SEED.replace("VDDE", "V.DDE").replace("VDDD", "V.DDD").replace("VEDN", "V-EDN"),
    ],
)
def test_safe_fixes_give_back_the_seed(tmp_path, seed):
    folder = pfam_folder(tmp_path, SEED=seed)
    assert run("check", folder, "--fix").exit_code == 0
    assert (folder / "SEED").read_text() == PFAM_SEED
    assert (folder / "DESC").stat().st_mtime == 1e9 + 1


@pytest.mark.parametrize("extra", ["# a thought", "#=GS A00001.1/11-30 DE kept"])
def test_no_safe_fix_drops_what_the_seed_says(tmp_path, extra):
    seed = stockholm(extra, PFAM_SEED.rstrip())
    folder = pfam_folder(tmp_path, SEED=seed)
    assert run("check", folder, "--fix").exit_code == 1
    assert (folder / "SEED").read_text() == seed


def test_a_draft_desc_is_checked_without_a_seed(tmp_path):
    assert found(written(tmp_path, "DESC", PFAM_DESC + "//\n")) == [
        ("DESC", None, "error", "unreadable"),
        ("DESC", 19, "error", "desc-line"),
    ]


@given(
    st.lists(st.sampled_from([b"CC   a", b"\n", b"\r", b"\r\n", b"\xef\xbb\xbf", b"\xe9", b" ", b"?", b"//", b"\0"]))
)
def test_any_desc_comes_back_as_it_was(pieces):
    assert desc_bytes(*read_desc(b"".join(pieces))) == b"".join(pieces)


CODES = {
    "parseScores": "output-format",
    "checkSeedRfConventions": "rf-convention",
    "findInternalOverlaps": "overlap",
    "checkCMFormat": "outdated-output",
    "checkScoresFormat": "outdated-output",
}


@pytest.mark.parametrize(
    "name",
    [
        "pfam/PF01740",
        "rscape/RF00005/RF00005.sto",
        *(f"rfam/{each}" for each in ("RF00006-rfmatch", "RF00014", "RF00476", "RF02104", "new-mirna")),
    ],
)
def test_verdicts_equal_those_of_the_pipelines(tmp_path, name):
    verdict = shared_json("families/verdicts.json")[name]
    path = shared(f"families/{name}")
    if path.is_dir():
        path = shutil.copytree(path, tmp_path / "family")
        for file in path.iterdir():
            os.utime(file, (1e9, 1e9))
    result = run("check", path, *([] if path.is_dir() else ["--profile", "rfam-seed"]), "--json")
    problems = json.loads(result.stdout)
    failed = {each["code"] for each in problems if each["severity"] == "error" or each["code"] == "outdated-output"}
    assert failed == {CODES[rule] for rule in verdict["failed"]}
    assert result.exit_code == (0 if verdict["passes_rules_run"] else 1)
    assert sum(each["code"].startswith("desc-") for each in problems) == len(verdict["warnings"])


def test_the_old_layout_of_pfamout_is_refused(tmp_path):
    old = shared("families/pfam/loose/PFAMOUT.old-layout").read_bytes()
    assert [each[::2] for each in found(pfam_folder(tmp_path, PFAMOUT=old))] == [("PFAMOUT", "error")]


def test_reported_files():
    codes = [each[2:] for each in found(shared("reported/pfam/ragged.mul"), "--profile", "pfam-seed")]
    assert sorted(code for severity, code in codes if severity == "error") == [
        "fragment",
        "seed-line",
        "seed-line",
        "seed-name",
    ]
    refused = {
        path.stem
        for path in shared("reported/rna").glob("*.sto")
        if run("check", path, "--profile", "rfam-seed").exit_code
    }
    assert {path.stem for path in shared("reported/rna").glob("*.sto")} - refused == {
        "ok",
        "opposite-strands",
        "thymine",
    }
    assert "overlap" not in [
        each[3] for each in found(shared("reported/rna/opposite-strands.sto"), "--profile", "rfam")
    ]
