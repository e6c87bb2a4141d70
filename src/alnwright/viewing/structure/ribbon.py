"""The cartoon of a backbone: ribbons for helices, arrows for strands, a cord for the rest, and sticks for ligands."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.structures.backbone import Backbone
from alnwright.analysis.structures.coordinates import Residue
from alnwright.model.symbols import Floats, Indices, Mask, codes

# Half the width and half the thickness, in ångström.
_COIL = (0.34, 0.34)
_HELIX = (1.15, 0.26)
_STRAND = (1.0, 0.28)
_NUCLEIC = (0.75, 0.75)
_ARROWHEAD = 1.75
_STICK = 0.3
_ION = 0.8

_LONGEST_STEP = 4.5
_LONGEST_NUCLEIC_STEP = 8.5
_LONGEST_BOND = 1.9
_MOST_LIGAND_ATOMS = 300
_SPLINE_ROUNDS = 8
_STUB = 0.4
"""How far a chain's end reaches past its last atom, as a share of the way that a next residue would take it."""


class Mesh(NamedTuple):
    """Short tubes, each a grid of rings by facets. A ring's last vertex repeats its first."""

    vertices: NDArray[np.float32]
    """Of shape (3, tubes, rings, facets + 1)."""
    normals: NDArray[np.float32]
    centres: Floats
    offsets: Indices
    """The residue of the row that each tube belongs to."""


class _Rings(NamedTuple):
    """All of shape (tubes, rings, ...)."""

    centres: Floats
    tangents: Floats
    sides: Floats
    sizes: Floats


class _Sticks(NamedTuple):
    ends: Floats
    """Of shape (sticks, 2, 3)."""
    radii: Floats
    offsets: Indices


def _unit(vectors: Floats, fallback: Floats | tuple[float, float, float] = (1, 0, 0)) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(np.where(lengths > 1e-6, vectors / np.maximum(lengths, 1e-6), fallback))


def _square_to(tangents: Floats, wanted: Floats) -> Floats:
    """The unit vectors across the unit tangents that are nearest to those wanted; where none is, any."""
    any_side = _unit(np.cross(tangents, np.eye(3)[np.abs(tangents).argmin(axis=-1)]))
    return _unit(wanted - tangents * (wanted * tangents).sum(axis=-1, keepdims=True), any_side)


def _is_nucleotide(residue: Residue | None) -> bool:
    return residue is not None and residue.is_polymer and residue.atoms.find_atom("CA", "*") is None


