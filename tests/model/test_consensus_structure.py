from alnwright.model.consensus_structure import helical_pairs, structure_pairs

from support import loads, stockholm


def test_the_tracks_named_after_ss_cons_are_one_structure():
    tracks = {"SS_cons_1": "<.<.>..>", "SS_cons": "<......>", "SS_cons_nc_1": ".<...>..", "other_SS": "<>......"}
    (alignment,) = loads(stockholm("a GGGAUCCC", *(f"#=GC {tag} {text}" for tag, text in tracks.items()))).alignments
    assert structure_pairs(alignment) == [(0, 7, 1), (1, 5, 2), (2, 4, 0)]
    assert helical_pairs(alignment).tolist() == [[0, 7], [2, 4]]
