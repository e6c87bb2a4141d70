import subprocess

import pytest

import alnwright
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.tracks import rename_track
from alnwright.model.line_matrix import LineKind

from families import PFAM_SEED
from support import FAMILY, diff, dumps, loads, program, run, stockholm, written

MASK = "#=RF              xxxxxxxx....xxxxxxxx\n"


@pytest.mark.parametrize("text", [MASK + PFAM_SEED, PFAM_SEED + MASK.replace("   ", "", 2), MASK + PFAM_SEED + "//\n"])
def test_rows_with_a_mask_are_mul_and_keep_their_spelling(tmp_path, text):
    file = loads(text)
    assert (file.format.name, file.alignments[0].column_tracks.labels, dumps(file)) == ("mul", ["RF"], text)
    dropped = run("filter", written(tmp_path, "SEED", text), "-", "--drop", "A00002.1").stdout
    assert diff(text, dropped) == ["-" + PFAM_SEED.splitlines()[1]]


def test_a_new_mask_is_written_as_pfam_spells_it(tmp_path):
    file = alnwright.read(written(tmp_path, "SEED", PFAM_SEED))
    file.alignments[0].set_track("RF", MASK.split()[1])
    file.write(tmp_path / "SEED")
    assert (tmp_path / "SEED").read_text() == MASK + PFAM_SEED
    assert dumps(loads(stockholm("a MKV", "#=GC RF x.x")), "mul") == "#=RF x.x\na    MKV\n"
    assert "#=GC RF" in dumps(loads(FAMILY.replace("SS_cons", "RF     ")), "mul")
    assert "#=GC RF " in dumps(loads(MASK + PFAM_SEED), "stockholm")


def test_a_renamed_mask_is_a_column_track():
    file = loads(MASK + PFAM_SEED)
    perform(file.alignments[0], rename_track(file.alignments[0], LineKind.COLUMN_TRACKS, 0, "MM"))
    assert dumps(file) == MASK.replace("#=RF   ", "#=GC MM") + PFAM_SEED


def test_a_name_that_outgrows_the_margin_moves_every_row(tmp_path):
    file = alnwright.read(written(tmp_path, "SEED", MASK + PFAM_SEED))
    file.alignments[0].rename(1, "A0A0000002.1/1003-1018")
    file.write(tmp_path / "SEED")
    assert {line.rindex(" ") for line in (tmp_path / "SEED").read_text().splitlines()} == {22}


def test_rows_only_makes_a_seed_of_hmmers_output(tmp_path):
    written(tmp_path, "seed.sto", stockholm(PFAM_SEED.rstrip()))
    rows = [line.split() for line in PFAM_SEED.splitlines()]
    written(tmp_path, "db.fa", "".join(f">{name[:8]} a protein\nMSTP{row.replace('.', '')}AGP\n" for name, row in rows))
    for command in (["hmmbuild", "HMM", "seed.sto"], ["hmmsearch", "-A", "hits.sto", "HMM", "db.fa"]):
        subprocess.run([program(command[0]), *command[1:]], cwd=tmp_path, check=True, capture_output=True)
    assert run("convert", tmp_path / "hits.sto", tmp_path / "out", "--rows-only").stderr == ""
    assert run("check", tmp_path / "out", "--profile", "pfam-seed").exit_code == 0
    subprocess.run([program("hmmbuild"), "again", "out"], cwd=tmp_path, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("format", "expected"),
    [("stockholm", stockholm("a  MKv", "bb MR.")), ("afa", ">a\nMKv\n>bb\nMR.\n"), ("a3m", ">a\nMKv\n>bb\nMR\n")],
)
def test_rows_only_keeps_what_a_format_needs(format, expected):
    text = stockholm("# hello", "#=GF ID x", "#=GS a DE y", "a MKv", "#=GR a PP 999", "bb MR.", "#=GC RF xx.")
    assert run("convert", "-", "-", "--rows-only", "--to", format, stdin=text).stdout == expected


def test_belvus_mul_has_no_descriptions_of_fasta():
    assert run("belvu", "-o", "mul", "-", stdin=">A1.1 a protein\nMKVL\n").stdout == "A1.1/1-4 MKVL\n//\n"
