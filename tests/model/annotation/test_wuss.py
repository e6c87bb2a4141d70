from alnwright.model.annotation.wuss import parse_wuss


def pairs(text):
    return [(left, right) for left, right in enumerate(parse_wuss(text).partners.tolist()) if left < right]


def helices(text):
    return "".join("." if helix < 0 else str(helix) for helix in parse_wuss(text).helices)


def test_brackets_and_letters_may_cross():
    assert pairs(b"<<AA>>[aa]") == [(0, 5), (1, 4), (2, 8), (3, 7), (6, 9)]
    assert pairs(b"(<)>") == [(0, 2), (1, 3)]


def test_the_old_direction_is_recognised():
    assert pairs(b">>..<<.>.<") == [(0, 5), (1, 4), (7, 9)]


def test_one_stray_bracket_does_not_turn_a_structure_round():
    assert pairs(b"><<..>>") == [(1, 6), (2, 5)]
    assert parse_wuss(b"><<..>>").unmatched.nonzero()[0].tolist() == [0]


def test_a_helix_runs_over_bulges_and_ends_at_a_branch():
    assert helices(b"((<<-<_>>>,<A>))a") == "0011.1.111.232003"
