from dataclasses import asdict, replace

import numpy as np
import pytest

from alnwright import FormatError
from alnwright.drawing.colours.shading import shade
from alnwright.viewing.scheme_files import colour_codes_text, read_scheme, scheme_text, shipped_schemes
from alnwright.viewing.theme import ink_of

from support import numbered, scene_of, stockholm, written

HIGH, MIDDLE, LOW = 0x00FFFF, 0x56B2DE, 0xC8C8C8


def grounds(text, scheme):
    """The background of each cell, a list for each column."""
    scene = scene_of(text)
    scene = replace(scene, style=replace(scene.style, scheme=shipped_schemes()[scheme]))
    _, inks = shade(scene, scene.arrangement.grid(scene.alignment), np.arange(scene.alignment.n_columns))
    return [[ink_of(ink).background for ink in column] for column in inks.T]


def test_belvus_similarity_levels_pass_to_like_residues():
    found = grounds(numbered("WAIA", "WAVC", "WALD", "WSIE"), "belvu-blosum")
    assert found == [[HIGH] * 4, [MIDDLE] * 4, [LOW] * 4, [None] * 4]


def test_belvus_identity_levels_are_strictly_above_their_thresholds():
    text = numbered("LLL", "LLL", "LLK", "LLD", "LIE")
    assert grounds(text, "belvu-identity") == [[HIGH] * 5, [MIDDLE] * 4 + [None], [None] * 5]
    assert grounds(text, "belvu-identity-blosum")[1] == [MIDDLE] * 5


def test_conserved_u_is_coloured():
    assert grounds(numbered("ACGU", "ACGU"), "belvu-identity")[3] == [HIGH, HIGH]


def test_clustal_colours_lysine_only_where_it_is_common_but_glycine_always():
    common, rare = grounds(numbered("KK", "KG", "RD", "KS"), "clustal")
    assert len(set(common)) == 1
    assert (bool(common[0]), bool(rare[0]), bool(rare[1])) == (True, False, True)


def test_residues_take_the_shade_of_their_own_pp():
    found = grounds(stockholm("a KLM", "#=GR a PP 119"), "by-pp")
    assert found[0][0] == found[1][0] != found[2][0]


@pytest.mark.parametrize("name", shipped_schemes())
def test_a_scheme_reads_back_as_it_was_written(tmp_path, name):
    scheme = shipped_schemes()[name]
    assert asdict(read_scheme(str(written(tmp_path, f"{name}.toml", scheme_text(scheme))))) == asdict(scheme) | {
        "order": 0,
        "family": "",
    }


def test_belvus_colour_codes_read_back(tmp_path):
    scheme = read_scheme(str(written(tmp_path, "codes", "# mine\na RED\nC RED\nW YELLOW\n")))
    assert colour_codes_text(scheme) == "A RED\nC RED\nW YELLOW\n"


@pytest.mark.parametrize(("text", "cause"), [("A RED\nC MAUVISH\n", "bad:2"), ("version = 99\n", "later Alnwright")])
def test_a_bad_scheme_says_why(tmp_path, text, cause):
    with pytest.raises(FormatError, match=cause):
        read_scheme(str(written(tmp_path, "bad", text)))
