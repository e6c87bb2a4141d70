import pytest

from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation import track_kinds as markup
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.ranges import split_name

from support import loads, stockholm


@pytest.mark.parametrize("tag", ["SS", "SS_cons", "SS_cons_1", "SS_cons2", "SS_cons_pk", "2GIS_A_SS", "cWW"])
def test_structure_tags(tag):
    assert track_kind_for(tag, Alphabet.RNA) is markup.RNA_SS


def test_a_consensus_tag_shares_the_letters_of_its_track():
    assert track_kind_for("SS_cons", Alphabet.PROTEIN).meaning("E") == "strand"
    assert [track_kind_for("PP_cons", Alphabet.RNA).meaning(symbol) for symbol in "01*"] == [
        "0.00-0.05",
        "0.05-0.15",
        "0.95-1.00",
    ]
    assert track_kind_for("tWH", Alphabet.RNA) is markup.TERTIARY
    assert track_kind_for("mine", Alphabet.RNA) is markup.OTHER


def test_ranges_on_either_strand():
    name, span = split_name("a/b/30-16")
    assert (name, span.length, span.number(2)) == ("a/b", 15, 28)
    assert split_name("chr1:10-17") == ("chr1:10-17", None)


@pytest.mark.parametrize(
    ("row", "alphabet"),
    [
        ("ACGUACGUACGUACGTEACGU", "RNA"),
        ("acgtNNNNNNNNNNacgt", "DNA"),
        ("MKVLAGIW", "protein"),
        ("ACGTRYKMACGTACGTSWRYACGT", "DNA"),
    ],
)
def test_the_alphabet_is_that_of_the_majority(row, alphabet):
    assert loads(stockholm(f"a {row}")).alignments[0].alphabet == alphabet
