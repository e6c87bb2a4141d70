"""Tells which sequence or track a line continues, and which block it is in."""

from array import array
from bisect import bisect
from itertools import repeat
from typing import NamedTuple

import numpy as np

from alnwright.formats.layout.lines import Labels
from alnwright.formats.stockholm.runs import Run, RunLabels, n_leading
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import Cells, Indices, as_items

Key = str | tuple[str | None, int, str]
"""A sequence's name; or a track's sequence name, which of the rows with that name it follows, and its tag."""
NOT_YET_KNOWN = -2
"""The owner of a track that has come before its sequence, if it has one."""


class Labelled(NamedTuple):
    """The sequences or the tracks so far."""

    ids: "array[int]"
    labels: list[str]
    owners: "array[int]"


class KnownRun(NamedTuple):
    """Lines that began as many items, with ids from `first_id` on."""

    first_id: int
    margins: Cells
    kinds: Indices
    styles: Indices


class Items:
    """Owns the ids of one alignment. A key repeated within a paragraph is another item, never a longer one."""

    def __init__(self) -> None:
        self.paragraph = 0
        self.block_paragraphs = [0]
        self.labelled = {line_kind: Labelled(array("q"), [], array("q")) for line_kind in LineKind}
        self.early_tracks: list[tuple[int, str]] = []
        """The position and the sequence name of each whose owner is NOT_YET_KNOWN."""
        self.firsts: dict[Key, int] = {}
        self.namesakes: dict[Key, list[int]] = {}
        """All items of a key that has several."""
        self._n_seen: dict[Key, int] = {}
        self._last_paragraphs = array("q")
        """By id."""
        self._runs: list[KnownRun] = []

    def __len__(self) -> int:
        return len(self._last_paragraphs)

    def new_ids(self, count: int) -> range:
        self._last_paragraphs.extend(array("q", [-1]) * count)
        return range(len(self) - count, len(self))

    def end_paragraph(self) -> None:
        self.paragraph += 1
        self._n_seen.clear()

    def key_of(self, name: str | None, tag: str | None) -> Key:
        if tag is None:
            assert name is not None
            return name
        return name, 0 if name is None else max(0, self._times_seen(name) - 1), tag

    def _times_seen(self, key: Key) -> int:
        first = self.firsts.get(key)
        return self._n_seen.get(key, first is not None and self._last_paragraphs[first] == self.paragraph)

    def item_for(self, key: Key) -> int:
        n_seen = self._times_seen(key)
        if n_seen:
            items = self.namesakes.setdefault(key, [self.firsts[key]])
            self._n_seen[key] = n_seen + 1
            if n_seen == len(items):
                items.append(self._new_item(key))
            item = items[n_seen]
        elif (first := self.firsts.get(key)) is None:
            item = self.firsts[key] = self._new_item(key)
        else:
            item = first
        self._notice_return(self._last_paragraphs[item])
        self._last_paragraphs[item] = self.paragraph
        return item

    def _notice_return(self, last_paragraph: int) -> None:
        """A blank line alone starts no block: some files set groups of rows, or the tracks, apart with one."""
        if last_paragraph >= self.block_paragraphs[-1]:
            self.block_paragraphs.append(self.paragraph)

    def _new_item(self, key: Key) -> int:
        item = len(self)
        self._last_paragraphs.append(-1)
        line_kind, label, owner = LineKind.SEQUENCES, key, WHOLE
        if not isinstance(key, str):
            name, namesake, label = key
            line_kind = LineKind.COLUMN_TRACKS if name is None else LineKind.RESIDUE_TRACKS
            if name is not None:
                owner = self.namesakes[name][namesake] if namesake else self.firsts.get(name, NOT_YET_KNOWN)
                if owner == NOT_YET_KNOWN:
                    self.early_tracks.append((len(self.labelled[line_kind].ids), name))
        assert isinstance(label, str)
        ids, labels, owners = self.labelled[line_kind]
        ids.append(item)
        labels.append(label)
        owners.append(owner)
        return item

    def row_above(self, name: str, item: int) -> int | None:
        """Of rows that share a name, the last one above this item, or else the first."""
        rows = self.namesakes.get(name)
        return rows[max(0, bisect(rows, item) - 1)] if rows else self.firsts.get(name)

    def keys_in(self, labels: RunLabels) -> dict[LineKind, list[Key]]:
        names, tags, column_tags = labels.labels.values()
        return {
            LineKind.SEQUENCES: list(names),
            LineKind.RESIDUE_TRACKS: list(zip(map(names.__getitem__, labels.owners.tolist()), repeat(0), tags)),
            LineKind.COLUMN_TRACKS: list(zip(repeat(None), repeat(0), column_tags)),
        }

    def n_new(self, labels: RunLabels, keys: dict[LineKind, list[Key]]) -> int:
        """How many lines of a run begin an item, from the first on."""
        count = len(labels.kinds)
        for line_kind, own in keys.items():
            if len(set(own)) < len(own) or not self.firsts.keys().isdisjoint(own):
                seen: dict[Key, int] = {}
                repeats = (at for at, key in enumerate(own) if key in self.firsts or seen.setdefault(key, at) != at)
                count = min(count, int(np.flatnonzero(labels.kinds == line_kind)[next(repeats)]))
        return count

    def add_run(self, labels: RunLabels, keys: dict[LineKind, list[Key]], styles: Indices) -> KnownRun:
        """All of its lines must be new."""
        run = KnownRun(len(self), labels.margins, labels.kinds, styles)
        self._last_paragraphs.extend(array("q", [self.paragraph]) * len(run.kinds))
        ids = {line_kind: run.first_id + np.flatnonzero(run.kinds == line_kind) for line_kind in LineKind}
        for line_kind, labelled in self.labelled.items():
            is_owned = line_kind is LineKind.RESIDUE_TRACKS
            owners = ids[LineKind.SEQUENCES][labels.owners] if is_owned else np.full(len(ids[line_kind]), WHOLE)
            self.firsts.update(zip(keys[line_kind], ids[line_kind].tolist(), strict=True))
            labelled.ids.frombytes(ids[line_kind].astype(np.int64).tobytes())
            labelled.labels.extend(labels.labels[line_kind])
            labelled.owners.frombytes(owners.astype(np.int64).tobytes())
        self._runs.append(run)
        return run

    def repeated_by(self, run: Run, first_key: Key) -> KnownRun | None:
        """The lines of an earlier paragraph whose margins this run has too, from the first on."""
        first = self.firsts[first_key]
        place = bisect(self._runs, first, key=lambda known: known.first_id) - 1
        if place < 0 or (known := self._runs[place]).margins.shape[1] != run.margin:
            return None
        start = first - known.first_id
        margins = known.margins[start : start + len(run.text)]
        is_next = np.frombuffer(self._last_paragraphs, np.int64)[first : first + len(margins)] < self.paragraph
        if as_items(margins).tobytes() != as_items(run.margins[: len(margins)]).tobytes():
            is_next &= (margins == run.margins[: len(margins)]).all(axis=1)
        lines = slice(start, start + n_leading(is_next))
        return KnownRun(first, known.margins[lines], known.kinds[lines], known.styles[lines])

    def continue_run(self, first_id: int, count: int) -> None:
        last_paragraphs = np.frombuffer(self._last_paragraphs, np.int64)[first_id : first_id + count]
        self._notice_return(int(last_paragraphs.max()))
        last_paragraphs[:] = self.paragraph

    def labels_for_writing(self) -> Labels | None:
        """The margins of the runs, where they have the commonest width."""
        if not self._runs:
            return None
        width = int(
            np.bincount([run.margins.shape[1] for run in self._runs], [len(run.kinds) for run in self._runs]).argmax()
        )
        first_id = self._runs[0].first_id
        size = self._runs[-1].first_id + len(self._runs[-1].kinds) - first_id
        labels = Labels(first_id, np.zeros((size, width), np.uint8), np.empty(size, object), np.full(size, -1))
        for run in (run for run in self._runs if run.margins.shape[1] == width):
            places = slice(run.first_id - first_id, run.first_id - first_id + len(run.kinds))
            labels.margins[places] = run.margins
            labels.styles[places] = run.styles
        for ids, texts, _ in self.labelled.values():
            places_of_ids = np.frombuffer(ids, np.int64) - first_id
            is_within = (places_of_ids >= 0) & (places_of_ids < size)
            labels.texts[places_of_ids[is_within]] = np.array(texts, object)[is_within]
        labels.texts[labels.styles < 0] = None
        return labels
