"""`check --fix` mends what hmmbuild refuses, where that needs no judgement, and nothing else."""

import gzip
import json
import subprocess

import pytest

from support import program, read_with_easel, run, stockholm, written

CLEAN = """\
# STOCKHOLM 1.0
#=GF ID   toy
# spaced   by hand
#=GS one AC A00001
#=GS one DE first half second half

one      MKVLAGEF
two      MRV--GEF
#=GC RF  xxxxxxxx

one      WDEKRYPQ
two      WDXSKYPQ
#=GC RF  xxxxxxxx
//
"""
ONE, TWO = "one      WDEKRYPQ\n", "two      WDXSKYPQ\n"
ACCESSION = "#=GS one AC A00001\n"
FAULTS = {
    "blank line in a block": ("MRV--GEF\n", "MRV--GEF\n\n", 9),
    "rows in another order": (ONE + TWO, TWO + ONE, 11),
    "repeated DE": ("half second", "half\n#=GS one DE second", 6),
    "copied AC": (ACCESSION, ACCESSION * 2, 5),
    "missing end": ("//\n", "", 13),
    "question mark": ("WDXS", "WD?S", 12),
    "inner tilde": ("MRV--", "MRV~-", 8),
    "byte-order mark": ("# STOCKHOLM", "\ufeff# STOCKHOLM", 1),
}
"""What is replaced in the clean file, by what, and the line at fault."""


def damaged(*faults):
    text = CLEAN
    for fault in faults:
        old, new, _ = FAULTS[fault]
        assert old in text
        text = text.replace(old, new)
    return text


def hmmbuild_accepts(path):
    command = [program("hmmbuild"), "--cpu", "0", path.with_suffix(".hmm"), path]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def stamp(path):
    return path.read_bytes(), path.stat().st_ino, path.stat().st_mtime_ns


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fix_gives_the_clean_file_and_says_so(tmp_path, fault, newline):
    path = written(tmp_path, "toy.sto", damaged(fault).replace("\n", newline))
    assert run("check", path).exit_code == 1
    result = run("check", "--fix", path)
    assert path.read_bytes() == CLEAN.replace("\n", newline).encode()
    fixed, total = result.stdout.splitlines()
    assert fixed.startswith(f"{path}:{FAULTS[fault][2]}: fixed: ")
    assert (total, result.stderr, result.exit_code) == (f"{path}: 1 problem fixed", "No problems\n", 0)
    assert "None" not in fixed


@pytest.mark.parametrize("fault", FAULTS)
def test_hmmbuild_refuses_the_fault_and_accepts_the_fix(tmp_path, fault):
    path = written(tmp_path, "toy.sto", damaged(fault))
    assert not hmmbuild_accepts(path)
    run("check", "--fix", path)
    assert hmmbuild_accepts(path)


def test_all_faults_are_fixed_in_one_run(tmp_path):
    path = written(tmp_path, "toy.sto", damaged(*FAULTS))
    result = run("check", "--fix", path)
    assert (path.read_text(), result.exit_code, "None" in result.output) == (CLEAN, 0, False)


def test_a_second_accession_is_kept_as_a_note(tmp_path):
    path = written(tmp_path, "toy.sto", CLEAN.replace(ACCESSION, f"{ACCESSION}#=GS one AC B00002\n"))
    assert run("check", "--fix", path).exit_code == 0
    assert path.read_text() == CLEAN.replace(ACCESSION, f"{ACCESSION}#=GS one CC AC B00002\n")
    assert list(read_with_easel(path.read_bytes()).names) == ["one", "two"]


def test_a_description_in_three_parts_is_joined_in_order(tmp_path):
    path = written(tmp_path, "toy.sto", CLEAN.replace("half second half", "half\n#=GS one DE second\n#=GS one DE half"))
    result = run("check", "--fix", path)
    assert (path.read_text(), result.exit_code, "None" in result.output) == (CLEAN, 0, False)


def test_only_the_damaged_one_of_several_alignments_changes(tmp_path):
    first, last = CLEAN.replace("toy", "first"), CLEAN.replace("toy", "last")
    path = written(tmp_path, "toy.sto", first + damaged("inner tilde", "missing end") + last)
    result = run("check", "--fix", path)
    assert (path.read_text(), result.exit_code) == (first + CLEAN + last, 0)
    assert [line.split(": ")[0] for line in result.stdout.splitlines()] == [f"{path}:22", f"{path}:27", str(path)]


