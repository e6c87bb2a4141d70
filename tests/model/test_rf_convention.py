import random
import re
import subprocess

import numpy as np
import pytest

from alnwright.model.annotation.full_wuss import as_rf_implies, strict_partners
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.columns import delete_columns, insert_columns
from alnwright.model.edit.gaps import insert_gaps
from alnwright.model.edit.marking import mark_columns
from alnwright.model.edit.pairing import unpair_columns
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.reference import departures, follow_rf
from alnwright.model.edit.residues import respell
from alnwright.model.edit.tracks import write_tracks
from alnwright.model.edit.upkeep import keeping_convention
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import codes

from families import RFAM_SEED
from support import content, loads, program, rows, stockholm, written

TRACKS = LineKind.COLUMN_TRACKS


def full(text, reference=None):
    is_consensus = codes(reference or "x" * len(text)) == ord("x")
    return as_rf_implies(codes(text), strict_partners(codes(text)), is_consensus).tobytes().decode()


def random_structure(generator, depth=0):
    parts = []
    for _ in range(generator.choice([1, 1, 2, 3]) if depth < 5 and generator.random() < 0.8 else 0):
        length = generator.randint(1, 3)
        parts.append(
            "." * generator.randint(0, 2) + "<" * length + random_structure(generator, depth + 1) + ">" * length
        )
    return "".join(parts) + "." * generator.randint(0 if parts else 3, 3)


def test_full_wuss_keeps_letters_and_drops_pairs_in_inserts():
    assert full("..((.((...))..((.A.)).))..a.") == "::((,<<___>>,,<<_A_>>,))::a:"
    assert full("<<<.A.>>>.a", "x.xxxxxxxx.") == "<.<___>->:."


@pytest.mark.parametrize("text", ["<[>]", "<)", "<", "a..A", "<;>"])
def test_what_infernal_cannot_read_has_no_partners(text):
    assert strict_partners(codes(text)) is None


@pytest.mark.parametrize("seed", range(6))
def test_full_wuss_is_cmbuilds_within_a_stem(tmp_path, seed):
    """Between outermost stems cmbuild departs from Rfam's convention, so there is only one."""
    generator = random.Random(seed)
    text = f"..<{random_structure(generator)}>.."
    bases = "".join(generator.choices("ACGU", k=len(text)))
    written(tmp_path, "in.sto", stockholm(f"a {bases}", f"b {bases}", f"#=GC SS_cons {text}"))
    command = [
        program("cmbuild"),
        "--p7ml",
        "--EmN",
        "2",
        "--EvN",
        "2",
        "--ElfN",
        "2",
        "--EgfN",
        "2",
        "-O",
        "out.sto",
        "cm",
        "in.sto",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert full(text) == "".join(re.findall(r"SS_cons +(\S+)", (tmp_path / "out.sto").read_text()))


def test_follow_rf_sets_case_and_gaps_and_leaves_tildes_and_thymine():
    (alignment,) = loads(stockholm("a ~gGT_-c", "b Gg-u.UC", "#=GC SS_cons .(....)", "#=GC RF xx.xx~x")).alignments
    perform(alignment, follow_rf(alignment))
    assert rows(alignment) == ["~GgT-.C", "GG.U-uC"]
    assert alignment.column_tracks.text(0) == b":<.__.>"


def edit(alignment, operation):
    return perform(alignment, keeping_convention(alignment, operation))


def is_kept(alignment):
    found = departures(alignment)
    return not len(found.rows) and found.structure is None


@pytest.mark.parametrize(
    "make",
    [
        lambda alignment: insert_gaps(alignment, np.array([0]), range(3, 4)),
        lambda alignment: insert_gaps(alignment, np.array([1]), range(13, 15)),
        lambda alignment: unpair_columns(alignment, TRACKS, 0, range(1, 2), whole_helices=False),
        lambda alignment: delete_columns(alignment, np.array([0])),
        lambda alignment: insert_columns(alignment, 2),
        lambda alignment: mark_columns(alignment, "RF", range(3, 6), None),
        lambda alignment: mark_columns(alignment, "RF", range(14, 15), "x"),
        lambda alignment: add_sequences(alignment, loads(">c/1-4\nggg.c\n").alignments[0], 1),
    ],
)
def test_edits_keep_to_the_convention_and_are_undone_whole(make):
    (alignment,) = loads(RFAM_SEED).alignments
    before = content(alignment)
    outcome = edit(alignment, make(alignment))
    assert is_kept(alignment)
    edit(alignment, outcome.inverse)
    assert content(alignment) == before


def test_the_convention_outlasts_a_bracket_without_a_partner():
    (alignment,) = loads(RFAM_SEED).alignments
    edit(alignment, write_tracks(alignment, TRACKS, np.array([0]), 15, "("))
    edit(alignment, insert_gaps(alignment, np.array([0]), range(13, 14)))
    edit(alignment, write_tracks(alignment, TRACKS, np.array([0]), 19, ")"))
    assert alignment.column_tracks.text(0).startswith(b"<<<<______>>>>.<___>:")
    assert is_kept(alignment)
    assert not alignment.flags


def test_other_files_and_a_change_of_case_that_is_asked_for_are_left_alone():
    (loose,) = loads(RFAM_SEED.replace("______", "......")).alignments
    edit(loose, unpair_columns(loose, TRACKS, 0, range(1), whole_helices=False))
    assert loose.column_tracks.text(0) == b".<<<......>>>..::::::"
    assert parse_wuss(loose.column_tracks.text(0)).partners[1] == 12
    (strict,) = loads(RFAM_SEED).alignments
    edit(strict, respell(strict, np.array([0]), range(2), "lower"))
    assert rows(strict)[0].startswith("ggG")
