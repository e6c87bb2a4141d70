import io

import numpy as np
import pytest
from Bio import AlignIO, SeqIO

from alnwright import FormatError
from alnwright.files.checking import all_problems
from alnwright.formats.export.choices import Choices
from alnwright.model.edit.primitives import SetCells, perform
from alnwright.model.edit.rows import rename_row
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import codes

from support import (
    FAMILY,
    TRIO,
    TRIO_NAMES,
    TRIO_ROWS,
    content,
    diff,
    dump_bytes,
    dumps,
    loads,
    output_of,
    plain_rows,
    read_with_easel,
    rows,
    stockholm,
)


@pytest.mark.parametrize("format", TRIO)
def test_each_format_is_told_by_content_and_keeps_its_content_through_an_edit(format):
    file = loads(TRIO[format], "no-ending")
    (alignment,) = file.alignments
    assert (file.format.name, alignment.names, plain_rows(alignment), all_problems(file)) == (
        format,
        TRIO_NAMES,
        TRIO_ROWS,
        [],
    )
    perform(alignment, rename_row(alignment, 1, "a_name_longer_than_any_margin"))
    assert ["over 10 characters" in loss for loss in output_of(file).losses] == [True] * format.startswith("phylip")
    again = loads(dump_bytes(file))
    assert (again.format.name, content(again.alignments[0])) == (format, content(alignment))


@pytest.mark.parametrize("target", TRIO)
@pytest.mark.parametrize("origin", TRIO)
def test_every_conversion_keeps_names_and_rows(origin, target):
    (alignment,) = loads(dump_bytes(loads(TRIO[origin]), target), f"x.{target}").alignments
    assert (alignment.names, plain_rows(alignment)) == (TRIO_NAMES, TRIO_ROWS)


def exported(text, format, **choices):
    return b"".join(output_of(loads(text), format, choices=Choices(**choices)).chunks)


@pytest.mark.parametrize("width", [None, 0, 4])
@pytest.mark.parametrize(
    ("format", "as_easel"),
    [(name, name) for name in ("stockholm", "selex", "afa", "a2m", "clustal", "phylip", "phylips")] + [("a3m", "a2m")],
)
def test_easel_reads_what_is_written(format, as_easel, width):
    msa = read_with_easel(exported(TRIO["a2m"].replace("alpha", "alpha x"), format, block_width=width), as_easel)
    assert list(msa.names) == TRIO_NAMES
    assert [row.upper().replace(".", "-") for row in msa.alignment] == TRIO_ROWS


@pytest.mark.parametrize(
    ("format", "as_biopython"),
    [
        ("msf", "msf"),
        ("clustal", "clustal"),
        ("phylip", "phylip"),
        ("phylip", "phylip-relaxed"),
        ("phylips", "phylip-sequential"),
    ],
)
def test_biopython_reads_what_is_written(format, as_biopython):
    read = AlignIO.read(io.StringIO(dumps(loads(TRIO["stockholm"]), format)), as_biopython)
    assert [(record.id, str(record.seq)) for record in read] == list(zip(TRIO_NAMES, TRIO_ROWS, strict=True))


def test_long_names_are_not_cut_for_phylip():
    read = AlignIO.read(io.StringIO(dumps(loads(FAMILY), "phylip")), "phylip-relaxed")
    assert [record.id for record in read] == ["alpha/11-22", "beta/30-16", "gamma/1-11"]


def test_unaligned_fasta_has_no_gaps_and_says_so():
    file = loads(TRIO["afa"])
    records = SeqIO.parse(io.StringIO(dumps(file, "fasta")), "fasta")
    assert [str(record.seq) for record in records] == [row.replace("-", "") for row in TRIO_ROWS]
    assert "gaps are left out" in output_of(file, "fasta").losses[0]


def test_msf_checksums_are_gcgs():
    from Bio.SeqUtils.CheckSum import gcg

    assert f"Check: {gcg('MKVLAG..WDEKRY'):4d}" in dumps(loads(TRIO["mul"]), "msf")


def test_clustal_conservation_marks():
    assert dumps(loads(stockholm("a WSCK-", "b WTAD-")), "clustal").splitlines()[-1].endswith(" *:.. ")


def test_a3m_inserts_are_expanded_and_annotation_entries_become_tracks():
    text = "#A3M#\n>ss_pred PSIPRED\nCHE\n>ss_conf\n901\n>a\nMKV\n>b\naMkkK-c\n>c\n-kKV\n"
    file = loads(text + "\0")
    (alignment,) = file.alignments
    assert rows(alignment) == [".M..KV.", "aMkkK-c", ".-k.KV."]
    assert [alignment.column_tracks.text(index) for index in (0, 1)] == [b".C..HE.", b".9..01."]
    assert dumps(file) == text + "\0"