def test_the_nul_that_hides_a_header_is_taken_out(tmp_path):
    other = CLEAN.replace("toy", "other")
    path = written(tmp_path, "toy.sto", f"{CLEAN}\0{other}\0")
    assert not hmmbuild_accepts(path)
    assert (run("check", "--fix", path).exit_code, hmmbuild_accepts(path)) == (0, True)
    assert path.read_text() == f"{CLEAN}{other}\0"


def test_a_compressed_file_stays_compressed(tmp_path):
    path = written(tmp_path, "toy.sto.gz", gzip.compress(damaged("missing end").encode()))
    assert run("check", "--fix", path).exit_code == 0
    assert gzip.decompress(path.read_bytes()).decode() == CLEAN


@pytest.mark.parametrize(
    ("old", "new"),
    [("WDXS", "WD#S"), ("WDXS", "WD7S"), ("WDXSKYPQ", "WDXSK"), (ACCESSION, "#=GS one WT 1\n#=GS one WT 2\n")],
)
def test_what_needs_judgement_is_reported_and_left(tmp_path, old, new):
    path = written(tmp_path, "toy.sto", CLEAN.replace(old, new))
    before = stamp(path)
    result = run("check", "--fix", path)
    assert (stamp(path), result.exit_code, "fixed" in result.stdout) == (before, 1, False)


def test_a_safe_fix_is_applied_beside_an_unsafe_one(tmp_path):
    path = written(tmp_path, "toy.sto", damaged("copied AC").replace("WDXS", "WD#S"))
    result = run("check", "--fix", path)
    assert (path.read_text(), result.exit_code) == (CLEAN.replace("WDXS", "WD#S"), 1)
    assert f"{path}:12: error: two has '#'" in result.stdout


def test_a_clean_file_is_not_written(tmp_path):
    path = written(tmp_path, "toy.sto", CLEAN)
    before = stamp(path)
    result = run("check", "--fix", path)
    assert (stamp(path), result.exit_code, result.stdout) == (before, 0, "")


def test_with_json_the_fixes_are_listed_on_standard_error(tmp_path):
    result = run("check", "--fix", "--json", written(tmp_path, "toy.sto", damaged("missing end")))
    assert (json.loads(result.stdout), "1 problem fixed" in result.stderr) == ([], True)


def test_standard_input_cannot_be_fixed():
    result = run("check", "--fix", "-", stdin=CLEAN)
    assert (result.exit_code, "needs its name" in result.stderr) == (2, True)


HARMLESS = {
    "old.sto": stockholm("#=GF GA 25.00 25.00; 15.30 15.30;", "one MKVLAGEFPQ", "two MRV-AGEFPQ"),
    "mice.afa": ">Mus musculus\nMKVLAGEFPQ\n>Mus spretus\nMRV-AGEFPQ\n",
    "zero.msf": " toy  MSF: 6  Type: P  Check: 0 ..\n Name: one  Len: 6  Check: 0  Weight: 0.00\n"
    " Name: two  Len: 6  Check: 0  Weight: 1.00\n//\n\none  MKVLEF\ntwo  MR.LEF\n",
}


@pytest.mark.parametrize("name", HARMLESS)
def test_what_other_programs_take_is_no_error_and_is_left(tmp_path, name):
    path = written(tmp_path, name, HARMLESS[name])
    before = stamp(path)
    assert (run("check", path).exit_code, run("check", "--fix", path).exit_code, stamp(path)) == (0, 0, before)


def test_no_number_of_fixes_removes_the_last_sign_that_a_file_was_cut_short(tmp_path):
    path = written(tmp_path, "cut.sto", "# STOCKHOLM 1.0\n#=GF SQ 3\na MKVLW\nb MRVLW\n")
    for _ in range(2):
        report = run("check", path, "--fix")
    assert "SQ is 3" in report.output
    assert path.read_text() == "# STOCKHOLM 1.0\n#=GF SQ 3\na MKVLW\nb MRVLW\n//\n"


@pytest.mark.parametrize(
    "lines", ["a GGGAC\nb GGGAU\na UUCGA\nb UUCGC\na GGGAC\nb GGGAA\n", "E coli  GGGACUUCGG\nB subt  GGGACUUCGA\n"]
)
def test_blocks_without_blank_lines_and_names_with_blanks_are_left_to_the_curator(tmp_path, lines):
    path = written(tmp_path, "x.sto", text := f"# STOCKHOLM 1.0\n{lines}//\n")
    assert (run("check", path, "--fix").exit_code, path.read_text()) == (1, text)