def _heavy_atoms(residue: Residue) -> Floats:
    return np.array([atom.pos.tolist() for atom in residue.atoms if not atom.is_hydrogen()]).reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class Ribbon:
    spots: Floats
    """For each residue of the row, where it is drawn. NaN if it has no coordinates."""
    breaks: list[tuple[int, int]]
    """The residues on both sides of each stretch of a chain that is missing."""
    _offsets: Indices
    """Those of the chain that are drawn. The arrays below have an entry for each."""
    _previous: Indices
    """The entry of the neighbour in the chain, or at an end its own."""
    _next: Indices
    _tangents: Floats
    _sides: Floats
    _sizes: Floats
    _is_arrowhead: Mask
    _sticks: _Sticks
    _meshes: dict[tuple[int, int], Mesh] = field(default_factory=dict)

    @classmethod
    def of(cls, backbone: Backbone, states: str) -> "Ribbon":
        """`states` has the secondary structure of each residue of the row, in DSSP's letters."""
        offsets = np.flatnonzero(np.isfinite(backbone.points).all(axis=1))
        points = backbone.points[offsets]
        residues = [each for each in (backbone.residues[offset] for offset in offsets.tolist()) if each]
        is_nucleic = np.array([_is_nucleotide(each) for each in residues], np.bool_)
        is_same_chain = np.diff([each.chain_number for each in residues]) == 0
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        is_linked = is_same_chain & (steps < np.where(is_nucleic[1:], _LONGEST_NUCLEIC_STEP, _LONGEST_STEP))
        own = np.arange(len(offsets))
        previous, following = own.copy(), own.copy()
        previous[1:] -= is_linked
        following[:-1] += is_linked

        symbols = codes(states)[offsets]
        is_strand = (symbols == ord("E")) & ~is_nucleic
        is_helix = np.isin(symbols, codes("HGI")) & ~is_nucleic
        bends = points[previous] + points[following] - 2 * points
        bends[(previous == own) | (following == own)] = 0
        points = points + bends / 4 * is_strand[:, np.newaxis]  # This irons out a strand's pleats.
        tangents = _spline_tangents(points, previous, following)
        sizes = np.select(
            [each[:, np.newaxis] for each in (is_nucleic, is_helix, is_strand)], [_NUCLEIC, _HELIX, _STRAND], _COIL
        )
        spots = np.full(backbone.points.shape, np.nan)
        spots[offsets] = points
        sticks = _sticks_of(backbone, spots)
        return cls(
            spots=spots,
            breaks=[(int(offsets[at]), int(offsets[at + 1])) for at in np.flatnonzero(is_same_chain & ~is_linked)],
            _offsets=offsets,
            _previous=previous,
            _next=following,
            _tangents=tangents,
            _sides=_sides(_unit(tangents), bends, previous, following, is_strand),
            _sizes=sizes,
            _is_arrowhead=is_strand & (~is_strand[following] | (following == own)),
            _sticks=sticks,
        )

    @property
    def placed_spots(self) -> Floats:
        return np.asarray(self.spots[~np.isnan(self.spots[:, 0])])

    def mesh(self, n_steps: int, n_facets: int) -> Mesh:
        """With so many steps along each residue, which must be at least two, and facets around it."""
        if (n_steps, n_facets) not in self._meshes:
            parts = zip(self._chain_rings(n_steps), _stick_rings(self._sticks, n_steps), strict=True)
            rings = _Rings(*map(np.concatenate, parts))
            offsets = np.append(self._offsets, self._sticks.offsets)
            self._meshes[n_steps, n_facets] = Mesh(*_swept(rings, n_facets), rings.centres.mean(axis=1), offsets)
        return self._meshes[n_steps, n_facets]

    def _chain_rings(self, n_steps: int) -> _Rings:
        """Each residue's tube reaches halfway to both its neighbours."""
        own = np.arange(len(self._offsets))[:, np.newaxis]
        is_first, is_last = self._previous == own[:, 0], self._next == own[:, 0]
        times = np.tile(np.linspace(-0.5, 0.5, n_steps + 1), (len(own), 1))
        # Two rings in one place make a flat face: the back of an arrowhead, or the cap of a chain.
        times[self._is_arrowhead | is_first] = np.append(-0.5, np.linspace(-0.5, 0.5, n_steps))
        times[is_last, -2] = 0.5
        other = np.where(times < 0, self._previous[:, np.newaxis], self._next[:, np.newaxis])
        way = np.where(times < 0, -1.0, 1.0)[..., np.newaxis]
        share = np.abs(times)[..., np.newaxis]

        points = self.spots[self._offsets]
        start, end = way * self._tangents[own], way * self._tangents[other]
        chord = points[other] - points[own]
        square, cube = 3 * chord - 2 * start - end, start + end - 2 * chord
        is_stub = (other == own)[..., np.newaxis]
        curve = np.where(is_stub, _STUB * start, start + share * (square + share * cube))
        tangents = _unit(way * np.where(is_stub, start, start + share * (2 * square + 3 * share * cube)))

        eased = share * share * (3 - 2 * share)
        sides = self._sides[own] + eased * (self._sides[other] - self._sides[own])
        outgoing = np.where(self._is_arrowhead[:, np.newaxis], _COIL, self._sizes)
        is_after_arrowhead = (self._is_arrowhead[other] & (times < 0))[..., np.newaxis]
        halfway = np.where(is_after_arrowhead, outgoing[other], (self._sizes[own] + self._sizes[other]) / 2)
        sizes = self._sizes[own] + 2 * eased * (halfway - self._sizes[own])
        heads = self._is_arrowhead
        sizes[heads, 1:, 0] = _ARROWHEAD + (times[heads, 1:] + 0.5) * (_COIL[0] - _ARROWHEAD)
        sizes[heads, -1] = _COIL
        sizes[heads & self._is_arrowhead[self._previous] & ~is_first, 0] = _COIL
        sizes[is_first, 0] = sizes[is_last, -1] = 0
        return _Rings(points[own] + share * curve, tangents, _square_to(tangents, sides), sizes)


def _spline_tangents(points: Floats, previous: Indices, following: Indices) -> Floats:
    """Those of the natural cubic spline, which keeps a helix round where simpler ones make it square."""
    own = np.arange(len(points))
    has_previous, has_next = (previous != own)[:, np.newaxis], (following != own)[:, np.newaxis]
    weights = np.where(has_previous & has_next, 4, 2)
    tangents = chords = points[following] - points[previous]
    for _ in range(_SPLINE_ROUNDS):
        tangents = (3 * chords - has_previous * tangents[previous] - has_next * tangents[following]) / weights
    return np.where(has_previous | has_next, tangents, (3.0, 0, 0))


