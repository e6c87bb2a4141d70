"""A template of two helices on four strands, and a target with a deletion in a strand and an insertion in a helix.

The backbone has ideal bonds and angles. Its torsions are fitted so that each helix and strand lies where it is wanted.
"""

from itertools import combinations
from typing import NamedTuple

import gemmi
import numpy as np
from scipy.optimize import least_squares

from pipeline import lines

CODE = "synthetic"


class Piece(NamedTuple):
    kind: str
    letters: str
    centre: tuple[float, float, float] = (0, 0, 0)
    direction: tuple[float, float, float] = (0, 0, 0)


PIECES = (
    Piece("C", "M"),
    Piece("E", "KVVIRVE", (0, 0, 0), (0, 1, 0)),
    Piece("C", "GNPS"),
    Piece("H", "EEEARKIAEWLKRL", (8, 0, 10), (0.15, -1, 0)),
    Piece("C", "GPDA"),
    Piece("E", "QVTYEFH", (9.6, 1, 0), (0, 1, -0.2)),
    Piece("C", "DSNGKP"),
    Piece("E", "WFVIELT", (4.8, 1, 0), (0, -1, 0.1)),
    Piece("C", "DPSD"),
    Piece("H", "EQAYRLMEALKEH", (-2.5, 0, 10), (-0.15, 1, 0)),
    Piece("C", "GSNP"),
    Piece("E", "CRIEYV", (-4.8, 0, 0), (0, -1, -0.1)),
    Piece("C", "E"),
)
# fmt: off
TEMPLATE = "MKVVIRVEGNPSEEEARKIAEWLKRLGPDAQVTYEFHDSNGKPWFVIELTDPSDEQAYRLMEAL--KEHGSNPCRIEYVE"
TARGET =   "MRIVLRIDGDPTEDDAKRVADFLRKIGPEAE----ISYDYHGKWYIVEITDASNEEAFKLIDAIRDHGGKTNPCKVEFIE"
# fmt: on
TORSIONS = {"H": (-62, -43), "E": (-120, 135), "C": (-80, 100)}
STIFFNESS = {"H": 40, "E": 8, "C": 0.3}
RISE = {"H": 1.5, "E": 3.3}
TURN = {"H": 4, "E": 2}
"""So many alpha carbons in a row have their mean on the axis."""
CLOSEST = 5.0
KINDS = "".join(piece.kind * len(piece.letters) for piece in PIECES)
SEQUENCE = "".join(piece.letters for piece in PIECES)
STARTS = np.cumsum([0] + [len(piece.letters) for piece in PIECES])[:-1]


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def backbone(torsions: np.ndarray) -> np.ndarray:
    """N, CA and C of each residue, from its phi and psi in radians."""
    frame, points = np.eye(3), [np.zeros(3)]
    for phi, psi in torsions.reshape(-1, 2):
        for length, angle, twist in ((1.458, 111.2, phi), (1.525, 116.2, psi), (1.329, 121.7, np.pi)):
            points.append(points[-1] + length * frame[:, 0])
            bend = np.pi - np.radians(angle)
            cos, sin, cos_bend, sin_bend = np.cos(twist), np.sin(twist), np.cos(bend), np.sin(bend)
            turn = [
                [cos_bend, -sin_bend, 0],
                [cos * sin_bend, cos * cos_bend, -sin],
                [sin * sin_bend, sin * cos_bend, cos],
            ]
            frame = frame @ turn
    return np.array(points)


def wanted_axes() -> tuple[np.ndarray, np.ndarray]:
    """Weights that make points on the axes out of alpha carbons, and where those points should be."""
    weights, points = [], []
    for start, piece in zip(STARTS, PIECES, strict=True):
        if piece.kind == "C":
            continue
        n_points = len(piece.letters) - TURN[piece.kind] + 1
        for step in range(n_points):
            row = np.zeros(len(SEQUENCE))
            row[start + step : start + step + TURN[piece.kind]] = 1 / TURN[piece.kind]
            weights.append(row)
            along = RISE[piece.kind] * (step - (n_points - 1) / 2)
            points.append(piece.centre + along * unit(np.array(piece.direction)))
    return np.array(weights), np.array(points)


