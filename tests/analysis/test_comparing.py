"""Two versions of an alignment: the story that is told of an edit, and taking it back piece by piece."""

import random
from itertools import combinations

import numpy as np
import pytest

from alnwright.analysis.comparing.comparison import compare
from alnwright.base.errors import EditError
from alnwright.files.reading import load
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit import columns, gaps, notes, pairing, residues, tracks
from alnwright.model.edit import rows as row_edits
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import WHOLE, LineKind

from support import dumps, loads, shared, stockholm

OLD = stockholm(
    "#=GF DE A family",
    "#=GF SQ 4",
    "#=GS b/11-22 DE second",
    "a/1-13   GGCAUc.GAUGCCA",
    "b/11-22  GGCAA..GUUGCCA",
    "#=GR b/11-22 PP 98765..43210**",
    "c/40-30  GACAU..G-UGUCA",
    "d/5-15   -GCUU..CAAGCUU",
    "#=GC SS_cons <<<.......>>>.",
)


def alignment_of(text):
    return loads(text).alignments[0]


def story(*replacements, old=OLD):
    new = old
    for before, after in zip(replacements[::2], replacements[1::2], strict=True):
        assert before in new
        new = new.replace(before, after)
    return [f"{each.kind}|{each}" for each in compare(alignment_of(old), alignment_of(new)).differences]


@pytest.mark.parametrize(
    ("replacements", "expected"),
    [
        (("G-UGUCA", "GU-GUCA"), ["moved|c/40-30: U moved 1 left, to column 9"]),
        (("Uc.G", "U.cG"), ["moved|a/1-13: c moved 1 right, to column 7"]),
        (("CAAGCUU", "CAUGCUU"), ["residues|d/5-15: A to U in column 10"]),
        (("d/5-15", "other"), ["renamed|d/5-15: renamed other"]),
        (("c/40-30  GA", "c/38-30  --"), ["trimmed|c/40-30: trimmed to 38-30 by 2 residues at the start"]),
        (("d/5-15   -", "d/4-15   A"), ["extended|d/5-15: extended to 4-15 by 1 residue at the start"]),
        (("d/5-15   -GCUU..CAAGCUU\n", "", "SQ 4", "SQ 3"), ["removed|d/5-15: removed"]),
        (("<<<.......>>>", "<<.........>>"), ["pairs|SS_cons lost 1 base pair: column 3 paired with 11"]),
        (("<<<.......>>>.", "<<<.......>>>:"), ["track|SS_cons . to : in column 14"]),
        (("98765", "98165"), ["track|b/11-22: PP 7 to 1 in column 3"]),
        (("A family", "A clan"), ["note|DE “A family” to “A clan”"]),
        (("#=GS b/11-22 DE second\n", ""), ["note|b/11-22: DE removed: “second”"]),
        (("Uc.G", "UC-G", "A family", "A   family"), []),
        (("#=GF DE A family\n#=GF SQ 4", "#=GF SQ 4\n#=GF DE A family"), []),
    ],
)
def test_each_kind_of_change_is_told_as_such(replacements, expected):
    assert story(*replacements) == expected


def test_a_row_that_is_renamed_and_trimmed_is_known_by_its_residues():
    old = stockholm("a MKVLAGWDEKRYHHP", "b MRVLSGWEEKKYQQP")
    kinds = [each.split("|")[0] for each in story("b MRV", "z --V", old=old)]
    assert kinds == ["renamed", "trimmed"]


def test_of_two_rows_the_one_that_has_shifted_is_named():
    old = stockholm("a MKVLAGWDEKRY", "b MRVL-SGWEEKY")
    assert story("L-SGWE", "LSGWE-", old=old) == ["moved|b: SGWE moved 1 left, to columns 5-8"]


