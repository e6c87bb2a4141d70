"""Which residue is in front at each pixel, how deep it lies, and how it is lit.

A large structure has a hundred thousand facets, far too many to hand to a painter one by one. Here each is sampled a
little more finely than the pixels, in a few array operations for all, and the nearest sample wins its pixel.
The result has no colours, so a change of those needs no new raster.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from alnwright.base.progress import Progress, no_progress
from alnwright.model.symbols import Floats
from alnwright.viewing.structure.camera import Camera
from alnwright.viewing.structure.ribbon import Ribbon

N_LIGHTS = 256
"""The levels of light, from an outline's 0 to a highlight's."""
N_DEPTHS = 64
"""The levels of haze, from far to near. 0 is the background."""
FULL_LIGHT = 200
"""The level at which a surface has just its own colour."""

_DETAILS = ((2.4, 2, 4), (3.5, 3, 4), (5, 3, 6), (10, 5, 6), (22, 7, 8), (np.inf, 11, 12))
"""Up to so many pixels for an ångström: the steps along a residue, and the facets around it."""
_TUBE_REACH = 5.0
"""In ångström, from a tube's centre."""
_SAMPLE_SPACING = 0.7
"""In pixels. No pixel fits between samples that are this close, whichever way they run."""
_SAMPLE_COUNTS = np.array([1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 32, 40, 50, 64, 90, 128, 181, 256, 362, 512])
_COUNT_CLASSES = np.searchsorted(_SAMPLE_COUNTS, np.arange(1, _SAMPLE_COUNTS[-1] + 1)).astype(np.uint16)
_SAMPLES_AT_ONCE = 1 << 15
_DEPTH_STEPS = 32
"""To an ångström."""
_MIDDLE_DEPTH = 1 << 15
_OUTLINED_DROP = 1.6
"""In ångström: a residue is outlined where it is this far in front of what is beside it."""
_LEAST_OUTLINED_SCALE, _BOLD_OUTLINE_SCALE = 3, 9
"""In pixels to an ångström. A thin cord would be all outline."""
_LAMP = np.array([-0.38, 0.52, 0.76])
_GLINT = (_LAMP + np.array([0, 0, 1])) / np.linalg.norm(_LAMP + np.array([0, 0, 1]))
_SAMPLE = np.dtype([("residue", "<u4"), ("light", "<u2"), ("depth", "<u2")])
"""Read as one number, the greatest is the nearest."""


@dataclass(frozen=True, eq=False)
class Raster:
    """All arrays are of shape (height, width)."""

    residues: NDArray[np.uint32]
    """The residue of the row, counted from 1; 0 for the background."""
    shades: NDArray[np.uint16]
    """The level of haze times N_LIGHTS, plus that of light."""
    depths: NDArray[np.uint16]
    density: float
    """Its pixels to one of the camera's."""

    def residue_near(self, x: float, y: float, reach: float) -> int | None:
        """Counted from 0: the one at this point of the camera's, or else the nearest within reach."""
        left, top, right, bottom = (
            max(0, round(self.density * edge)) for edge in (x - reach, y - reach, x + reach, y + reach)
        )
        window = self.residues[top : bottom + 1, left : right + 1]
        lines, places = np.nonzero(window)
        if not len(lines):
            return None
        nearest = np.hypot(lines + top + 0.5 - y * self.density, places + left + 0.5 - x * self.density).argmin()
        return int(window[lines[nearest], places[nearest]]) - 1

    def cover_at(self, x: float, y: float, depth: float) -> float:
        """How many ångström in front of this projected point the nearest surface is. Negative if none is."""
        line, place = int(y * self.density), int(x * self.density)
        if not (0 <= line < self.depths.shape[0] and 0 <= place < self.depths.shape[1]):
            return -np.inf
        return (int(self.depths[line, place]) - _MIDDLE_DEPTH) / _DEPTH_STEPS - depth


def rasterise(
    ribbon: Ribbon, camera: Camera, size: tuple[int, int], density: float, progress: Progress = no_progress
) -> Raster:
    """`size` is the width and height in the camera's pixels."""
    width, height = (max(1, round(density * side)) for side in size)
    scale = camera.scale * density
    mesh = ribbon.mesh(*next(detail for most, *detail in _DETAILS if scale <= most))
    progress(0)
    centres = camera.view(mesh.centres)
    is_in_frame = (np.abs(centres[:, :2]) < np.array([width, height]) / 2 / scale + _TUBE_REACH).all(axis=1)
    in_sight = np.flatnonzero(is_in_frame & (centres[:, 2] < camera.front))
    vertices, normals = mesh.vertices, mesh.normals
    if len(in_sight) < len(centres):
        vertices, normals = vertices[:, in_sight], normals[:, in_sight]

    # A border of one pixel takes the samples that fall outside.
    transform = camera.axes * np.array([[scale], [-scale], [_DEPTH_STEPS]])
    origin = np.array([width / 2 + 1, height / 2 + 1, _MIDDLE_DEPTH]) - transform @ camera.centre
    corners = np.empty((4, vertices[0].size), np.float32)
    np.matmul(transform.astype(np.float32), vertices.reshape(3, -1), out=corners[:3])
    corners[:3] += origin.astype(np.float32)[:, np.newaxis]
    np.clip(corners[2], 1, 2 * _MIDDLE_DEPTH - 2, out=corners[2])
    corners[3] = _lit(normals.reshape(3, -1), camera)
    progress(0)

    nearest = np.zeros((height + 2, width + 2), _SAMPLE)
    _fill(nearest, corners, vertices.shape[2:], (mesh.offsets[in_sight] + 1).astype(np.uint32), progress)
    inner = nearest[1:-1, 1:-1]
    depths = np.ascontiguousarray(nearest["depth"])
    lights = np.ascontiguousarray(inner["light"])
    progress(0)
    if scale > _LEAST_OUTLINED_SCALE:
        lights >>= _is_outline(depths, scale) * np.uint8(2 if density > 1 and scale > _BOLD_OUTLINE_SCALE else 1)
    depths = depths[1:-1, 1:-1]
    progress(0)
    shades = _haze_table(centres[in_sight, 2], min(size) / camera.scale).take(depths) + lights
    return Raster(np.ascontiguousarray(inner["residue"]), shades, depths, width / max(1, size[0]))


