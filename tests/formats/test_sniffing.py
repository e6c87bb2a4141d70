"""No silent misread: telling the format and the encoding of a file."""

import json
from xml.etree import ElementTree

import pytest

import alnwright
from alnwright import FormatError
from alnwright.files.checking import all_problems
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import rename_row

from support import TRIO, dump_bytes, loads, plain_rows, run, stockholm, written

NAMES, ROWS = ["one", "two"], ["MKVLAGWDEKRY", "MRV-AGWDQSKY"]
BLOCK = "one   MKVLAGWDEKRY\ntwo   MRV-AGWDQSKY\n"
MSF_NAMES = " Name: one  Len: 12  Check: 0  Weight: 1.00\n Name: two  Len: 12  Check: 0  Weight: 1.00\n"
MSF_HEAD = f" toy  MSF: 12  Type: P  Check: 0 ..\n\n{MSF_NAMES}\n//\n"
ODD = {
    "msf without blank lines": ("msf", f"{MSF_HEAD}one MKVL\ntwo MRV.\none AGWD\ntwo AGWD\none EKRY\ntwo QSKY\n"),
    "msf under PileUp": ("msf", f"PileUp\n\n\n   MSF:   12  Type: P    Check:  0   ..\n\n{MSF_NAMES}\n//\n\n{BLOCK}"),
    "msf with only a size": ("msf", f"MSF: 12\n{MSF_NAMES}//\n{BLOCK}"),
    "msf with only names": ("msf", f"{MSF_NAMES}\n//\n\n{BLOCK}"),
    "probcons": ("clustal", f"PROBCONS version 1.12 multiple sequence alignment\n\n{BLOCK}"),
    "unknown aligner": ("clustal", f"Aligner 2 multiple sequence alignment\n\n{BLOCK}"),
    "marks under any header": ("clustal", f"T-COFFEE, Version_11.00\n\n{BLOCK}      *:* ****:.:*\n"),
    "phylip with a letter": ("phylip", " 2 12 I\none       MKVLAG\ntwo       MRV-AG\n\nWDEKRY\nWDQSKY\n"),
    "phylip with letters": ("phylip", " 2 12 A W U\none       MKVLAGWDEKRY\ntwo       MRV-AGWDQSKY\n"),
    "phylip with weights": (
        "phylip",
        " 2 12 W\nWeights   111122221111\none       MKVLAGWDEKRY\ntwo       MRV-AGWDQSKY\n",
    ),
    "nul between entries": ("afa", ">one\nMKVLAGWDEKRY\n\0>two\nMRV-AGWDQSKY\n\0"),
}
PROSE = (
    "Dear colleague,\n\nhere are the sequences that you asked for.\nI aligned them last week, by eye.\n\nBest wishes\n"
)
JASPAR = ">MA0000.1 toy\nA  [ 4 19  0 ]\nC  [16  0 20 ]\nG  [ 0  1  0 ]\nT  [ 0  0  0 ]\n"
HOMER = ">ACG\ttoy\t6.05\n0.7\t0.1\t0.1\t0.1\n0.1\t0.7\t0.1\t0.1\n0.1\t0.1\t0.7\t0.1\n"


def reading(text):
    """The format, names and rows of a file without an ending, which must save unchanged."""
    file = loads(text)
    assert dump_bytes(file) == text.encode()
    (alignment,) = file.alignments
    return file.format.name, alignment.names, plain_rows(alignment)


@pytest.mark.parametrize("kind", ODD)
def test_an_odd_file_is_read_as_its_own_format(kind):
    format, text = ODD[kind]
    assert reading(text) == (format, NAMES, ROWS)


@pytest.mark.parametrize("names", [["s1;size=120", "s2;size=7"], ["P1;size=3", "F1;size=2"]])
def test_a_semicolon_in_a_title_does_not_make_pir(names):
    assert reading(f">{names[0]}\n{ROWS[0]}\n>{names[1]}\n{ROWS[1]}\n") == ("afa", names, ROWS)


@pytest.mark.parametrize("descriptions", [("Homo sapiens", "Mus musculus"), ("kinase", "a putative kinase 2")])
def test_descriptions_in_clustal_rows_are_no_residues(descriptions):
    titles = [f"{name} {description}" for name, description in zip(NAMES, descriptions, strict=True)]
    blocks = [f"{titles[0]:28}{ROWS[0][part]}\n{titles[1]:28}{ROWS[1][part]}\n" for part in (slice(8), slice(8, 12))]
    text = "\n".join(["Kalign (3.3.5) multiple sequence alignment\n", *blocks])
    assert reading(text) == ("clustal", NAMES, ROWS)
    (alignment,) = loads(text).alignments
    assert tuple(alignment.note_text("DE", alignment.row_id(row)) for row in range(2)) == descriptions


@pytest.mark.parametrize(
    ("format", "frame"),
    [("mul", "{}"), ("clustal", "CLUSTAL W (1.83) multiple sequence alignment\n\n{}"), ("stockholm", stockholm("{}"))],
)
def test_a_row_may_be_named_clustal(format, frame):
    text = frame.format(f"CLUSTAL  {ROWS[0]}\ntwo      {ROWS[1]}\n")
    assert reading(text) == (format, ["CLUSTAL", "two"], ROWS)


