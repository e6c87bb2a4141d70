"""Edits that must not leave half a pair, crossing brackets or a helix out of register."""

import random
from itertools import combinations

import numpy as np
import pytest

from alnwright.base.errors import EditError
from alnwright.model.annotation.full_wuss import strict_partners
from alnwright.model.annotation.lone_brackets import lone_brackets
from alnwright.model.annotation.nesting import knotted, pairs_in, spelled
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.consensus import derive
from alnwright.model.edit.marking import copy_track
from alnwright.model.edit.pairing import shift_brackets, unpair_lone_brackets
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.tracks import PairTyping, write_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import codes

from support import loads, shared, stockholm

GC, GR = LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS


def rna(structure, *lines, row=None):
    row = row or ("GGGAUACCCU" * 9)[: len(structure)]
    return loads(stockholm(f"a {row}", f"#=GC SS_cons {structure}", *lines)).alignments[0]


def text_of(alignment, line_kind=GC, position=0):
    return alignment.matrices[line_kind].text(position).decode()


def pairs_of(text):
    return pairs_in(parse_wuss(text.encode()).partners)


def random_pairs(generator, n_columns, n_pairs):
    columns = generator.sample(range(n_columns), 2 * n_pairs)
    return sorted(tuple(sorted(pair)) for pair in zip(columns[::2], columns[1::2], strict=True))


@pytest.mark.parametrize(
    ("before", "start", "text", "after"),
    [
        ("<<<...>>>.", 1, ".", "<.<...>.>."),
        ("<<<...>>>.", 6, "__", "<.....__>."),
        ("<A..>.a...", 6, ":", "<...>.:..."),
        (">>>...<<<.", 0, ".", ".>>...<<.."),
        ("<..><..>..", 3, "..", ".........."),
        ("<<<...>>>.", 0, ".<<<", ".<<<..>>>."),  # Moved.
        ("<<<...>>>.", 0, "<<.", "<<.....>>."),
        ("<<<...>>..", 2, ".", "<<....>>.."),  # One too many.
        ("<<<...>>>.", 0, "(", "(<<...>>>."),
    ],
)
def test_a_cleared_bracket_takes_its_partner_along(before, start, text, after):
    alignment = rna(before)
    outcome = perform(alignment, write_tracks(alignment, GC, np.array([0]), start, text))
    assert text_of(alignment) == after
    perform(alignment, outcome.inverse)
    assert text_of(alignment) == before


def test_only_tracks_of_pairs_have_partners():
    alignment = rna("..........", "#=GR a SS <<<...>>>.", "#=GR a R2R_LABEL <.......>.")
    perform(alignment, write_tracks(alignment, GR, np.array([0, 1]), 0, "."))
    assert [text_of(alignment, GR, position) for position in (0, 1)] == [".<<...>>..", "........>."]


def test_any_structure_can_be_typed_over_any_other():
    generator = random.Random(1)
    for _ in range(100):
        old, new = (spelled(random_pairs(generator, 20, 6), 20).tobytes().decode() for _ in range(2))
        alignment = rna(old)
        typing = PairTyping(alignment, GC, 0)
        for column, symbol in enumerate(new):
            perform(alignment, typing.write(column, symbol))
        assert text_of(alignment) == new


@pytest.mark.parametrize(
    ("broken", "row", "mended"),
    [
        ("<<<<....>.>>", "GACUAAAAAGUC", "<<.<....>.>>"),
        ("<<<<.....>>>", "GACUAAAAAGUC", "<<<......>>>"),
        ("<<<<....>>>.", "GACUAAAAAGUC", ".<<<....>>>."),
        ("<.<<....>>>>", "GACUAAAAAGUC", "<.<<....>>.>"),
        (">>>>....<.<<", "GACUAAAAAGUC", ">>.>....<.<<"),
        ("AAAA....a..a", "GACUAAAAAGUC", "A..A....a..a"),
        ("<<<<....>.>>", "GGGGAUAUCCCC", "<<.<....>.>>"),  # The bases cannot tell.
        (">..<<...>>.<", "AAUGACCCUCAU", "...<<...>>.."),
    ],
)
def test_the_lone_bracket_is_the_one_that_lost_its_partner(broken, row, mended):
    alignment = rna(broken, row=row)
    perform(alignment, unpair_lone_brackets(alignment, GC, 0))
    assert text_of(alignment) == mended