def _lit(normals: NDArray[np.float32], camera: Camera) -> NDArray[np.float32]:
    lamp, glint, frontal = (np.array([_LAMP, _GLINT, (0, 0, 1)]) @ camera.axes).astype(np.float32) @ normals
    np.maximum(glint, 0, out=glint)
    for _ in range(5):
        glint *= glint
    diffuse = 0.46 + 0.42 * np.maximum(lamp, 0) + 0.16 * np.abs(frontal)
    return np.asarray(np.minimum(FULL_LIGHT * diffuse + 40 * glint, N_LIGHTS - 2))


@cache
def _weights(n_along: int, n_around: int) -> NDArray[np.float32]:
    """Of shape (4, samples): the share that each corner of a facet has in each of its samples."""
    along, around = ((np.arange(count) + 0.5) / count for count in (n_along, n_around))
    shares = [np.outer(one, other).ravel() for one in (1 - along, along) for other in (1 - around, around)]
    return np.array(shares, np.float32)


def _fill(
    nearest: NDArray[np.void],
    corners: NDArray[np.float32],
    grid: tuple[int, ...],
    residues: NDArray[np.uint32],
    progress: Progress,
) -> None:
    """`corners` has the x, y, depth and light of each vertex. A facet goes by the first of its four."""
    n_rings, ring = grid
    height, width = nearest.shape
    x, y = corners[:2]
    is_facet = np.zeros((len(residues), n_rings, ring), np.bool_)
    is_facet[:, :-1, :-1] = True
    rising_x, rising_y = (each[ring + 1 :] - each[: -ring - 1] for each in (x, y))
    falling_x, falling_y = (each[ring:-1] - each[1:-ring] for each in (x, y))
    faces_viewer = rising_x * falling_y < rising_y * falling_x
    facets = np.flatnonzero(is_facet.ravel()[: -ring - 1] & faces_viewer)

    def count_classes(step: int, to_other_edge: int) -> NDArray[np.uint16]:
        squares = (x[step:] - x[:-step]) ** 2 + (y[step:] - y[:-step]) ** 2
        lengths = np.sqrt(np.maximum(squares.take(facets), squares.take(facets + to_other_edge)))
        return np.asarray(_COUNT_CLASSES.take((lengths / _SAMPLE_SPACING).astype(np.intp), mode="clip"))

    n_classes = len(_SAMPLE_COUNTS)
    classes = count_classes(ring, 1) * np.uint16(n_classes) + count_classes(1, ring)
    facets = facets[np.argsort(classes, kind="stable")]
    stops = np.cumsum(np.bincount(classes)).tolist()
    pixels = nearest.view("<u8").ravel()
    to_corners = np.array([0, 1, ring, ring + 1])
    for number, (start, stop) in enumerate(zip([0, *stops], stops, strict=False)):
        if start == stop:
            continue
        weights = _weights(*_SAMPLE_COUNTS[list(divmod(number, n_classes))].tolist())
        step = max(1, _SAMPLES_AT_ONCE // weights.shape[1])
        for first in range(start, stop, step):
            progress(0)
            chosen = facets[first : min(stop, first + step)]
            values = corners.take(chosen[:, np.newaxis] + to_corners, axis=1).reshape(-1, 4) @ weights
            across, down, depths, lights = values.reshape(4, len(chosen), -1)
            samples = np.empty(depths.shape, _SAMPLE)
            samples["residue"] = residues.take(chosen // (n_rings * ring))[:, np.newaxis]
            samples["light"] = lights
            samples["depth"] = depths
            places = down.clip(0, height - 1).astype(np.int32)
            places *= width
            places += across.clip(0, width - 1).astype(np.int32)
            np.maximum.at(pixels, places.ravel(), samples.view("<u8").ravel())


def _is_outline(depths: NDArray[np.uint16], scale: float) -> NDArray[np.bool_]:
    """`depths` has a border, and the result has none."""
    farthest = np.minimum(
        np.minimum(depths[:-2, 1:-1], depths[2:, 1:-1]), np.minimum(depths[1:-1, :-2], depths[1:-1, 2:])
    )
    inner = depths[1:-1, 1:-1]
    # A slope seen at few pixels to the ångström drops as fast as an edge does.
    drop = round(_DEPTH_STEPS * (_OUTLINED_DROP + 4 / scale))
    return np.asarray(inner - np.minimum(inner, farthest) > drop)


def _haze_table(depths: Floats, field: float) -> NDArray[np.uint16]:
    """For each stored depth, its part of a shade. The haze spans what is in sight, and closes in as the field does."""
    near = min(depths.max(initial=0), 0.3 * field)
    far = max(min(depths.min(initial=0), near - 20), -0.55 * field)
    first, last = (max(1, _MIDDLE_DEPTH + round(_DEPTH_STEPS * depth)) for depth in (far, near))
    table = np.full(2 * _MIDDLE_DEPTH, N_DEPTHS - 1, np.uint16)
    table[:first] = 1
    table[first:last] = np.linspace(1, N_DEPTHS - 1, len(table[first:last]))
    table[0] = 0
    return table * np.uint16(N_LIGHTS)