@pytest.mark.parametrize("ending", ["", "\0"])
def test_a_nul_may_part_stockholm_alignments(tmp_path, ending):
    text = stockholm("a MKV", "b MRV") + "\0" + stockholm("c WDE") + ending
    path = written(tmp_path, "hits.sto", text)
    assert [each.names for each in alnwright.read(path).alignments] == [["a", "b"], ["c"]]
    assert [each.alignments[0].names for each in alnwright.read_each(path)] == [["a", "b"], ["c"]]
    assert run("convert", path, tmp_path / "out.sto").exit_code == 0
    assert (tmp_path / "out.sto").read_bytes() == text.encode()


@pytest.mark.parametrize("text", [stockholm("a MK\0V"), stockholm("a MKV", "\0b MRV"), ">a\nMK\0V\n"])
def test_a_nul_elsewhere_is_refused(text):
    with pytest.raises(FormatError, match="NUL"):
        loads(text)


@pytest.mark.parametrize("path", ["motif", "motif.fa"])
@pytest.mark.parametrize(("name", "text"), [("JASPAR", JASPAR), ("HOMER", HOMER)])
def test_motif_files_are_refused_by_name(name, text, path):
    with pytest.raises(FormatError, match=f"a {name} motif file") as caught:
        loads(text, path)
    assert caught.value.line == 1


@pytest.mark.parametrize("path", ["letter", "letter.selex", "letter.mul"])
@pytest.mark.parametrize("text", [PROSE, "gene count\nabc 12\ndef 7\nghi 130\n"])
def test_prose_and_tables_are_refused(text, path):
    with pytest.raises(FormatError, match=r"looks like|no alignment format"):
        loads(text, path)


def test_a_named_format_overrides_the_guess(tmp_path):
    path = written(tmp_path, "rows", TRIO["a3m"])
    assert (alnwright.read(path).format, alnwright.read(path).alignments[0].row(0)) == ("a3m", "MKVLAG..WDEKRY")
    named = alnwright.read(path, format="afa")
    assert (named.format, named.alignments[0].row(0)) == ("afa", "MKVLAGWDEKRY")
    assert json.loads(run("info", path, "--json", "--from", "afa").stdout)["format"] == "afa"


def test_a_named_format_overrides_a_refusal(tmp_path):
    path = written(tmp_path, "states", ">a\n0101101\n>b\n0111001\n")
    refusal = run("info", path)
    assert (refusal.exit_code != 0, "--from" in refusal.stderr) == (True, True)
    assert alnwright.read(path, format="afa").alignments[0].row("b") == "0111001"
    assert run("convert", path, "-", "--from", "afa").stdout == path.read_text()


def test_an_unknown_format_name_lists_the_known_ones(tmp_path):
    with pytest.raises(ValueError, match="choose from stockholm"):
        alnwright.read(written(tmp_path, "rows", BLOCK), format="word")


def test_a_guessed_code_page_gets_a_warning_and_keeps_its_bytes():
    data = stockholm("#=GF ID toy", "#=GF AU Müller", "a MKV").encode("cp1252")
    file = loads(data)
    (problem,) = all_problems(file)
    assert (problem.severity, problem.line, "cp1252" in problem.cause) == ("warning", 3, True)
    assert (file.alignments[0].note_text("AU"), dump_bytes(file)) == ("Müller", data)


def with_stray_byte(text):
    return text.encode().replace(b"@", b"\xe9")


STRAY = {
    "note.sto": stockholm("#=GF AU Müller, Åström", "#=GF DE caf@", "one MKVLEF", "two MRVLEF"),
    "name.sto": stockholm("#=GF AU Müller, Åström", "#=GF ID caf@", "caf@ MKVLEF", "caf@ MRVLEF"),
    "tag.sto": stockholm("#=GF AU Müller, Åström", "one MKVLEF", "#=GC caf@ 111111"),
    "title.afa": ">one Müller, Åström\nMKVLEF\n>caf@ caf@\nMRVLEF\n",
}


def test_one_stray_byte_garbles_nothing_else_and_is_saved():
    data = with_stray_byte(STRAY["note.sto"])
    file = loads(data)
    (alignment,), (problem,) = file.alignments, all_problems(file)
    assert (problem.severity, problem.line, "0xE9" in problem.cause) == ("warning", 3, True)
    assert (alignment.note_text("AU"), dump_bytes(file)) == ("Müller, Åström", data)
    perform(alignment, rename_row(alignment, 0, "uno"))
    assert dump_bytes(file) == data.replace(b"one", b"uno")


@pytest.mark.parametrize("name", STRAY)
def test_the_commands_take_a_stray_byte(tmp_path, name):
    path = written(tmp_path, name, with_stray_byte(STRAY[name]))
    assert run("info", path).exit_code == 0
    assert json.loads(run("info", path, "--json").stdout)["encoding"] == "utf-8"
    assert "0xE9" in run("check", path).stdout
    assert "0xE9" in json.loads(run("check", path, "--json").stdout)[0]["cause"]
    for format in [*TRIO, "nexus"]:
        assert run("convert", path, tmp_path / "out", "--to", format).exit_code == 0
        assert plain_rows(loads((tmp_path / "out").read_bytes()).alignments[0])[0] == "MKVLEF"


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("name", STRAY)
def test_a_stray_byte_leaves_an_svg_well_formed(tmp_path, name):
    path = written(tmp_path, name, with_stray_byte(STRAY[name]))
    assert run("render", path, tmp_path / "out.svg").exit_code == 0
    assert ElementTree.parse(tmp_path / "out.svg").getroot().tag.endswith("svg")
