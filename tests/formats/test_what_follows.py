"""Headers, checksums and marks follow an edit, and the next tool takes a conversion or the losses say why not."""

import io
import re

import numpy as np
import pytest
from Bio import AlignIO

from alnwright.model.edit.columns import delete_columns, insert_columns
from alnwright.model.edit.gaps import insert_gaps
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.rows import delete_rows

from support import (
    TRIO,
    TRIO_NAMES,
    TRIO_ROWS,
    diff,
    dumps,
    loads,
    output_of,
    plain_rows,
    read_with_easel,
    rows,
    run,
    stockholm,
    written,
)

COMPLEX = "#8,6\t1,1\n>101\t102\nMKVLAGWDEKRYFH\n>hitA\thitB\nMRVLsdAGWDQSKYFH\n>hitC\t77\t0.5\nMKILSGWE------\n"
"""Its columns 4 and 5 are inserts, so the second chain begins at column 10."""


def opened(text, path="test"):
    file = loads(text, path)
    return file, file.alignments[0]


def n_matches(line):
    return sum(not symbol.islower() for symbol in line)


@pytest.mark.parametrize(
    ("columns", "lengths"), [([0], (7, 6)), ([15], (8, 5)), ([4, 5], (8, 6)), ([9, 10, 11], (7, 4)), ([3, 4], (7, 6))]
)
def test_the_colabfold_header_follows_deleted_columns(columns, lengths):
    file, alignment = opened(COMPLEX)
    perform(alignment, delete_columns(alignment, np.array(columns)))
    header, *lines = dumps(file).splitlines()
    assert header == "#{},{}\t1,1".format(*lengths)
    assert lines[::2] == COMPLEX.splitlines()[1::2]
    assert {n_matches(line) for line in lines[1::2]} == {sum(lengths)}


def test_the_colabfold_header_counts_the_match_columns_after_an_insertion():
    file, alignment = opened(COMPLEX)
    perform(alignment, insert_columns(alignment, 12, 2))
    header, *lines = dumps(file).splitlines()
    (total,) = {n_matches(line) for line in lines[1::2]}
    assert header == f"#8,{total - 8}\t1,1"


def test_the_loss_of_a_whole_chain_is_remarked_on():
    file, alignment = opened(COMPLEX)
    perform(alignment, delete_columns(alignment, np.arange(10, 16)))
    assert any("no columns left" in loss for loss in output_of(file).losses)


@pytest.mark.parametrize("row", [1, 2])
def test_one_gap_in_an_a3m_row_changes_no_other_line(row):
    old = COMPLEX.splitlines()[2 + 2 * row]
    for column in range(10):
        file, alignment = opened(COMPLEX)
        perform(alignment, insert_gaps(alignment, np.array([row]), range(column, column + 1)))
        removed, added = diff(COMPLEX, dumps(file))
        assert (removed[1:], n_matches(added[1:])) == (old, 14)
        assert added[1:].upper().replace("-", "") == old.upper().replace("-", "")


MARKED = stockholm("query   MK--LaW", "hit     MRSDL.W", "#=GC RF .xx.xxx")


@pytest.mark.parametrize(
    ("rule", "texts"), [("first", ["MKLAW", "MRsdL-W"]), ("rf", ["mK-LAW", "mRSdL-W"]), ("case", ["MK--LaW", "MRSDLW"])]
)
def test_match_columns_are_taken_as_asked(rule, texts):
    result = run("convert", "-", "-", "--to", "a3m", "--match-columns", rule, stdin=MARKED)
    assert result.stdout.splitlines()[1::2] == texts


def test_match_columns_by_rf_need_that_track(tmp_path):
    result = run("convert", written(tmp_path, "in.afa", TRIO["afa"]), tmp_path / "out.a3m", "--match-columns", "rf")
    assert (result.exit_code != 0, "no RF track" in result.stderr, (tmp_path / "out.a3m").exists()) == (
        True,
        True,
        False,
    )


