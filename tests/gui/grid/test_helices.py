"""Partner bases in the status line, broken pairs and reverse complements."""

import pytest

from driving import press, type_text
from support import stockholm

KNOTTED = stockholm(
    "a/11-22 GGUACAAACCGA",
    "b GA-ACAAACCAA",
    "c GGUACAAACCGA",
    "d --NACAAACCGA",
    "e C-UAC-A--AGA",
    "#=GC SS_cons <<<....>>>..",
    "#=GC SS_cons_1 ....<.....>.",
    "#=GC SS_cons_nc_1 ...<.......>",
)


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("a/11-22", 1, "G 11   ·   partner C 20 (G–C pair)   ·   pairs with 10: "),
        ("a/11-22", 11, "partner C 15 (G–C pair)   ·   pairs with 5 in SS_cons_1"),
        ("a/11-22", 4, "partner A 22 (A–A contact)   ·   pairs with 12 in SS_cons_nc_1"),
        ("b", 2, "partner C 8 (A–C cannot pair)"),
        ("b", 8, "partner gap after 2 (broken pair)"),
        ("d", 3, "partner A 6 (N–A may pair)"),
        ("d", 10, "partner gap   ·   "),
    ],
)
def test_the_status_line_gives_the_rows_partner(user, row, column, words):
    user.open(KNOTTED)
    user.click(row, column)
    assert words in user.readout


def test_a_rows_own_structure_gives_the_partner_on_its_track(user):
    user.open(stockholm("a gAAAtC", "#=GR a SS <...>.", "#=GC SS_cons <....>"))
    user.click("SS of a", 1)
    assert user.readout.endswith("with column 5   ·   partner t 5 (G–T wobble)")


def steps(user, key, count):
    places = []
    for _ in range(count):
        press(key)
        places.append(f"{user.alignment.names[user.navigator.row]}{user.navigator.cell.column + 1}")
    return places


def test_broken_pairs_are_visited_in_turn_and_named(user):
    user.open(KNOTTED)
    press("F4")
    assert user.status == "Broken pair 1 of 3 in this row: A cannot pair with C"
    press("Ctrl+J", "F4")
    assert user.status == "Broken pair 2 of 3 in this row: a gap faces A"
    assert steps(user, "F4", 4) == ["b5", "e1", "e3", "b2"]
    assert user.status.startswith("From the top again. ")
    assert steps(user, "Shift+F4", 3) == ["e3", "e1", "b5"]


def test_broken_pairs_go_by_what_is_shown(user):
    user.open(KNOTTED)
    user.click("c", 1)
    user.document.view.sort(user.navigator.grid.table.lines.rows[::-1])
    assert steps(user, "F4", 1) == ["b2"]
    press("Ctrl+H")
    user.click("e", 1)
    press("Ctrl+Alt+H")
    assert steps(user, "F4", 3) == ["e3", "e10", "e3"]
    press("Ctrl+H", "F4")
    assert user.status == "No pair is broken in what is shown."


HAIRPINS = stockholm("a GG-AUCCCCGU-UCCAAAT-CC", "b GGAAUCCCCCCCCCCCAAU-CC", "AUCC CCCCCCCCCCCCCCCCCCCCCC")


def test_the_reverse_complement_is_found_across_gaps_and_stepped_through(user):
    user.open(HAIRPINS)
    user.drag(("a", 1), ("a", 5))
    press("Ctrl+Shift+R")
    assert (user.window.finder.field.text(), user.navigator.selection.columns) == ("AUCC", range(17, 22))
    assert user.status.startswith("1 match elsewhere in this row")
    assert user.document.scene.marks.pattern.matches_in_row(user.alignment, 1) == [range(3, 7), range(17, 22)]
    assert steps(user, "F3", 3) == ["b4", "b18", "a4"]
    press("Ctrl+F")
    type_text("b")
    assert user.window.finder.kind.currentText() == "Names or residues"


def test_the_reverse_complement_may_have_gu_pairs(user):
    user.open(HAIRPINS.replace("GU-UCC", "GU-UUA"))
    user.drag(("a", 1), ("a", 5))
    user.menu("Select", "Find Reverse Complement with GU")
    assert (user.window.finder.field.text(), user.navigator.selection.columns) == ("RUYY", range(9, 14))


def test_every_register_of_a_reverse_complement_is_a_match(user):
    user.open(stockholm("a GGGAAACCCCC"))
    user.drag(("a", 1), ("a", 3))
    press("Ctrl+Shift+R")
    assert user.status.startswith("3 matches")
    assert steps(user, "F3", 3) == ["a8", "a9", "a7"]


def test_a_reverse_complement_needs_residues(user):
    user.open(HAIRPINS)
    user.drag(("a", 2), ("a", 3))
    press("Ctrl+Shift+R")
    assert user.status == "Select two or more residues of a sequence first."