def _sides(tangents: Floats, bends: Floats, previous: Indices, following: Indices, is_strand: Mask) -> Floats:
    """The direction of the ribbon's width. It is across the bend, which is a helix's axis and lies in a sheet."""
    sides = np.cross(tangents, bends)
    is_end = ~bends.any(axis=1)
    inner = np.where(previous == np.arange(len(sides)), following, previous)
    sides[is_end] = sides[inner[is_end]]
    sides = _square_to(tangents, sides)
    # A strand bends to either side in turn; without these flips the ribbon would twist at every residue.
    sides[1:] *= np.cumprod(np.where((sides[1:] * sides[:-1]).sum(axis=1) < 0, -1, 1))[:, np.newaxis]
    smoothed = (
        sides + is_strand[previous, np.newaxis] * sides[previous] + is_strand[following, np.newaxis] * sides[following]
    )
    return _square_to(tangents, np.where(is_strand[:, np.newaxis], smoothed, sides))


def _sticks_of(backbone: Backbone, spots: Floats) -> _Sticks:
    """The bonds of the row's ligands, and a rung for each base. It also gives each ligand its spot."""
    ends, radii, offsets = [], [], []

    def add(offset: int, one: Floats, other: Floats, radius: float = _STICK) -> None:
        ends.append((one, other))
        radii.append(radius)
        offsets.append(offset)

    for offset, residue in enumerate(backbone.residues):
        if residue is None:
            continue
        if not residue.is_polymer:
            atoms = _heavy_atoms(residue)[:_MOST_LIGAND_ATOMS]
            if not len(atoms) or not np.isfinite(atoms).all():
                continue
            spots[offset] = atoms.mean(axis=0)
            is_bond = np.linalg.norm(atoms[:, np.newaxis] - atoms, axis=2) < _LONGEST_BOND
            for one, other in np.argwhere(np.triu(is_bond, 1)).tolist():
                add(offset, atoms[one], atoms[other])
            for lone in atoms[is_bond.sum(axis=1) == 1]:
                add(offset, lone, lone, _ION)
        elif _is_nucleotide(residue) and not np.isnan(spots[offset, 0]):
            is_purine = residue.atoms.find_atom("N9", "*") is not None
            if edge := residue.atoms.find_atom("N1" if is_purine else "N3", "*"):
                add(offset, spots[offset], np.array(edge.pos.tolist()))
    return _Sticks(np.array(ends).reshape(-1, 2, 3), np.array(radii), np.array(offsets, np.int64))


def _stick_rings(sticks: _Sticks, n_steps: int) -> _Rings:
    """Half of the rings round off each end, so a stick of no length is a ball."""
    angles = np.linspace(0, np.pi, n_steps + 1)
    radii = sticks.radii[:, np.newaxis, np.newaxis]
    tangents = np.repeat(_unit(sticks.ends[:, 1:] - sticks.ends[:, :1]), n_steps + 1, axis=1)
    centres = sticks.ends[:, (angles > np.pi / 2).astype(int)] - radii * tangents * np.cos(angles)[:, np.newaxis]
    sizes = np.repeat(radii * np.sin(angles)[:, np.newaxis], 2, axis=2)
    return _Rings(centres, tangents, _square_to(tangents, np.zeros_like(tangents)), sizes)


def _swept(rings: _Rings, n_facets: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """The vertices and normals of an ellipse at each ring."""
    angles = np.linspace(0, 2 * np.pi, n_facets + 1, dtype=np.float32)

    def around(along_side: Floats, along_face: Floats) -> NDArray[np.float32]:
        side = np.moveaxis(rings.sides * along_side, -1, 0).astype(np.float32, order="C")
        face = np.moveaxis(faces * along_face, -1, 0).astype(np.float32, order="C")
        return np.asarray(side[..., np.newaxis] * np.cos(angles) + face[..., np.newaxis] * np.sin(angles))

    faces = np.cross(rings.tangents, rings.sides)
    widths, thicknesses = rings.sizes[..., :1], rings.sizes[..., 1:]
    vertices = around(widths, thicknesses)
    vertices += np.moveaxis(rings.centres, -1, 0).astype(np.float32)[..., np.newaxis]
    normals = around(thicknesses + 1e-3, widths + 1e-3)
    normals /= np.sqrt((normals**2).sum(axis=0))
    return vertices, normals