LONG_ROWS = [row * 5 for row in ("MKVLAGSDWDEKRY", "MRVLAG--WDQSKY", "MKILSGTEWE-TKF")]
"""Longer than the period of GCG's checksum, which is 57."""
EDITS = {
    "type": lambda each: overtype(each, np.array([1]), 60, "W"),
    "gap": lambda each: insert_gaps(each, np.array([0]), range(3, 5)),
    "drop": lambda each: delete_rows(each, np.array([2])),
    "cut": lambda each: delete_columns(each, np.arange(5, 18)),
}
every_edit = pytest.mark.parametrize("edit", EDITS)


def gcg_checksum(text):
    total = 0
    for index, symbol in enumerate(text.upper()):
        total += (index % 57 + 1) * ord(symbol)
    return total % 10_000


def msf_numbers(text):
    """The length and checksum of the whole, and then of each row."""
    return [tuple(map(int, found)) for found in re.findall(r"(?:MSF|Len): *(\d+).*Check: *(\d+)", text)]


def right_msf_numbers(text):
    body = [line.split() for line in text.partition("//")[2].splitlines()]
    texts = ["".join("".join(words[1:]) for words in body if words[:1] == [name]) for name in TRIO_NAMES]
    numbers = [(len(each), gcg_checksum(each)) for each in texts if each]
    return [(numbers[0][0], sum(check for _, check in numbers) % 10_000), *numbers]


@every_edit
def test_msf_lengths_and_checksums_follow_an_edit(edit):
    text = dumps(loads("".join(map(">{}\n{}\n".format, TRIO_NAMES, LONG_ROWS))), "msf")
    assert msf_numbers(text) == right_msf_numbers(text)
    file, alignment = opened(text)
    perform(alignment, EDITS[edit](alignment))
    saved = dumps(file)
    assert msf_numbers(saved) == right_msf_numbers(saved) != msf_numbers(text)
    assert [str(record.seq) for record in AlignIO.read(io.StringIO(saved), "msf")] == plain_rows(alignment)


STRONG = ["STA", "NEQK", "NHQK", "NDEQ", "QHRK", "MILV", "MILF", "HY", "FYW"]
WEAK = ["CSA", "ATV", "SAG", "STNK", "STPA", "SGND", "SNDEQK", "NDEQHK", "NEQHRK", "FVLIM", "HFY"]


def clustal_mark(column):
    symbols = set(column)
    if len(symbols) == 1 and column[0].isalpha():
        return "*"
    if any(symbols <= set(group) for group in STRONG):
        return ":"
    return "." if any(symbols <= set(group) for group in WEAK) else " "


def clustal(texts, widths):
    """With running counts and marks."""
    lines = ["CLUSTAL W (1.83) multiple sequence alignment", ""]
    start = 0
    for width in widths:
        stop = start + width
        lines.append("")
        for name, text in zip(TRIO_NAMES, texts, strict=False):
            lines.append(f"{name:12}{text[start:stop]} {sum(map(str.isalpha, text[:stop]))}")
        lines.append(" " * 12 + "".join(map(clustal_mark, zip(*(text[start:stop] for text in texts), strict=True))))
        start = stop
    return "\n".join([*lines, ""])


@every_edit
def test_clustal_marks_and_counts_follow_an_edit(edit):
    file, alignment = opened(clustal(LONG_ROWS, [30, 30, 10]))
    perform(alignment, EDITS[edit](alignment))
    saved = dumps(file)
    widths = [len(line.split()[1]) for line in saved.splitlines() if line.startswith("alpha")]
    assert (sum(widths), saved) == (alignment.n_columns, clustal(rows(alignment), widths))


def converted(text, format):
    output = output_of(loads(text), format)
    return b"".join(output.chunks), " / ".join(output.losses)


def by_biopython(data, format):
    return [(record.id, str(record.seq)) for record in AlignIO.read(io.StringIO(data.decode()), format)]


