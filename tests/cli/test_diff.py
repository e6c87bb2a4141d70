import json
import os
import re
import subprocess
import sys

import pytest

from support import ROOT, program, run, stockholm, written

OLD = stockholm("#=GF ID one", "a/1-8 MKVLAG-WD", "b/1-8 MRV-SGEWE", "c/1-8 MRILSG-WE")
NEW = stockholm("#=GF ID one", "a/2-8 KVL-AG-WD", "b/2-8 RV--SGEWE")


def diff(tmp_path, old, new, *flags):
    return run("diff", written(tmp_path, "old.sto", old), written(tmp_path, "new.sto", new), *flags)


def test_the_report_is_brief_and_sums_up(tmp_path):
    result = diff(tmp_path, OLD, NEW)
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "removed   c/1-8",
        "columns   1 column removed at the start (old column 1)",
        "columns   column 4 added",
        "trimmed   a/1-8: trimmed to 2-8 by 1 residue at the start",
        "trimmed   b/1-8: trimmed to 2-8 by 1 residue at the start",
        "In all: 1 row removed, 1 column removed, 1 column added, 2 rows trimmed.",
        "Aligned residue pairs kept: 100%.",
    ]


def test_json_lists_every_change(tmp_path):
    entries = json.loads(diff(tmp_path, OLD, NEW, "--json").stdout)
    assert entries[0] == {"kind": "removed", "sequence": "c/1-8", "text": "removed"}
    assert [each["sequence"] for each in entries[1:]] == [None, None, "a/1-8", "b/1-8"]


def test_the_status_tells_the_same_from_trouble(tmp_path):
    same = diff(tmp_path, OLD, OLD.replace("AG-W", "ag.W"), "--json")
    assert (same.exit_code, json.loads(same.stdout)) == (0, [])
    missing = run("diff", tmp_path / "old.sto", tmp_path / "nothing")
    assert (missing.exit_code, "nothing" in missing.stderr) == (2, True)


def test_an_empty_file_has_no_alignments_and_errors_are_told(tmp_path):
    assert "the whole alignment added" in diff(tmp_path, "", NEW).stdout
    broken = diff(tmp_path, OLD, OLD + "junk\n")
    assert (broken.exit_code, "new.sto:7: error" in broken.stderr) == (0, True)


def test_long_lists_are_cut_unless_all_is_asked_for(tmp_path):
    many = stockholm(*(f"row{number} MKVL" for number in range(30)))
    assert "… and 21 more" in diff(tmp_path, many, stockholm("row0 MKVL")).stdout
    assert diff(tmp_path, many, stockholm("row0 MKVL"), "--all").stdout.count("removed   row") == 29


def test_alignments_of_larger_files_are_paired_by_accession_or_id(tmp_path):
    def family(name, accession, row):
        return stockholm(f"#=GF ID {name}", f"#=GF AC {accession}", f"x {row}")

    old = family("a", "PF1.1", "MKVL") + family("b", "PF2.1", "WWDE") + family("gone", "PF3.1", "AAAA")
    new = family("fresh", "PF4.1", "CCCC") + family("b2", "PF2.1", "WWDE") + family("a", "PF1.1", "MKIL")
    assert ["{alignment}: {text}".format(**each) for each in json.loads(diff(tmp_path, old, new, "--json").stdout)] == [
        "PF2 b: ID “b” to “b2”",
        "PF1 a: V to I in column 3",
        "PF3 gone: the whole alignment removed, of 1 row",
        "PF4 fresh: the whole alignment added, of 1 row",
    ]


def test_folders_are_compared_with_their_desc(tmp_path):
    for name, words in (("old", "A domain"), ("new", "A repeat")):
        (tmp_path / name).mkdir()
        written(tmp_path / name, "SEED", "a/1-4 MKVL\nb/1-4 MRVL\n")
        written(tmp_path / name, "DESC", f"ID   x\nDE   {words}\n")
    assert "DESC DE “A domain” to “A repeat”" in run("diff", tmp_path / "old", tmp_path / "new").stdout


@pytest.fixture
def shell(tmp_path):
    """Runs lines in a folder of its own, with this checkout's command on the PATH."""
    (tools := tmp_path / "tools").mkdir()
    (folder := tmp_path / "work").mkdir()
    written(tools, "alnwright", f'#!/bin/sh\nexec "{sys.executable}" -m alnwright "$@"\n').chmod(0o755)
    environment = os.environ | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "HOME": str(tmp_path)}

    def run_lines(lines):
        command = [program("sh"), "-ec", lines]
        return subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True, text=True).stdout

    run_lines.folder = folder
    return run_lines


def test_the_manuals_lines_make_it_gits_diff_tool(shell):
    program("git")
    (lines,) = re.findall(r"```console\n(git config.*?)```", (ROOT / "docs/review.md").read_text(), re.DOTALL)
    written(shell.folder, "SEED", OLD)
    shell(f"git init -q\n{lines}git add .\ngit -c user.name=A -c user.email=a@example.org commit -qm first")
    written(shell.folder, "SEED", NEW)
    written(shell.folder, "second.sto", NEW)
    output = shell("git add second.sto; git diff HEAD")
    assert "alnwright diff SEED\nremoved   c/1-8\n" in output
    assert "alnwright diff second.sto\nadded     the whole alignment added, of 2 rows" in output