def test_mending_balances_any_line_and_keeps_as_many_pairs_as_a_stack():
    generator = random.Random(2)
    for _ in range(200):
        text = "<" + "".join(generator.choices("<>()Aa..", k=30))
        cells = codes(text)
        cells[lone_brackets(cells, codes("".join(generator.choices("ACGU-", k=31)))[np.newaxis])] = ord(".")
        assert not parse_wuss(cells.tobytes()).unmatched.any()
        assert len(pairs_of(cells.tobytes().decode())) == len(pairs_of(text))


@pytest.mark.parametrize("path", ["families/rscape/RF00005/RF00005.sto", "corpus/stockholm/infernal_Cobalamin.sto"])
def test_the_pairs_of_a_real_seed_come_back_whichever_bracket_is_lost(path):
    (alignment,) = loads(shared(path).read_bytes()).alignments
    position = alignment.column_tracks.labels.index("SS_cons")
    cells = alignment.column_tracks.cells[position]
    pairs = pairs_of(text_of(alignment, GC, position))
    original = cells.copy()
    for pair in pairs:
        for column in pair:
            cells[column] = ord(".")
            perform(alignment, unpair_lone_brackets(alignment, GC, position))
            assert pairs_of(text_of(alignment, GC, position)) == [each for each in pairs if each != pair]
            cells[:] = original


def test_the_fewest_pairs_become_letters():
    def nest(pairs):
        return not any(a < c < b < d for (a, b), (c, d) in combinations(pairs, 2))

    generator = random.Random(3)
    for _ in range(60):
        pairs = random_pairs(generator, 18, 7)
        most = max(size for size in range(8) if any(map(nest, combinations(pairs, size))))
        assert len(knotted(pairs)) == 7 - most
        assert pairs_in(strict_partners(spelled(pairs, 18))) == pairs


@pytest.mark.parametrize(
    ("target", "source", "columns", "result"),
    [
        ("..............", "{{.(((.}}..)))", range(14), "AA.(((.aa..)))"),
        ("<............>", ".[.((.].))....", range(1, 13), "<A.((.a.))...>"),
        ("<............>", ".>>..<<..(....", range(1, 13), "<<<..>>......>"),
        (">>..........<<", "..<<..>>......", range(2, 12), ">>>>..<<....<<"),
    ],
)
def test_a_copy_never_crosses_brackets_or_leaves_one_alone(target, source, columns, result):
    alignment = rna(target, f"#=GR a 2GIS_A_SS {source}")
    perform(alignment, copy_track(alignment, (GR, 0), (GC, 0), columns))
    assert text_of(alignment) == result


@pytest.mark.parametrize(
    ("columns", "direction", "after", "moved"),
    [
        (range(2, 3), 1, ".<.<..>>..", range(3, 4)),
        (range(1, 2), 1, "..<<..>>..", range(2, 3)),
        (range(2, 3), -1, "<<....>>..", range(1, 2)),
        (range(5, 9), 1, ".<<....>>.", range(7, 9)),
        (range(2, 7), -1, "<<...>.>..", range(1, 6)),
    ],
)
def test_shifted_brackets_push_their_neighbours(columns, direction, after, moved):
    alignment = rna(".<<...>>..")
    shift = shift_brackets(alignment, GC, 0, columns, direction)
    perform(alignment, shift.edit)
    assert (text_of(alignment), shift.columns) == (after, moved)


def test_a_bracket_passes_over_inserts_and_its_own_rows_gaps():
    alignment = rna("<.......>.", "#=GC RF x..xxxxxxx", "#=GR a SS <.......>.", row="G-GAUAUACC")
    for line_kind in (GC, GR):
        perform(alignment, shift_brackets(alignment, line_kind, 0, range(1), 1).edit)
    assert (text_of(alignment), text_of(alignment, GR)) == ("...<....>.", "..<.....>.")


@pytest.mark.parametrize(("column", "cause"), [(1, "no unpaired column on the left"), (3, "no bracket here")])
def test_a_shift_that_cannot_be_is_refused(column, cause):
    with pytest.raises(EditError, match=cause):
        shift_brackets(rna("<<....>>.."), GC, 0, range(column, column + 1), -1)


def test_ss_cons_is_derived_from_the_structures_of_pdb_entries_and_not_from_predictions():
    alignment = rna(
        "..............",
        "#=GR a 3F2W_X_SS {..(((.}...)))",
        "#=GR a 2GIS_A_SS {..((..}....))",
        "#=GC 1ABC_B_SS ...(((.....)))",
        "#=GC fold_SS ..............",
    )
    remarks = perform(alignment, derive(alignment, "SS_cons")).remarks
    assert (text_of(alignment), remarks) == ("A..<<<.a...>>>", [])
