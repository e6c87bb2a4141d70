"""Scans rows for motifs by the rules of MAST 5."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, TO_UPPER, Cells, Floats, Indices, runs_of
from alnwright.motifs.alphabets import DNA, strand_averaged
from alnwright.motifs.hits import HIT_DTYPE, Hits
from alnwright.motifs.matrices import MotifSet, letter_counts, numbered_motifs
from alnwright.motifs.scanning.scoring import Scaled, combined_pvalues, sequence_pvalues, significant
from alnwright.motifs.scanning.windows import CHAIN_END, ROW_END, WindowScorer

Background = Literal["mast", "file", "alignment"]
_CHUNK_CELLS = 1 << 19
_NEWLINE = ord("\n")


@dataclass(frozen=True)
class ScanOptions:
    threshold: float = 1e-4
    both_strands: bool = True
    """Only DNA motifs have two strands."""
    background: Background = "mast"


class Found(NamedTuple):
    hits: Hits
    pvalues: Floats
    """The combined p-value of each row that was asked for; NaN where it is not known."""


def _background(motifs: MotifSet, alignment: Alignment, choice: Background, is_stranded: bool) -> Floats:
    if choice == "alignment":
        counts = sum(
            letter_counts(cells.reshape(-1, 1), motifs.alphabet)[0] for _, cells in alignment.sequences.chunks()
        )
        frequencies = (counts + np.ones(len(motifs.background))) / (np.sum(counts) + len(motifs.background))
    elif choice == "file" or motifs.alphabet.background is None:
        frequencies = motifs.background
    else:
        frequencies = np.array(motifs.alphabet.background)
    rounded = np.array([significant(value, 8) for value in frequencies])
    return strand_averaged(rounded) if is_stranded else rounded


class Scanner:
    """Owns the scaled score tables of one set of motifs, and finds their hits in any rows."""

    def __init__(self, motifs: MotifSet, alignment: Alignment, options: ScanOptions) -> None:
        """Raises FormatError if the motifs are of protein and the alignment is not, or the other way round."""
        kind = motifs.alphabet.kind
        if kind.is_nucleic != alignment.alphabet.is_nucleic:
            raise FormatError(
                motifs.path, motifs.alphabet_line, f"these are {kind} motifs, and the alignment is {alignment.alphabet}"
            )
        self.motif_set = motifs
        self.options = options
        self.stranded = motifs.alphabet is DNA and options.both_strands
        self.threshold = options.threshold
        self.motifs = numbered_motifs(motifs)
        background = _background(motifs, alignment, options.background, self.stranded)
        scaled = {
            number: Scaled.of(matrix, motifs.alphabet, background) for number, matrix in enumerate(motifs.matrices, 1)
        }
        self._scaled = {number: each for number, each in scaled.items() if each}
        self.out_of_reach = {
            number: each.best_pvalue for number, each in self._scaled.items() if each.best_pvalue >= self.threshold
        }
        """For the motifs that can have no hit at this threshold, the p-value of a perfect match."""
        tables = []
        for each in self._scaled.values():
            tables.append(each.table)
            if self.stranded:
                tables.append(each.reverse_complement())
        self._scorer = WindowScorer(tables) if tables else None
        codes = np.where(IS_LETTER, TO_UPPER, ord("X")) - ord("A")
        codes[[ord(CHAIN_BREAK), _NEWLINE]] = CHAIN_END, ROW_END
        self._codes = codes.astype(np.uint8).tobytes()
        self._gaps = np.flatnonzero(alignment.is_gap).astype(np.uint8).tobytes()

    def find(self, alignment: Alignment, rows: Indices, progress: Progress = no_progress) -> Found:
        hits = [np.zeros(0, HIT_DTYPE)]
        pvalues = np.ones(len(rows))
        step = max(1, _CHUNK_CELLS // (alignment.n_columns + 1))
        for first in range(0, len(rows) if self._scorer else 0, step):
            progress(first / len(rows))
            own = rows[first : first + step]
            found, pvalues[first : first + step] = self._scan(alignment.sequences.cells[own])
            found["item"] = alignment.sequences.ids[own[found["item"]]]
            hits.append(found)
        return Found(np.concatenate(hits), pvalues)

    def _scan(self, cells: Cells) -> Found:
        """Hits come with the position of their row among `cells` as their item."""
        assert self._scorer is not None
        lines = np.hstack([cells, np.full((len(cells), 1), _NEWLINE, np.uint8)]).tobytes()
        text = np.frombuffer(lines.translate(self._codes, self._gaps), np.uint8)
        ends = np.flatnonzero(text >= ROW_END)
        starts = np.append(0, ends[:-1] + 1)
        first_chains = np.flatnonzero(np.append(True, text[ends[:-1]] == ROW_END))
        row_of_chain = np.searchsorted(first_chains, np.arange(len(ends)), "right") - 1

        totals = iter(self._scorer.totals(text))
        candidates = []
        pvalues = []
        fits = []
        for number, scaled in self._scaled.items():
            forward = next(totals)
            best = np.maximum(forward, next(totals)) if self.stranded else forward
            n_windows = np.maximum(ends - starts - scaled.width + 1, 0)
            # Every other stretch between these bounds is one chain's windows.
            bounds = np.stack([starts, starts + n_windows], axis=1).ravel()
            tops = np.maximum.reduceat(best, bounds)[::2]
            tops[n_windows == 0] = 0
            in_rows = np.add.reduceat(n_windows, first_chains) * (2 if self.stranded else 1)
            pvalues.append(sequence_pvalues(scaled.pvalues[np.maximum.reduceat(tops, first_chains)], in_rows))
            fits.append(in_rows > 0)

            places = np.flatnonzero(best >= scaled.least_total_below(self.threshold))
            places = places[places + scaled.width <= ends[np.searchsorted(ends, places)]]
            found = np.zeros(len(places), HIT_DTYPE)
            found["motif"] = number
            found["start"] = places
            found["end"] = places + scaled.width - 1
            found["is_reverse"] = best[places] > forward[places]
            found["score"] = scaled.scores(best[places].astype(np.int64))
            found["pvalue"] = scaled.pvalues[best[places]]
            candidates.append(found)

        hits = choose_hits(np.concatenate(candidates))
        chains = np.searchsorted(ends, hits["start"])
        hits["item"] = row_of_chain[chains]
        own_first = first_chains[hits["item"]]
        # A chain break takes a place in the text, and none in the sequence.
        offsets = (starts[own_first] + chains - own_first - 1).astype(np.int32)
        hits["start"] -= offsets
        hits["end"] -= offsets
        return Found(hits, combined_pvalues(np.array(pvalues), np.array(fits)))


def choose_hits(candidates: Hits) -> Hits:
    """Resolve overlaps as MAST does, visiting `candidates` in their order: by motif, and then from left to right."""
    order = np.argsort(candidates["start"], kind="stable")
    overlaps_earlier = candidates["start"][order[1:]] <= np.maximum.accumulate(candidates["end"][order])[:-1]
    is_kept = np.ones(len(candidates), np.bool_)
    clusters = np.array(runs_of(overlaps_earlier), np.int64).reshape(-1, 2)
    # Most clusters are of two, where the later one must be better to take the other's place.
    is_pair = clusters[:, 1] - clusters[:, 0] == 1
    earlier, later = np.sort(order[clusters[is_pair]], axis=1).T
    is_kept[np.where(candidates["pvalue"][later] < candidates["pvalue"][earlier], earlier, later)] = False
    for first, stop in clusters[~is_pair].tolist():
        cluster = np.sort(order[first : stop + 1])
        starts, ends, pvalues = (candidates[name][cluster].tolist() for name in ("start", "end", "pvalue"))
        accepted: list[int] = []
        for hit in range(len(cluster)):
            rivals = [other for other in accepted if starts[other] <= ends[hit] and ends[other] >= starts[hit]]
            if not rivals or pvalues[hit] < math.prod(pvalues[other] for other in rivals):
                accepted = [other for other in accepted if other not in rivals] + [hit]
        is_kept[cluster] = False
        is_kept[cluster[accepted]] = True
    return np.asarray(candidates[order[is_kept[order]]])