def test_a3m_takes_its_match_columns_from_rf():
    file = loads(stockholm("a MK.V", "b .KWV", "#=GC RF x..x"))
    assert dumps(file, "a3m") == ">a\nMkV\n>b\n-kwV\n"


def test_an_a3m_row_with_too_few_match_columns_is_an_error():
    problem, *_ = all_problems(loads(">a\nMKV\n>b\nMkKV\n>c\nMK\n", "x.a3m"))
    assert (problem.line, problem.severity) == (5, "error")


def test_selex_blanks_markup_and_shorthand_names():
    text = (
        "# remark\n#=ID toy\n#=SQ first 2.5 - P1 3..8::90 The first\n#=SQ second 1.0 - - 0..0::0 -\n"
        "#=CS     <..>\nfirst  ACGUAC\n#=SS     <..>\nsecond   G AC\n\nf GG\ns  G\n"
    )
    file = loads(text)
    (alignment,) = file.alignments
    assert rows(alignment) == ["ACGUACGG", "..G.AC.G"]
    assert alignment.column_tracks.text(0) == alignment.residue_tracks.text(0) == b"..<..>.."
    assert content(alignment)[1][1] == [("WT", "2.5"), ("AC", "P1"), ("CO", "3..8::90"), ("DE", "The first")]
    assert [(problem.line, problem.severity) for problem in all_problems(file)] == [(10, "warning"), (11, "warning")]
    assert content(loads(exported(text, "selex", block_width=5)).alignments[0]) == content(alignment)


@pytest.mark.parametrize("format", ["selex", "phylip", "afa", "mul"])
def test_changing_a_cell_changes_one_line(format):
    file = loads(TRIO[format])
    SetCells(LineKind.SEQUENCES, np.array([2]), 0, codes("V--")[np.newaxis]).apply(file.alignments[0])
    assert len(diff(TRIO[format], dumps(file))) == 2


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("2 8\nSalmo gairACGT\nH. sapiensACGA\n\nACGT\nACGT\n", ["Salmo gair", "H. sapiens"]),
        ("2 8\nSalmo gairACGT\nACGT\nH. sapiensACGA\nACGT\n", ["Salmo gair", "H. sapiens"]),
        ("2 8\na_very_long_name ACGT\nACGT\nb ACGA ACGT\n", ["a_very_long_name", "b"]),
        ("2 8 I\na ACGT\nb ACGA\n\na ACGT\nb ACGT\n", ["a", "b"]),
    ],
)
def test_the_kinds_of_phylip(text, names):
    file = loads(text + text)
    assert [(alignment.names, rows(alignment)) for alignment in file.alignments] == [
        (names, ["ACGTACGT", "ACGAACGT"])
    ] * 2
    assert all_problems(file) == []


def test_one_short_row_among_bare_rows_is_reported_and_not_padded():
    file = loads("a/1-4  MKVL\nb/1-4  MRVL\nc/1-3  MKV\n")
    assert (file.format.name, [problem.line for problem in all_problems(file)]) == ("mul", [3])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("HMMER3/f [3.3]\nNAME x\n", "a profile HMM"),
        ("#NEXUS\nbegin data;\n", "NEXUS"),
        ("Some notes\non this family\nand its history\n", "no alignment format"),
        ("2 x\nalpha     ACGTACGTACGT\nbeta      ACGTACGTACGT\n", "PHYLIP"),
        (" x MSF: 4 ..\n Name: a Len: 4\na MKVL\n", "does not end with '//'"),
    ],
)
def test_other_files_are_refused_for_what_they_are(text, words):
    with pytest.raises(FormatError, match=words):
        loads(text)


def test_export_choices_keep_the_layout_of_the_same_format():
    assert exported(FAMILY, "stockholm", gap="-", case="upper").decode() == FAMILY.replace("G..", "G--").replace(
        "sd", "SD"
    )
    bare = loads(exported(FAMILY, "afa", ranges=False, rows=np.array([0, 2]), columns=range(2, 10))).alignments[0]
    assert (bare.names, rows(bare)) == (["alpha", "gamma"], ["VLAG..WD", "-LSG..WE"])
    assert loads(exported(TRIO["mul"], "mul", ranges=True, columns=range(4))).alignments[0].names[2] == "gamma/1-2"
    assert b"\n# remark\n" in exported(stockholm("# remark", "a MKVL"), "stockholm", block_width=2)
