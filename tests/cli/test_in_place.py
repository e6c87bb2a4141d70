"""Output that is the input, or a stream that the shell has opened."""

import gzip
import os
import subprocess
import sys

import pytest

from support import FAMILY, TRIO, diff, run, stockholm, written

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdout and /dev/full")
THREE = [FAMILY.replace("toy\n", f"fam{number}\n") for number in (1, 2, 3)]
BARE = "prot1  MSTNAKVLVV\nprot2  --EQPRILIV\nprot3  MT--------\n"


def shell(folder, command):
    script = f'alnwright() {{ "{sys.executable}" -m alnwright "$@"; }}; {command}'
    return subprocess.run(["bash", "-c", script], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("options", [["filter", "--drop", "gamma"], ["convert", "--rows", "1-2", "--block-width", "0"]])
@pytest.mark.parametrize(
    "pack", [str.encode, lambda text: text.encode("utf-16"), lambda text: gzip.compress(text.encode())]
)
def test_the_other_alignments_are_copied_through(tmp_path, options, pack):
    path = written(tmp_path, "m.sto", pack("".join(THREE)))
    alone = run(options[0], written(tmp_path, "2.sto", THREE[1]), "-", *options[1:]).stdout
    assert run(options[0], path, path, "--alignment", "fam2", *options[1:]).exit_code == 0
    data = path.read_bytes()
    text = gzip.decompress(data).decode() if data[0] == 0x1F else data.decode("utf-16" if data[0] == 0xFF else "ascii")
    assert text == THREE[0] + alone + THREE[2]
    assert "gamma" not in alone


@linux
def test_also_through_a_link_or_standard_input(tmp_path):
    path = written(tmp_path, "m.sto", "".join(THREE))
    (tmp_path / "link.sto").symlink_to("m.sto")
    shell(tmp_path, "alnwright filter m.sto link.sto --alignment 1 --drop gamma")
    shell(tmp_path, "alnwright filter - m.sto --alignment 2 --drop gamma < m.sto")
    assert [part.count("gamma") for part in path.read_text().split("//\n")] == [0, 0, 3, 0]


@pytest.mark.parametrize("options", [[], ["--alignment", "2"], ["--alignment", "3"]])
def test_a_format_that_would_lose_the_others_is_refused_in_place(tmp_path, options):
    path = written(tmp_path, "m.sto", "".join(THREE))
    result = run("convert", path, path, "--to", "afa", *options)
    assert (result.exit_code, path.read_text()) == (1, "".join(THREE))
    assert "would lose its other alignments" in result.stderr


def test_an_unknown_alignment_leaves_the_file_as_it_was(tmp_path):
    path = written(tmp_path, "m.sto", "".join(THREE))
    assert run("filter", path, path, "--alignment", "9").exit_code == 2
    assert (path.read_text(), list(tmp_path.iterdir())) == ("".join(THREE), [path])


@linux
@pytest.mark.parametrize("target", ["/dev/stdout >>", "/dev/fd/3 3>>", "/proc/self/fd/1 >>", "link >>", "- >>"])
def test_a_descriptor_is_appended_to(tmp_path, target):
    written(tmp_path, "a.sto", THREE[1])
    path = written(tmp_path, "all.sto", THREE[0])
    (tmp_path / "link").symlink_to("/dev/stdout")
    assert shell(tmp_path, f"alnwright convert a.sto {target} all.sto").stderr == ""
    assert path.read_text() == THREE[0] + THREE[1]


@linux
def test_appending_to_the_input_is_refused(tmp_path):
    path = written(tmp_path, "a.sto", FAMILY)
    assert shell(tmp_path, "alnwright convert a.sto - >> a.sto").returncode == 1
    assert path.read_text() == FAMILY


@linux
@pytest.mark.parametrize(
    "command",
    ["convert a.sto -", "info a.sto", "check a.sto --json", "tree a.sto", "belvu -o mul a.sto", "--help", "info -h"],
)
def test_a_full_standard_output_gets_one_line(tmp_path, command):
    written(tmp_path, "a.sto", FAMILY)
    result = shell(tmp_path, f"alnwright {command} > /dev/full")
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert os.strerror(28) in result.stderr


@pytest.mark.parametrize("command", ["convert", "filter"])
def test_ranges_are_those_of_the_residues_kept(tmp_path, command):
    result = run(command, written(tmp_path, "SEED", BARE), "-", "--ranges", "--columns", "4-9")
    assert [line.split()[0] for line in result.stdout.splitlines()] == ["prot1/4-9", "prot2/2-7", "prot3"]


def test_without_ranges_a_command_leaves_bare_names_alone(tmp_path):
    result = run("filter", written(tmp_path, "SEED", BARE), "-", "--columns", "4-9")
    assert [line.split()[0] for line in result.stdout.splitlines()] == ["prot1", "prot2", "prot3"]


def test_belvu_gives_the_true_range(tmp_path):
    text = stockholm("a MSTNAK", "b --TNAK", "c --TNAK")
    assert run("belvu", "-Q", "50", "-o", "mul", written(tmp_path, "SEED", text)).stdout.split()[0] == "a/3-6"


def test_one_data_set_of_phylip_is_edited_in_place(tmp_path):
    path = written(tmp_path, "m.phy", TRIO["phylip"] * 2)
    run("convert", path, path, "--alignment", "2", "--case", "lower")
    assert path.read_text().startswith(TRIO["phylip"])
    assert "+alpha     mkvlag--wd" in diff(TRIO["phylip"] * 2, path.read_text())
