import csv

import pytest

import alnwright
from alnwright.motifs.hits import Hit
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.results import read_result

from support import FAMILY, loads, shared, shared_names, written

NEW_XML = """<?xml version='1.0'?>
<mast><settings/>{extra}
<motifs><motif id="AAA" length="3"/><motif id="CC" length="2"/></motifs>
<sequences><sequence name="s" length="40"><seg start="1">
<hit pos="4" idx="{idx}" rc="y" pvalue="1e-5"/></seg></sequence></sequences></mast>"""
OLD_XML = """<?xml version='1.0'?>
<!DOCTYPE mast[<!ELEMENT mast ANY>]>
<mast><model/><motifs><motif id="motif_7" num="7" name="7" width="3"/></motifs>
<sequences><sequence name="s"><seg><hit pos="2" motif="motif_7" pvalue="0.01"/></seg></sequence></sequences></mast>"""


def hits(folder, text):
    return read_result(str(written(folder, "result", text))).hits


def test_hit_lists_of_six_and_eight_fields(tmp_path):
    assert hits(tmp_path, "# remark\ns -2 4 9 12.5 1e-5\nt 1 ID alt 1 3 -2.0 0.01\n") == [
        Hit("s", 2, "-", 4, 9, 12.5, 1e-5),
        Hit("t", 1, "+", 1, 3, -2.0, 0.01),
    ]


def test_both_xml_schemas_and_translated_searches(tmp_path):
    assert hits(tmp_path, NEW_XML.format(extra="", idx=1)) == [Hit("s", 2, "-", 4, 5, None, 1e-5)]
    assert hits(tmp_path, NEW_XML.format(extra="<translate/>", idx=1))[0].end == 9
    assert hits(tmp_path, OLD_XML) == [Hit("s", 7, "+", 2, 4, None, 0.01)]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("# c\ns 1 4 nine 1.0 0.1\n", 2, "must be numbers"),
        ("s 1 9 4 1.0 0.1\n", 1, "impossible"),
        ("s 1 1 4 1.0 nan\n", 1, "between 0 and 1"),
        (FAMILY, 9, "not a MAST hit"),
        (NEW_XML.format(extra="", idx=5), 5, "does not list"),
        (NEW_XML.format(extra="", idx=1)[:-20], 5, "cut short"),
        ("<MEME/>", 1, "not <mast>"),
        ('<!DOCTYPE mast [\n<!ENTITY a "b">]><mast>&a;</mast>', 2, "entity"),
    ],
)
def test_a_bad_result_gets_line_and_cause(tmp_path, text, line, words):
    with pytest.raises(alnwright.FormatError, match=words) as caught:
        hits(tmp_path, text)
    assert caught.value.line == line


def test_hits_are_placed_through_gaps_and_the_rest_are_counted(tmp_path):
    text = "gamma/1-11 1 2 6 1 1e-5\nnobody 1 1 5 1 1e-5\ngamma/1-11 1 9 13 1 1e-5\n"
    (alignment,) = loads(FAMILY).alignments
    overlay = Overlay.place(read_result(str(written(tmp_path, "hits", text))), alignment)
    ((_, columns),) = overlay.on_row(alignment, 2)
    assert columns.tolist() == [1, 3, 4, 5, 8]
    assert overlay.summary().startswith("1 of 3 hits placed")


@pytest.mark.parametrize("case", shared_names("mast/cases/*"))
def test_real_results_equal_the_expected_table(case):
    with (shared(case) / "expected.tsv").open() as table:
        expected = [
            (row["sequence"], int(row["motif"]), row["strand"], int(row["start"]), int(row["end"]))
            for row in csv.DictReader(table, delimiter="\t")
        ]
    listed, from_xml = (read_result(str(shared(case) / name)) for name in ("hit_list.txt", "mast.xml"))
    assert [hit[:5] for hit in listed.hits] == expected
    assert {hit[:5] for hit in from_xml.hits} <= set(expected)
    assert Overlay.place(listed, alnwright.read(shared(case) / "alignment.sto").alignments[0]).n_unplaced == 0