@pytest.mark.parametrize("format", ["stockholm", "clustal", "selex", "phylip"])
def test_repeated_a3m_names_are_parted_and_listed(format):
    data, losses = converted(">q\nMKVLEF\n>hit one\nMRVsLEF\n>hit two\nMKILEF\n>hit_2\nMKVLDF\n", format)
    msa = read_with_easel(data, format)
    by_easel = {name: row.upper().replace(".", "-") for name, row in zip(msa.names, msa.alignment, strict=True)}
    assert by_easel == {"q": "MKV-LEF", "hit": "MRVSLEF", "hit_3": "MKI-LEF", "hit_2": "MKV-LDF"}
    assert "'hit' becomes hit_3" in losses


@pytest.mark.parametrize("note", ["Clustalw", "CLUSTAL by eye", "MAFFT multiple sequence alignment"])
def test_a_gf_line_that_readers_would_refuse_is_no_clustal_header(note):
    data, losses = converted(stockholm(f"#=GF AL {note}", "a MKVLEF", "b MR-LEF"), "clustal")
    assert list(read_with_easel(data, "clustal").alignment) == ["MKVLEF", "MR-LEF"]
    assert by_biopython(data, "clustal") == [("a", "MKVLEF"), ("b", "MR-LEF")]
    assert "AL" in losses


@pytest.mark.parametrize("format", ["phylip", "phylips"])
def test_phylip_names_of_ten_letters_suit_a_strict_reader(format):
    data, losses = converted(">exactly_10\nMKVLEF\n>b\nMR-LEF\n", format)
    assert (list(read_with_easel(data, format).names), losses) == (["exactly_10", "b"], "")
    assert by_biopython(data, "phylip") == [("exactly_10", "MKVLEF"), ("b", "MR-LEF")]


def test_longer_phylip_names_stay_whole_and_are_listed():
    data, losses = converted(">eleven_long\nMKVLEF\n>b\nMR-LEF\n", "phylip")
    assert by_biopython(data, "phylip-relaxed") == [("eleven_long", "MKVLEF"), ("b", "MR-LEF")]
    assert re.search("relaxed reader.*eleven_long", losses)


def test_phylip_names_lose_the_punctuation_of_trees_and_stay_distinct():
    data, losses = converted(">a(1)\nMKVLEF\n>b:2\nMR-LEF\n>b_2\nMRVLEF\n", "phylip")
    names = [name for name, _ in by_biopython(data, "phylip")]
    assert (names[:2], len(set(names))) == (["a_1_", "b_2"], 3)
    assert ("'a(1)' becomes a_1_" in losses, "'b:2' becomes b_2" in losses) == (True, True)


COMMENTED = {
    "stockholm": stockholm("# by eye", "a MKVLEF", "b MR-LEF"),
    "afa": ">a\nMKVLEF\n; by eye\n>b\nMR-LEF\n",
    "pir": "C; by eye\n>P1;a\nsequence\nMKVLEF*\n>P1;b\nsequence\nMR-LEF*\n",
}


@pytest.mark.parametrize("target", [*TRIO, "nexus"])
@pytest.mark.parametrize("origin", COMMENTED)
def test_a_comment_is_written_or_listed_as_lost(origin, target):
    data, losses = converted(COMMENTED[origin], target)
    assert (b"by eye" in data) != bool(re.search(r"cannot hold \d alignment notes? \((comments|CC)\)", losses))
    if target != origin and target not in ("mul", "pir", "msf", "nexus"):
        assert list(read_with_easel(data, "a2m" if target == "a3m" else target).names) == ["a", "b"]


@pytest.mark.parametrize("target", ["stockholm", "clustal", "msf", "phylip", "afa"])
@pytest.mark.parametrize("origin", TRIO)
def test_biopython_reads_every_conversion(origin, target):
    if origin != target:
        found = by_biopython(converted(TRIO[origin], target)[0], "fasta" if target == "afa" else target)
        assert [(name, re.sub("[.~]", "-", text.upper())) for name, text in found] == list(
            zip(TRIO_NAMES, TRIO_ROWS, strict=True)
        )