def family(generator, n_rows=9, n_columns=44):
    ancestor = generator.choices("ACGU", k=n_columns)
    lines = ["#=GF ID x", "#=GF CC one", "#=GF CC two", f"#=GF SQ {n_rows}"]
    inserts = {12, 13, 14, 30, 31}
    for row in range(n_rows):
        cells = [generator.choice("ACGU") if generator.random() < 0.4 else base for base in ancestor]
        cells = ["-" if generator.random() < (0.8 if at in inserts else 0.1) else each for at, each in enumerate(cells)]
        count = n_columns - cells.count("-")
        name = [f"s{row}/{row + 3}-{row + 2 + count}", f"s{row}/{count + 90}-91", f"s{row}"][row % 3]
        lines += [f"#=GS {name} DE row {row}", f"{name} {''.join(cells)}"]
        if row % 2:
            lines.append(
                f"#=GR {name} PP {''.join('.' if each == '-' else generator.choice('5789*') for each in cells)}"
            )
    lines.append(f"#=GC SS_cons {'.<<<<....>>>......<<<<...>>>>....>':.<{n_columns}}")
    lines.append(f"#=GC note {''.join(generator.choices('xyz', k=n_columns))}")
    return stockholm(*lines)


def random_edit(generator, alignment):
    """The operation, the kinds that may tell of it, and whether it is about just its row."""
    row, column = generator.randrange(alignment.n_rows), generator.randrange(1, alignment.n_columns - 2)
    one, width = np.array([row]), alignment.n_columns
    cut = {"columns", "trimmed", "residues", "pairs"}
    newcomer = alignment_of(stockholm(f"n{generator.random()} {''.join(generator.choices('ACGU', k=width))}"))
    choices = [
        (lambda: gaps.insert_gaps(alignment, one, range(column, column + 1)), {"moved", "columns"}, True),
        (lambda: gaps.delete_gaps(alignment, one, range(column, column + 1)), {"moved", "columns"}, True),
        (lambda: residues.overtype(alignment, one, column, "N"), {"residues", "extended"}, True),
        (lambda: row_edits.delete_rows(alignment, one), {"removed"}, True),
        (lambda: row_edits.rename_row(alignment, row, f"r{generator.randrange(10**6)}"), {"renamed"}, True),
        (lambda: row_edits.move_rows(alignment, one, 0), {"order"}, False),
        (lambda: add_sequences(alignment, newcomer, row), {"added"}, False),
        (lambda: columns.insert_columns(alignment, column, 2), {"columns"}, False),
        (lambda: columns.delete_columns(alignment, np.array([column, generator.randrange(width)])), cut, False),
        (lambda: columns.keep_columns(alignment, range(generator.randrange(4), width - 3)), cut, False),
        (lambda: tracks.write_tracks(alignment, LineKind.COLUMN_TRACKS, np.array([1]), column, "qq"), {"track"}, False),
        (lambda: tracks.set_track(alignment, "PP", None, row), {"track"}, True),
        (lambda: pairing.pair_columns(alignment, LineKind.COLUMN_TRACKS, 0, [(0, column)]), {"pairs"}, False),
        (lambda: notes.add_note(alignment, WHOLE, 2, "CC", f"note {generator.random()}"), {"note"}, False),
    ]
    make, kinds, is_of_row = generator.choice(choices)
    name = alignment.names[row]
    try:
        has_changed = perform(alignment, make()).inverse is not None
    except EditError:
        has_changed = False
    return (kinds if has_changed else set()), (name if is_of_row else None)


def meaning(alignment):
    lines = {alignment.describe(*line): alignment.matrices[line[0]].text(line[1]) for line in alignment.lines()}
    owners = [WHOLE, *alignment.sequences.ids.tolist()]
    return alignment.names, lines, [[note[1:] for note in alignment.notes_of(owner)] for owner in owners]


@pytest.mark.parametrize("seed", [*range(150), 373, 547, 549, 719])
def test_the_report_names_only_what_was_touched(seed):
    generator = random.Random(seed)
    old = alignment_of(family(generator))
    new = old.copy()
    kinds, name = random_edit(generator, new)
    differences = compare(old, new).differences
    assert {each.kind for each in differences} <= kinds
    assert bool(differences) == (meaning(old) != meaning(new))
    assert name is None or {each.sequence for each in differences} <= {name, None}


@pytest.mark.parametrize("seed", range(60))
def test_reverting_every_change_in_any_order_gives_the_old_content(seed):
    generator = random.Random(seed)
    old = alignment_of(family(generator))
    new = old.copy()
    for _ in range(generator.randint(1, 7)):
        random_edit(generator, new)
    for _ in range(200):
        if not (differences := compare(old, new).differences):
            break
        try:
            perform(new, generator.choice(differences).revert())
        except EditError as error:
            assert "first" in str(error)
        assert not parse_wuss(new.column_tracks.cells[0].tobytes()).unmatched.any()
    assert meaning(new) == meaning(old)


