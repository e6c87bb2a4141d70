"""The pairs that arcs and the 2D drawing show: those of the structure, and the significant ones outside it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from alnwright.analysis.covariation.significant import PlacedPairs
from alnwright.base.wording import counted
from alnwright.model.consensus_structure import is_helical_tag
from alnwright.model.symbols import Floats, Indices, Mask
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_pairs import ShownPairs

OUTSIDE = -1
OUTDATED = "outdated: the sequences have been edited since"


@dataclass(frozen=True, eq=False)
class MarkedPairs:
    ends: Indices
    """Shape (pairs, 2)."""
    tracks: Indices
    """For each, the position of its track, or OUTSIDE."""
    evalues: Floats
    """NaN for a pair that is not significant."""
    powers: Floats

    @property
    def is_significant(self) -> Mask:
        return np.asarray(~np.isnan(self.evalues))

    @property
    def is_outside(self) -> Mask:
        return np.asarray(self.tracks == OUTSIDE)


def marked_pairs(scene: Scene) -> MarkedPairs:
    return _merged(scene.shown_pairs(), scene.significant.placed(scene.alignment) if scene.significant else None)


@lru_cache(maxsize=8)
def _merged(shown: ShownPairs | None, placed: PlacedPairs | None) -> MarkedPairs:
    own = [(left, right) for left, right in shown.ends.tolist()] if shown else []
    found = [(left, right) for left, right in placed.ends.tolist()] if placed else []
    numbers = {pair: number for number, pair in enumerate(dict.fromkeys(own + found))}
    tracks = np.full(len(numbers), OUTSIDE)
    evalues, powers = np.full((2, len(numbers)), np.nan)
    if shown:
        tracks[: len(own)] = shown.tracks
    if placed:
        significant = [numbers[pair] for pair in found]
        evalues[significant] = placed.evalues
        powers[significant] = placed.powers
    return MarkedPairs(np.array(list(numbers), np.int64).reshape(-1, 2), tracks, evalues, powers)


def other_contacts(scene: Scene, pairs: MarkedPairs) -> Mask:
    """The pairs of R-scape's tracks for triplets and the like, which form no helix."""
    labels = scene.alignment.column_tracks.labels
    return np.isin(pairs.tracks, [track for track in scene.paired_tracks() if not is_helical_tag(labels[track])])


def has_old_evalues(scene: Scene) -> bool:
    return scene.significant is not None and scene.significant.are_outdated(scene.alignment)


def structure_title(scene: Scene) -> str:
    tracks = scene.paired_tracks()
    if not tracks:
        return "no structure"
    first = scene.alignment.column_tracks.labels[tracks[0]]
    return f"{first} and {len(tracks) - 1:,} more" if len(tracks) > 1 else first


def pair_text(scene: Scene, pairs: MarkedPairs, number: int) -> str:
    left, right = pairs.ends[number].tolist()
    track = int(pairs.tracks[number])
    where = "outside the structure" if track == OUTSIDE else f"paired in {scene.alignment.column_tracks.labels[track]}"
    lines = [f"Columns {left + 1:,} and {right + 1:,}, {where}"]
    if pairs.is_significant[number]:
        power = "" if np.isnan(pairs.powers[number]) else f", power {pairs.powers[number]:.2f}"
        lines.append(f"They covary significantly: E-value {pairs.evalues[number]:.2g}{power}")
        if has_old_evalues(scene):
            lines.append(f"That is {OUTDATED}")
    return "\n".join(lines)


def offer_text(scene: Scene, pairs: MarkedPairs, number: int) -> str:
    """For a pair outside the structure: what a click on it does."""
    shares_column = np.isin(pairs.ends, pairs.ends[number]).any(axis=1)
    in_the_way = pairs.ends[shares_column & ~pairs.is_outside & ~other_contacts(scene, pairs)]
    names = " and ".join(f"{left + 1}:{right + 1}" for left, right in in_the_way.tolist())
    offer = f"Click to pair them, in place of {names}" if names else "Click to pair them"
    return f"{pair_text(scene, pairs, number)}\n{offer}"


def significance_summary(scene: Scene) -> str:
    significant = scene.significant
    if significant is None:
        return ""
    pairs = marked_pairs(scene)
    n_significant = int(pairs.is_significant.sum())
    found = counted(n_significant, "significant pair") if n_significant else "no significant pairs"
    text = f"{significant.name}: {found} at E ≤ {significant.limit:g}"
    if n_significant:
        text += f", {int(pairs.is_outside.sum()) or 'none'} outside the structure"
    if n_lost := significant.n_lost(scene.alignment):
        text += f"; {n_lost:,} more went with removed columns"
    if significant.misfit:
        text += ". The file did not fit this alignment when it was loaded"
    return f"{text}. The test is {OUTDATED}." if has_old_evalues(scene) else f"{text}."