def folded() -> np.ndarray:
    """The chain is fitted by the distances between the points on its axes, which do not depend on how it lies."""
    weights, wanted = wanted_axes()
    first, second = np.array(list(combinations(range(len(wanted)), 2)))[::3].T
    distances = np.linalg.norm(wanted[first] - wanted[second], axis=1)
    near, far = np.triu_indices(len(SEQUENCE), 3)
    differences = np.vstack(
        [weights[first] - weights[second], np.eye(len(SEQUENCE))[near] - np.eye(len(SEQUENCE))[far]]
    )
    goals = np.concatenate([distances, np.full(len(near), CLOSEST)])
    is_clash_term = np.arange(len(goals)) >= len(distances)
    ideal = np.radians([TORSIONS[kind] for kind in KINDS]).ravel()
    stiffness = np.repeat([STIFFNESS[kind] for kind in KINDS], 2)
    pivots = np.array([3 * residue + atom for residue in range(len(SEQUENCE)) for atom in (0, 1)])

    def spans(chain: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        vectors = differences @ chain[1::3]
        excess = np.linalg.norm(vectors, axis=1) - goals
        return vectors, excess, np.where(is_clash_term, 2.0 * (excess < 0), 0.4)

    def residuals(torsions: np.ndarray) -> np.ndarray:
        _, excess, scale = spans(backbone(torsions))
        return np.concatenate([scale * excess, stiffness * (torsions - ideal)])

    def jacobian(torsions: np.ndarray) -> np.ndarray:
        chain = backbone(torsions)
        vectors, _, scale = spans(chain)
        moves = np.cross(unit(chain[pivots + 1] - chain[pivots]), chain[1::3, None] - chain[pivots])
        moves *= (np.arange(1, len(chain), 3)[:, None] > pivots)[..., None]
        slopes = np.einsum("ptx,px->pt", np.tensordot(differences, moves, 1), unit(vectors))
        return np.vstack([scale[:, None] * slopes, np.diag(stiffness)])

    draw = np.random.default_rng(1)
    starts = [ideal + (stiffness < 1) * draw.normal(0, 1.2, len(ideal)) for _ in range(6)]
    fits = [least_squares(residuals, start, jacobian, max_nfev=40) for start in starts]
    return backbone(min(fits, key=lambda fit: fit.cost).x)


def atoms(chain: np.ndarray, residue: int) -> dict[str, np.ndarray]:
    nitrogen, alpha, carbon, following = chain[3 * residue : 3 * residue + 4]
    oxygen = carbon + 1.23 * unit(unit(carbon - alpha) + unit(carbon - following))
    found = {"N": nitrogen, "CA": alpha, "C": carbon, "O": oxygen}
    if SEQUENCE[residue] != "G":
        inward, onward = alpha - nitrogen, carbon - alpha
        found["CB"] = alpha - 0.583 * np.cross(inward, onward) + 0.568 * inward - 0.541 * onward
    return found


def pdb_text() -> str:
    names = [gemmi.expand_one_letter(letter, gemmi.ResidueKind.AA) for letter in SEQUENCE]
    helices, strands, records = [], [], []
    for start, piece in zip(STARTS, PIECES, strict=True):
        end = start + len(piece.letters)
        if piece.kind == "H":
            number = len(helices) + 1
            helices.append(
                f"HELIX  {number:3} {number:3} {names[start]} A {start + 1:4}  {names[end - 1]} A {end:4}  1"
            )
        elif piece.kind == "E":
            number = len(strands) + 1
            strands.append(f"SHEET    1  S{number} 1 {names[start]} A{start + 1:4}  {names[end - 1]} A{end:4}  0")
    chain = folded()
    chain -= chain.mean(axis=0)
    for residue, name in enumerate(names):
        for atom, point in atoms(chain, residue).items():
            label = f"{len(records) + 1:5}  {atom:3} {name} A{residue + 1:4}"
            place = "".join(f"{value:8.3f}" for value in point)
            records.append(f"ATOM  {label}    {place}  1.00 20.00           {atom[0]}")
    title = "TITLE     SYNTHETIC DATA, MADE TO TRY ALNWRIGHT ON. NO REAL PROTEIN"
    return lines([title, *helices, *strands, *records, "TER", "END"])


def files() -> dict[str, str]:
    alignment = [
        "C; Synthetic data, made to try Alnwright on. It describes no real protein.",
        "",
        ">P1;template",
        f"structureX:{CODE}:1:A:{len(SEQUENCE)}:A:synthetic template:synthetic: 2.00: 0.20",
        f"{TEMPLATE}*",
        "",
        ">P1;target",
        "sequence:target:::::synthetic target:synthetic::",
        f"{TARGET}*",
    ]
    return {"alignment.ali": lines(alignment), f"{CODE}.pdb": pdb_text()}
