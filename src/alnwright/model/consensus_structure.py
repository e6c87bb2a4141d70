"""The consensus structure of an RNA, which R2R and R-scape spread over SS_cons and the tracks named after it."""

import re
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.symbols import Indices

MAIN_TAG = "SS_cons"
_OTHER_CONTACTS = re.compile(r"SS_cons_(nc|tr|sc|xc|pc|rm[0-9]+)(_.*)?", re.DOTALL)
"""R-scape's tracks of non-canonical pairs, triplets, side and cross covariation, and 3D motifs."""


class Pair(NamedTuple):
    left: int
    right: int
    track: int
    """Its position among the column tracks."""


def is_structure_tag(tag: str) -> bool:
    return tag.startswith(MAIN_TAG)


def is_helical_tag(tag: str) -> bool:
    """Whether the pairs of such a track are meant to be Watson-Crick or GU."""
    return not _OTHER_CONTACTS.fullmatch(tag)


def structure_tracks(alignment: Alignment) -> list[int]:
    """Their positions, that of SS_cons first. None for a protein."""
    labels = alignment.column_tracks.labels if alignment.alphabet.is_nucleic else []
    positions = [position for position, tag in enumerate(labels) if is_structure_tag(tag)]
    return sorted(positions, key=lambda position: labels[position] != MAIN_TAG)


def structure_pairs(alignment: Alignment) -> list[Pair]:
    """Each once, under the first track that has it, by columns. One column may be in several."""
    tracks: dict[tuple[int, int], int] = {}
    for position in structure_tracks(alignment):
        partners = parse_wuss(alignment.column_tracks.cells[position].tobytes()).partners
        for left in np.flatnonzero(partners > np.arange(len(partners))).tolist():
            tracks.setdefault((left, int(partners[left])), position)
    return sorted(Pair(left, right, track) for (left, right), track in tracks.items())


def helical_pairs(alignment: Alignment) -> Indices:
    """Shape (pairs, 2): the columns of those in which a row's bases should pair."""
    labels = alignment.column_tracks.labels
    pairs = [(pair.left, pair.right) for pair in structure_pairs(alignment) if is_helical_tag(labels[pair.track])]
    return np.array(pairs, np.int64).reshape(-1, 2)
