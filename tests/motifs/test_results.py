import csv

import numpy as np
import pytest

import alnwright
from alnwright.files.reading import load
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.residues import overtype
from alnwright.motifs.hits import CLIPPED, DIFFERS, WEAK, Hit
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.readers.results import read_result

from support import FAMILY, loads, shared, shared_names, stockholm, written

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
    found = hits(tmp_path, "# remark\ns -2 4 9 12.5 1e-5\nt 1 ID alt 1 3 -2.0 0.01\n")
    assert [hit[:7] for hit in found] == [("s", 2, "-", 4, 9, 12.5, 1e-5), ("t", 1, "+", 1, 3, -2.0, 0.01)]


def test_both_xml_schemas_and_translated_searches(tmp_path):
    assert hits(tmp_path, NEW_XML.format(extra="", idx=1))[0][:5] == ("s", 2, "-", 4, 5)
    assert hits(tmp_path, NEW_XML.format(extra="<translate/>", idx=1))[0].end == 9
    assert hits(tmp_path, OLD_XML)[0][:5] == ("s", 7, "+", 2, 4)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("# c\ns 1 4 nine 1.0 0.1\n", 2, "must be numbers"),
        ("s 1 9 4 1.0 0.1\n", 1, "impossible"),
        ("s 1 1 4 1.0 nan\n", 1, "between 0 and 1"),
        (FAMILY, 9, "not a MAST hit"),
        (NEW_XML.format(extra="", idx=5), 5, "does not list"),
        (NEW_XML.format(extra="", idx=1)[:-20], 5, "cut short"),
        ("<other/>", 1, "no hits of MAST"),
        ('<!DOCTYPE mast [\n<!ENTITY a "b">]><mast>&a;</mast>', 2, "entity"),
    ],
)
def test_a_bad_result_gets_line_and_cause(tmp_path, text, line, words):
    with pytest.raises(alnwright.FormatError, match=words) as caught:
        hits(tmp_path, text)
    assert caught.value.line == line


REPORT = """MAST - Motif Alignment and Search Tool
\tMOTIF WIDTH BEST POSSIBLE MATCH
\t----- ----- -------------------
\t  2     8   ACGTACGT

SECTION III
s
  a description
  LENGTH = 20  COMBINED P-VALUE = 1.00e-03  E-VALUE =  0.5
  DIAGRAM: 1-[-2]-2-
           <+2>-1

      [-2]
      2.5e-07
      ACGTACGT
      ++++++++
1    GACGTACGTCCACGAACGTA
"""


def test_a_text_report_with_a_weak_hit(tmp_path):
    strong, weak = hits(tmp_path, REPORT)
    assert (strong[:5], strong.pvalue, strong.residues) == (("s", 2, "-", 2, 9), 2.5e-7, b"ACGTACGT")
    assert (weak[:5], weak.is_weak) == (("s", 2, "+", 12, 19), True)
    without_diagram = REPORT.replace("  DIAGRAM: 1-[-2]-2-\n           <+2>-1\n", "")
    assert [hit[:5] for hit in hits(tmp_path, without_diagram)] == [strong[:5]]
    with pytest.raises(alnwright.FormatError, match=r":10: error: the diagram of s covers 21"):
        hits(tmp_path, REPORT.replace(">-1", ">-2"))


def placed(folder, alignment, text):
    overlay = Overlay.of(read_result(str(written(folder, "hits", text))), alignment)
    return overlay, [Hit._make(hit) for hit in overlay.hits.tolist()]


def test_hits_are_placed_through_gaps_and_the_rest_are_counted(tmp_path):
    text = "gamma/1-11 1 2 6 1 1e-5\nnobody 1 1 5 1 1e-5\ngamma/1-11 1 9 13 1 1e-5\n"
    overlay, (hit,) = placed(tmp_path, loads(FAMILY).alignments[0], text)
    assert (hit.first_column, hit.last_column) == (1, 8)
    assert (
        overlay.doubts()
        == "Left out: 1 on sequences that are not in the alignment, 1 outside the stretch that their row covers."
    )


def test_hits_on_whole_sequences_reach_each_domain_on_either_strand(tmp_path):
    (alignment,) = loads(stockholm("s/4-13 GUACGUCCAC", "s/20-11 UACGUUCGUG", "s/1-10 GAAAAACGUC")).alignments
    _, found = placed(tmp_path, alignment, REPORT)
    assert [(hit.item, hit.strand, hit.start, hit.end, hit.flags & ~WEAK) for hit in found] == [
        (0, "-", 1, 6, CLIPPED),
        (0, "+", 9, 10, CLIPPED),
        (1, "-", 2, 9, 0),
        (2, "-", 2, 9, DIFFERS),
    ]


def test_imported_hits_follow_a_trim_and_are_flagged_when_their_residues_change(tmp_path):
    (alignment,) = loads(FAMILY).alignments
    overlay, _ = placed(tmp_path, alignment, "alpha/11-22 1 2 5 1 1e-5\nalpha/11-22 2 8 11 1 1e-5\n")

    def after(operation):
        perform(alignment, operation)
        return overlay.find(alignment, None).hits[["start", "end", "flags"]].tolist()

    assert after(keep_columns(alignment, range(2, 15))) == [(1, 3, CLIPPED), (6, 9, 0)]
    assert after(overtype(alignment, np.array([0]), 4, "a")) == [(1, 3, CLIPPED), (7, 10, 0)]
    assert after(overtype(alignment, np.array([0]), 8, "W"))[1][2] == DIFFERS


@pytest.mark.parametrize("name", shared_names("mast/results/*"))
def test_every_real_result_loads(name):
    result = read_result(str(shared(name)))
    assert result.hits
    for hit in result.hits:
        assert hit.end - hit.start + 1 in (result.motifs[hit.motif].width, 3 * result.motifs[hit.motif].width)
        assert hit.residues or "hit_list" in name
    assert np.mean([0 <= hit.pvalue <= 1 for hit in result.hits]) > 0.95


@pytest.mark.parametrize("stem", ["mast4.11_protein", "mast5.0_dna", "mast5.0_protein", "mast5.4_dna_sep"])
def test_text_and_xml_of_one_run_agree(stem):
    text, xml = (read_result(str(shared(f"mast/results/{stem}.{ending}"))) for ending in ("txt", "xml"))
    assert {(*hit[:5], hit.pvalue, hit.residues) for hit in text.hits} == {
        (*hit[:5], hit.pvalue, hit.residues) for hit in xml.hits
    }


@pytest.mark.parametrize("case", shared_names("mast/cases/*"))
def test_real_results_equal_the_expected_table(case):
    with (shared(case) / "expected.tsv").open() as table:
        expected = [
            (row["sequence"], int(row["motif"]), row["strand"], int(row["start"]), int(row["end"]))
            for row in csv.DictReader(table, delimiter="\t")
        ]
    listed, *reports = (read_result(str(shared(case) / name)) for name in ("hit_list.txt", "mast.xml", "mast.txt"))
    assert [hit[:5] for hit in listed.hits] == expected
    for result in (listed, *reports):
        assert {hit[:5] for hit in result.hits} <= set(expected)
        assert Overlay.of(result, load(shared(case) / "alignment.sto").alignments[0]).doubts() == ""
