"""Gives each helix a colour that it keeps through edits."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from threading import Lock

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.consensus_structure import structure_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import IS_LETTER, Indices

N_HELIX_COLOURS = 10
_MOST_OTHER_TRACKS = 1000

IdPair = tuple[int, int]
"""The ids of two columns."""


class _Memory:
    """The colours of one structure, which may take several lines. It forgets no pair, as undo may bring it back."""

    def __init__(self) -> None:
        self.by_pair: dict[IdPair, int] = {}
        self._by_column: dict[int, int] = {}
        self._texts: list[bytes] = []
        self._ids: Indices | None = None
        self._colours: list[Indices] = []

    def colours(self, texts: list[bytes], ids: Indices, model: Mapping[IdPair, int]) -> list[Indices]:
        """For each line, each column's colour. A new helix that shares pairs with `model` takes their colour."""
        if texts != self._texts or ids is not self._ids:
            self._texts = texts
            self._ids = ids
            self._colours = self._assign(texts, ids, model)
        return self._colours

    def _assign(self, texts: list[bytes], ids: Indices, model: Mapping[IdPair, int]) -> list[Indices]:
        helices = [(line, ends) for line, text in enumerate(texts) for ends in _helices(text)]
        id_pairs = [[(left, right) for left, right in ids[ends].tolist()] for _, ends in helices]
        known = [_commonest(pairs, self.by_pair, model) for pairs in id_pairs]
        uses = Counter(known)
        colours = [np.full(len(ids), UNPAIRED) for _ in texts]
        for (line, ends), pairs, colour in zip(helices, id_pairs, known, strict=True):
            if colour is None:
                colour = self._least_used(pairs, uses)
                uses[colour] += 1
            colours[line][ends] = colour
            for left, right in pairs:
                self.by_pair.setdefault((left, right), colour)
                self._by_column[left] = self._by_column[right] = colour
        return colours

    def _least_used(self, pairs: list[IdPair], uses: Counter[int | None]) -> int:
        """Of those, the one that its columns last had: a helix that is put into another register is the same helix."""
        earlier = Counter(self._by_column.get(column) for pair in pairs for column in pair)
        return min(range(N_HELIX_COLOURS), key=lambda colour: (uses[colour], -earlier[colour]))


def _helices(text: bytes) -> list[Indices]:
    """The (pairs, 2) columns of each. Pseudoknot letters have colours of their own, and are left out."""
    base_pairs = parse_wuss(text)
    is_left = (base_pairs.partners > np.arange(len(text))) & ~IS_LETTER[np.frombuffer(text, np.uint8)]
    lefts = np.flatnonzero(is_left)
    by_helix = defaultdict(list)
    for left, helix in zip(lefts.tolist(), base_pairs.helices[lefts].tolist(), strict=True):
        by_helix[helix].append((left, base_pairs.partners[left]))
    return [np.array(ends) for ends in by_helix.values()]


def _commonest(pairs: list[IdPair], *sources: Mapping[IdPair, int]) -> int | None:
    """By the first of the sources that knows any of the pairs."""
    for source in sources:
        if votes := Counter(source[pair] for pair in pairs if pair in source):
            return max(votes, key=votes.__getitem__)
    return None


class HelixColours:
    """Owns the colours of one alignment's helices, which go by the ids of their columns."""

    def __init__(self) -> None:
        self._consensus = _Memory()
        self._others: dict[int, _Memory] = {}
        self._lock = Lock()  # Figures are drawn while the window goes on painting.

    def of_tracks(self, alignment: Alignment, line_kind: LineKind, positions: list[int]) -> list[Indices]:
        """For each track the colour number of each column, or UNPAIRED."""
        tracks = structure_tracks(alignment)
        texts = [alignment.column_tracks.cells[track].tobytes() for track in tracks]
        with self._lock:
            consensus = self._consensus.colours(texts, alignment.column_ids, {})
            known = dict(zip(tracks, consensus, strict=True)) if line_kind is LineKind.COLUMN_TRACKS else {}
            return [known[each] if each in known else self._of_other(alignment, line_kind, each) for each in positions]

    def _of_other(self, alignment: Alignment, line_kind: LineKind, position: int) -> Indices:
        matrix = alignment.matrices[line_kind]
        item = int(matrix.ids[position])
        memory = self._others.pop(item, None) or _Memory()
        self._others[item] = memory
        if len(self._others) > _MOST_OTHER_TRACKS:
            del self._others[next(iter(self._others))]  # The one that was shown longest ago.
        return memory.colours([matrix.cells[position].tobytes()], alignment.column_ids, self._consensus.by_pair)[0]
