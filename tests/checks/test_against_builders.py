"""Our verdicts beside those of Easel, hmmbuild and cmbuild, on small files that are damaged at random.

ALNWRIGHT_DAMAGES=5000 tries so many for each.
"""

import os
import random
import subprocess

import pytest
from pyhmmer import easel

from alnwright.files.checking import all_problems

from awkward import FORMATS, made
from support import dump_bytes, loads, program, random_rows, run, written

N_DAMAGES = int(os.environ.get("ALNWRIGHT_DAMAGES", "150"))
QUICKLY = {
    "hmmbuild": [
        "--cpu",
        "0",
        "--EmN",
        "40",
        "--EvN",
        "40",
        "--EfN",
        "40",
        "--EmL",
        "30",
        "--EvL",
        "30",
        "--EfL",
        "30",
    ],
    "cmbuild": ["-F", "--EmN", "40", "--EvN", "40", "--ElfN", "40", "--EgfN", "40"],
}
PROFILES = {"hmmbuild": "hmmer", "cmbuild": "infernal"}
STRAY_LINES = [
    *("", "", "//", "# STOCKHOLM 1.0", "# remark", "  # remark", "prose", "#=GX a b", "#=GFF ID x", "#=GF", "#=GC RF"),
    *("#=GS s1 DE more", "#=GS s1 AC P2", "#=GS s2 AC two words", "#=GS s0 WT 0", "#=GS gone DE x", "#=GS s0 DE"),
    *(
        "#=GF ID two words",
        "#=GF AC",
        "#=GF GA 25.0 25.0; 15.3 15.3;",
        "#=GF TC high",
        "#=GF NC undefined",
        "#=GF GA 1.2.3",
    ),
]


def sound_stockholm(choose, is_rna):
    texts = random_rows(choose.randrange(1000), 4, 24)
    if is_rna:
        texts = [text.translate(str.maketrans("ACDEFGHIKLMNPQRSTVWY", "ACGU" * 5)) for text in texts]
    lines = [(f"s{number}", text) for number, text in enumerate(texts)]
    lines.insert(2, ("#=GR s1 PP", "9" * 24))
    lines += [("#=GC SS_cons", "((<<.AA.>>,<<..>>)).aa::" if is_rna else "H" * 24), ("#=GC one", "1" * 24)]
    lines += [("#=GC two", "2" * 24)]
    width = choose.choice([24, 8])
    text = ["# STOCKHOLM 1.0", "#=GF ID toy", "#=GF GA 20.0 20.0;", "#=GS s1 DE a row", "#=GS s1 AC P1"]
    if choose.random() < 0.3:
        text += [f"#=GS s{number} WT 0.5" for number in range(4)]
    for start in range(0, 24, width):
        text += ["", *(f"{label:14}{symbols[start : start + width]}" for label, symbols in lines)]
    return [*text, "//"] * choose.choice([1, 1, 1, 2])


def damaged(lines, choose, symbols=" \t#~~?1EJx.-<>()[Aa/é"):
    lines = list(lines)
    for _ in range(choose.choice([0, 1, 1, 1, 2])):
        at, kind = choose.randrange(len(lines)), choose.randrange(8)
        column = choose.randint(0, len(lines[at]))
        if kind == 0:
            del lines[at]
        elif kind == 1:
            lines.insert(choose.choice([at, choose.randrange(len(lines))]), lines[at])
        elif kind == 2:
            lines.insert(max(0, at + choose.choice([-1, 1, 2])), lines.pop(at))
        elif kind in (3, 4):
            lines.insert(at + 1, choose.choice(STRAY_LINES))
        else:
            put = choose.choice([*symbols, ""])
            lines[at] = lines[at][:column] + put + lines[at][column + choose.choice([0, 1, 1, 1]) :]
    return "\n".join(lines) + "\n"


def stockholm_cases():
    for seed in range(N_DAMAGES):
        choose = random.Random(seed)
        yield seed, damaged(sound_stockholm(choose, is_rna=seed % 3 > 0), choose)


def is_refused_by(builder, path):
    command = [program(builder), *QUICKLY[builder], path.with_name("model"), path]
    return subprocess.run(command, capture_output=True, timeout=60).returncode != 0


def is_refused_by_easel(path):
    try:
        with easel.MSAFile(path, "stockholm", digital=True) as file:
            return not list(file)
    except (ValueError, EOFError):
        return True


def we_refuse(path, *options):
    return run("check", path, *options).exit_code == 1


def test_the_errors_of_stockholm_are_what_easel_refuses_and_a_tilde_within_a_row(tmp_path):
    differing, n_refused = [], 0
    for seed, text in stockholm_cases():
        path = written(tmp_path, "x.sto", text)
        report = run("check", path, "--from", "stockholm")
        errors = [line for line in report.stdout.splitlines() if ": error: " in line and "'~' only" not in line]
        n_refused += bool(errors)
        if bool(errors) != is_refused_by_easel(path):
            differing.append(seed)
    assert (differing, 0.2 < n_refused / N_DAMAGES < 0.8) == ([], True)


@pytest.mark.parametrize("builder", PROFILES)
def test_a_profile_finds_an_error_in_stockholm_just_when_its_program_refuses(tmp_path, builder):
    differing = []
    for seed, text in stockholm_cases():
        path = written(tmp_path, "x.sto", text)
        if we_refuse(path, "--profile", PROFILES[builder]) != is_refused_by(builder, path):
            differing.append(seed)
    assert differing == []


def other_cases(format):
    for seed in range(N_DAMAGES // 3):
        choose = random.Random(seed)
        text = made(format, seed).text
        if seed % 2:  # As we write it, which is more often accepted.
            text = dump_bytes(loads(made("afa", seed).text), format).decode()
        ending = choose.choice(
            [{"phylip": ".phy", "phylips": ".phys", "selex": ".slx"}.get(format, f".{format}"), ".txt"]
        )
        yield seed, f"x{ending}", damaged(text.splitlines(), choose)


@pytest.mark.parametrize("format", FORMATS)
def test_the_hmmer_profile_agrees_with_hmmbuild_in_other_formats(tmp_path, format):
    differing = []
    for seed, name, text in other_cases(format):
        path = written(tmp_path, name, text)
        if we_refuse(path, "--profile", "hmmer") != is_refused_by("hmmbuild", path):
            differing.append(seed)
    assert differing == []


def test_the_safe_fixes_keep_every_residue_and_leave_nothing_that_they_could_mend(tmp_path):
    n_mended = 0
    for seed, text in stockholm_cases():
        path = written(tmp_path, "x.sto", text)
        was_refused = we_refuse(path, "--from", "stockholm", "--profile", "infernal")
        is_refused = we_refuse(path, "--from", "stockholm", "--profile", "infernal", "--fix")
        assert is_refused or not is_refused_by("cmbuild", path), seed
        before, after = loads(text, format="stockholm"), loads(path.read_bytes(), format="stockholm")
        assert not [each for each in all_problems(after, "infernal") if each.fix and each.fix.is_safe], seed
        assert residues(after) == residues(before), seed
        n_mended += was_refused and not is_refused
    assert n_mended > N_DAMAGES / 30


def residues(file):
    rows = ((name, each.row(row)) for each in file.alignments for row, name in enumerate(each.names))
    return {
        (name, "".join(filter(lambda symbol: symbol.isalpha() and symbol not in "NX", text))) for name, text in rows
    }