def test_reverting_a_trim_of_columns_brings_back_residues_ranges_and_pairs():
    old = alignment_of(OLD)
    new = old.copy()
    perform(new, columns.keep_columns(new, range(2, 14)))
    (removal,) = [each for each in compare(old, new).differences if each.kind == "columns"]
    perform(new, removal.revert())
    assert meaning(new) == meaning(old)


def test_a_removed_row_comes_back_cut_to_the_present_ends():
    old = alignment_of(OLD)
    new = old.copy()
    perform(new, row_edits.delete_rows(new, np.array([2])))
    perform(new, columns.keep_columns(new, range(2, 14)))
    perform(new, compare(old, new).differences[0].revert())
    assert (new.names[2], new.row(2)) == ("c/38-30", "CAU..G-UGUCA")


@pytest.mark.parametrize("seed", range(5))
def test_the_share_of_pairs_kept_is_that_of_a_plain_loop(seed):
    generator = random.Random(seed)
    old = alignment_of(family(generator))
    new = old.copy()
    for row in generator.sample(range(old.n_rows), 4):
        column = generator.randrange(30)
        perform(new, gaps.insert_gaps(new, np.array([row]), range(column, column + 2)))

    def pairs(alignment):
        places = [(row, *each) for row in range(old.n_rows) for each in enumerate(alignment.residue_columns(row))]
        return {(one[:2], other[:2]) for one, other in combinations(places, 2) if one[2] == other[2]}

    assert compare(old, new).pairs_kept == pytest.approx(len(pairs(old) & pairs(new)) / len(pairs(old)))


@pytest.mark.parametrize("name", ["afa", "a2m", "clustal", "msf", "selex", "nexus", "pir"])
def test_another_format_or_width_is_the_same_alignment(name):
    file = loads(stockholm("one MKvl.AGWDEKRY", "two MR..sSGWE-KKY", "three -KvlsAG--EKRY"))
    assert compare(file.alignments[0], alignment_of(dumps(file, name))).differences == []


@pytest.mark.parametrize("name", ["stockholm/hmmer_fn3.sto", "stockholm/infernal_PK-HAV.sto"])
def test_gappy_columns_taken_from_a_real_family_move_nothing(name):
    (old,) = load(shared(f"corpus/{name}")).alignments
    new = old.copy()
    gappy = np.flatnonzero(old.is_gap[old.sequences.cells].mean(axis=0) > 0.4)
    perform(new, columns.delete_columns(new, np.union1d(gappy, [5, 9, 10])))
    comparison = compare(old, new)
    assert (comparison.pairs_kept, "moved" in {each.kind for each in comparison.differences}) == (1, False)


def test_one_lost_base_and_a_shift_are_not_told_as_substitutions():
    old = stockholm("a AACGCAUCGGAUUUCCUGGUGUAA", "b AACGCAUCGGAUUUCCUGGUGUAA", "c AACGCAUCGGAUUUCCUGGUGUAA")
    told = story("a AACGCAUCGGAUUUCCUGGUGUAA", "a AACGCAUGGAUUUCCUGGUGUAA-", old=old)
    assert [each.partition("|")[0] for each in told] == ["residues", "moved"]
    assert "lost C from old column 8" in told[0]


def test_pairs_that_went_with_their_columns_come_back_only_with_them():
    old = alignment_of(OLD)
    new = old.copy()
    perform(new, columns.keep_columns(new, range(2, 14)))
    (pairs,) = [each for each in compare(old, new).differences if each.kind == "pairs"]
    with pytest.raises(EditError, match="columns first"):
        perform(new, pairs.revert())


def test_all_changes_of_a_kind_are_reverted_at_once():
    old = alignment_of(family(random.Random(1)))
    new = old.copy()
    perform(new, columns.keep_columns(new, range(1, 40)))
    comparison = compare(old, new)
    perform(new, comparison.revert_together([each for each in comparison.differences if each.kind == "trimmed"]))
    assert meaning(new) == meaning(old)
