"""The camera, the ribbon and the raster, against geometry that can be worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.viewing.structure.camera import Camera, centred, facing, fitted, principal_axes, rotation
from alnwright.viewing.structure.loading import load_structure
from alnwright.viewing.structure.raster import N_LIGHTS, rasterise

from structures import HELIX_RECORD, atom, chain, entry, helical_bundle, hetero
from support import loads, written

SIZE = 300, 200
CORD_RADIUS = 0.34


def structure_of(folder, atoms, row, segment="FIRST:@:END:@"):
    written(folder, "toy.pdb", atoms)
    return load_structure(loads(entry(segment, row)).alignments[0], 0, AtomFiles(str(folder)))


def cord(name, start, step, length=9):
    points = np.array(start) + np.outer(np.arange(length), step)
    return "".join(atom("CA", "ALA", name, number, point) for number, point in enumerate(points, 1)) + "TER\n"


def test_a_turn_is_scipys_and_a_glide_takes_the_short_way():
    for turn in np.random.default_rng(1).normal(size=(30, 3)):
        assert rotation(turn) == pytest.approx(Rotation.from_rotvec(turn).as_matrix())
        start, end = Camera(np.eye(3), np.zeros(3), 1), Camera(rotation(turn), np.ones(3), 4)
        halfway = start.towards(end, 0.5)
        assert halfway.axes == pytest.approx(rotation(Rotation.from_matrix(end.axes).as_rotvec() / 2))
        assert (*halfway.centre, halfway.scale) == pytest.approx((0.5, 0.5, 0.5, 2))


def test_the_first_view_is_no_mirror_image_and_shows_all():
    for seed in range(10):
        points = np.random.default_rng(seed).normal(size=(50, 3)) * (3, 20, 8)
        camera = fitted(principal_axes(points, is_upright=seed % 2), points, *SIZE, margin=1)
        assert np.linalg.det(camera.axes) == pytest.approx(1)
        pixels = camera.project(points, *SIZE)[:, :2]
        assert (pixels > 0).all() and (pixels < SIZE).all()


def test_a_hidden_place_is_turned_to_the_front_and_an_open_one_is_left():
    ball = np.random.default_rng(1).normal(size=(4000, 3)) * 20
    ball = ball[np.linalg.norm(ball, axis=1) < 20]
    camera = Camera(np.eye(3), np.zeros(3), 1)
    behind, in_front = np.array([[0, 0, -19.0]]), np.array([[0, 0, 19.0]])
    assert facing(camera, behind, ball).view(behind)[0, 2] > 0
    aside = np.array([[12, 8, -12.0]])
    assert facing(camera, aside, ball).view(aside)[0, 2] > 0
    assert facing(camera, in_front, ball) is camera


def test_what_hides_a_buried_place_is_cut_away(tmp_path):
    ribbon = structure_of(tmp_path, *helical_bundle(1500)).ribbon
    points = ribbon.placed_spots
    whole = Camera(rotation(np.array([1.0, 0.4, 0])), points.mean(axis=0), 10)
    inner, outer = np.linalg.norm(points - whole.centre, axis=1).argmin(), whole.view(points)[:, 2].argmax()
    cut = centred(whole, points[[inner]], points)
    shown = [
        np.count_nonzero(np.abs(rasterise(ribbon, each, SIZE, 1).residues - 1.0 - inner) < 4)
        for each in (cut, replace(cut, front=np.inf))
    ]
    assert shown[0] > max(500, 2 * shown[1])
    assert centred(whole, points[[outer]], points).front == np.inf


def test_a_gap_is_seen_from_its_side():
    ends = np.array([[0, 0, -10.0], [0, 0, 10.0]])
    seen = facing(Camera(np.eye(3), np.zeros(3), 1), ends, ends).view(ends)
    assert np.linalg.norm(seen[1, :2] - seen[0, :2]) > 18


@pytest.mark.parametrize("scale", [4, 9, 20, 45])
@pytest.mark.parametrize("angle", [0, 0.3, np.pi / 4, 2])
def test_a_cord_covers_its_pixels_without_holes_and_shows_its_near_side(tmp_path, scale, angle):
    structure = structure_of(tmp_path, cord("A", (-76, 0, 0), (3.8, 0, 0), 41), "A" * 41)
    camera = Camera(rotation(np.array([0, 0, angle])), np.zeros(3), scale)
    raster = rasterise(structure.ribbon, camera, SIZE, 1)
    down, across = np.indices(SIZE[::-1]) + 0.5
    seen = np.stack([across - SIZE[0] / 2, SIZE[1] / 2 - down, 0 * down], axis=-1) / scale
    along, aside, _ = np.moveaxis(seen @ camera.axes, -1, 0)
    assert raster.residues[np.abs(aside) < 0.85 * CORD_RADIUS - 0.5 / scale].all()
    assert not raster.residues[np.abs(aside) > CORD_RADIUS + 0.75 / scale].any()
    is_inside = (raster.residues > 0) & (np.abs(along / 3.8 - np.round(along / 3.8)) < 0.25)
    assert (raster.residues[is_inside] - 21.0 == np.round(along / 3.8)[is_inside]).all()
    assert 0.1 < raster.cover_at(SIZE[0] / 2, SIZE[1] / 2, 0) < 0.4


def test_the_nearer_chain_hides_the_farther_which_is_hazier(tmp_path):
    atoms = cord("A", (-15.2, 0, 8), (3.8, 0, 0)) + cord("B", (0, -15.2, -8), (0, 3.8, 0))
    ribbon = structure_of(tmp_path, atoms, "A" * 9 + "/" + "A" * 9).ribbon
    camera = Camera(np.eye(3), np.zeros(3), 5)
    front, back = (rasterise(ribbon, each, SIZE, 2) for each in (camera, camera.turned(np.pi, 0)))
    assert (front.residue_near(150, 100, 0), back.residue_near(150, 100, 0)) == (4, 13)
    assert front.residue_near(150 + 19, 100 + 5, 6) == 5
    assert front.residue_near(150, 100 - 19, 0) == 14  # y runs up.
    assert front.residue_near(20, 20, 6) is None
    hazes = front.shades // N_LIGHTS
    assert hazes[front.residues == 1].min() > hazes[front.residues == 10].max() > 0


def test_a_helix_is_a_ribbon_through_its_atoms(tmp_path):
    structure = structure_of(tmp_path, *helical_bundle(24, length=24))
    assert structure.states == "H" * 24
    rings = np.moveaxis(structure.ribbon.mesh(8, 8).vertices, 0, -1)[3:-3, :, :-1]
    assert rings[:, 4].mean(axis=1) == pytest.approx(structure.backbone.points[3:-3], abs=0.01)
    radii = np.linalg.norm(rings.mean(axis=2)[..., :2], axis=-1)
    assert radii.min() > 0.9 * 2.3
    assert np.ptp(rings[..., 2], axis=2).min() > 2  # Its width lies along the axis.


def test_nucleotides_are_one_cord_with_a_rung_each(tmp_path):
    lines = []
    for number, base in enumerate("GCAUGC", 1):
        for name, radius in (("C4'", 9.3), ("N1", 3), ("N3", 3.5), ("N9", 6))[: 4 if base in "AG" else 3]:
            point = radius * np.cos(0.57 * number), radius * np.sin(0.57 * number), 2.8 * number
            lines.append(atom(name, base, "A", number, point))
    ribbon = structure_of(tmp_path, "".join(lines), "gcaugc").ribbon
    assert ribbon.breaks == []
    assert ribbon.mesh(3, 4).offsets.tolist() == [*range(6), *range(6)]


def test_a_missing_loop_is_a_break_and_a_new_chain_is_not(tmp_path):
    atoms = chain("A", [*"MKV", None, *"LAG"]) + chain("B", "STK")
    assert structure_of(tmp_path, atoms, "MKVLAG/STK").ribbon.breaks == [(2, 3)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("atoms", "row"),
    [
        (chain("A", "M"), "M"),
        (chain("A", "MK") + hetero("ZN", "A", 3), "MK."),
        (HELIX_RECORD + cord("A", (0, 0, 0), (0, 0, 0)), "A" * 9),
        (cord("A", (0, 0, 0), (900, 800, 700)), "A" * 9),
    ],
    ids=["one residue", "an ion", "all in one place", "vast"],
)
def test_odd_structures_are_drawn(tmp_path, atoms, row):
    ribbon = structure_of(tmp_path, atoms, row).ribbon
    spots = ribbon.placed_spots
    assert len(spots) == len(row)
    whole = fitted(principal_axes(spots, True), spots, *SIZE, margin=4)
    rasterise(ribbon, whole, SIZE, 1)
    assert rasterise(ribbon, replace(whole, centre=spots[-1], scale=10), SIZE, 1).residue_near(150, 100, 3) is not None
