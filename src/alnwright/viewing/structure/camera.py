"""From where a structure is seen. The projection is parallel: x runs right, y up, and z towards the viewer."""

import math
from dataclasses import dataclass, replace

import numpy as np

from alnwright.model.symbols import Floats

_N_DIRECTIONS = 160
_SIGHT_LINE_RADIUS = 5.0
_OWN_NEIGHBOURHOOD = 3.0
"""In ångström. What is nearer than this in depth lies beside a place, not in front of it."""
_COST_OF_TURNING = 1.6
"""For each radian, in residues that are in the way."""
_COST_OF_END_ON_VIEW = 8.0
_WORTH_A_TURN = 1.5
_WORTH_A_CUT = 2
_LEAST_FRONT = 7.0


def rotation(turn: Floats) -> Floats:
    """The matrix that turns about this vector, by as many radians as it is long."""
    angle = float(np.linalg.norm(turn))
    if angle < 1e-9:
        return np.eye(3)
    cross = np.cross(np.eye(3), turn / angle)
    return np.asarray(np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross)


def _turn_of(matrix: Floats) -> Floats:
    """The inverse of `rotation`."""
    cosine = np.clip((np.trace(matrix) - 1) / 2, -1, 1)
    axis = np.linalg.eigh(matrix + matrix.T)[1][:, -1]
    sine = axis @ (matrix - matrix.T)[[2, 0, 1], [1, 2, 0]] / 2
    return np.asarray(axis * math.atan2(sine, cosine))


@dataclass(frozen=True, eq=False)
class Camera:
    axes: Floats
    """Its rows are the screen's x, y and z in the structure's space."""
    centre: Floats
    scale: float
    """Pixels for each ångström."""
    front: float = math.inf
    """What is more ångström than this in front of the centre is cut away."""

    def view(self, points: Floats) -> Floats:
        """In ångström from the centre, along the camera's axes."""
        return np.asarray((points - self.centre) @ self.axes.T)

    def project(self, points: Floats, width: float, height: float) -> Floats:
        """Pixels from the left and from the top, and ångström in front of the centre."""
        return np.asarray(self.view(points) * (self.scale, -self.scale, 1) + (width / 2, height / 2, 0))

    def turned(self, right: float, down: float, clockwise: float = 0) -> "Camera":
        """The near side moves that way, by so many radians."""
        return replace(self, axes=rotation(np.array([down, right, -clockwise])) @ self.axes)

    def moved(self, right: float, down: float) -> "Camera":
        """The structure moves that way, by so many pixels."""
        return replace(self, centre=self.centre - np.array([right, -down, 0]) @ self.axes / self.scale)

    def towards(self, other: "Camera", share: float) -> "Camera":
        nearness = (1 - share) / self.front + share / other.front
        return Camera(
            rotation(share * _turn_of(other.axes @ self.axes.T)) @ self.axes,
            self.centre + share * (other.centre - self.centre),
            self.scale * (other.scale / self.scale) ** share,
            1 / nearness if nearness else math.inf,
        )


def principal_axes(points: Floats, is_upright: bool) -> Floats:
    """The view that spreads the points most, with their longest extent upright or else level."""
    spread = points - points.mean(axis=0)
    _, middle, longest = np.linalg.eigh(spread.T @ spread)[1].T
    # An eigenvector's sign is arbitrary. This one shows the first residue at the top left on every machine.
    middle, longest = (axis if axis @ spread[0] <= 0 else -axis for axis in (middle, longest))
    right, up = (middle, -longest) if is_upright else (longest, -middle)
    return np.array([right, up, np.cross(right, up)])


def fitted(axes: Floats, points: Floats, width: float, height: float, margin: float) -> Camera:
    """All of the points in sight, with `margin` ångström around them."""
    seen = points @ axes.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    across, up, _ = high - low + 2 * margin
    return Camera(axes, (low + high) / 2 @ axes, float(min(width / across, height / up)))


def _directions() -> Floats:
    """Spread evenly over the sphere, along a Fibonacci spiral."""
    steps = np.arange(_N_DIRECTIONS) + 0.5
    heights = 1 - 2 * steps / _N_DIRECTIONS
    angles = math.pi * (1 + math.sqrt(5)) * steps
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])


def _in_the_way(spots: Floats, points: Floats, directions: Floats) -> Floats:
    """For each direction, how many of the points lie in front of a spot, on average."""
    counts = np.zeros(len(directions))
    for spot in spots:
        offsets = points - spot
        along = offsets @ directions.T
        aside = (offsets**2).sum(axis=1)[:, np.newaxis] - along**2
        counts += ((along > _OWN_NEIGHBOURHOOD) & (aside < _SIGHT_LINE_RADIUS**2)).sum(axis=0)
    return counts / len(spots)


def centred(camera: Camera, spots: Floats, points: Floats) -> Camera:
    """On the spots, with the front cut away if too many of the points would hide them."""
    middle = spots.mean(axis=0)
    is_buried = _in_the_way(np.vstack([spots, middle]), points, camera.axes[2:])[0] >= _WORTH_A_CUT
    reach = float(np.linalg.norm(spots - middle, axis=1).max())
    return replace(camera, centre=middle, front=max(_LEAST_FRONT, reach + 2) if is_buried else math.inf)


def facing(camera: Camera, spots: Floats, points: Floats) -> Camera:
    """Turned no further than it takes to have few of the points in front of the spots, and those side by side."""
    directions = np.vstack([camera.axes[2], _directions()])
    angles = np.arccos(np.clip(directions @ camera.axes[2], -1, 1))
    costs = _COST_OF_TURNING * angles + _WORTH_A_TURN
    costs[0] = 0
    costs += _in_the_way(spots, points, directions)
    span = spots[-1] - spots[0]
    if length := np.linalg.norm(span):
        costs += _COST_OF_END_ON_VIEW * (directions @ span / length) ** 2
    best = int(costs.argmin())
    if best == 0:
        return camera
    axis = np.cross(directions[best], camera.axes[2])
    length = np.linalg.norm(axis)
    axis = axis / length if length > 1e-6 else camera.axes[1]
    return replace(camera, axes=camera.axes @ rotation(axis * angles[best]))
