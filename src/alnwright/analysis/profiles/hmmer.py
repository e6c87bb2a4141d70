"""Profile HMMs, through pyhmmer.

Easel wants names that are unique and symbols of its own alphabets, so it is given numbers and plain letters.
Its builders and pipelines must not be shared between threads, so each call makes its own.
"""

import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from alnwright.analysis.profiles.paths import Entry, Path, paths_from
from alnwright.analysis.profiles.profile import (
    Profile,
    family_thresholds,
    is_covariance_family,
    plain_letters,
    plain_rows,
)
from alnwright.analysis.profiles.searching import Domain
from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import HMMER
from alnwright.base.parallel import Result, in_parallel
from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.ranges import Range
from alnwright.model.symbols import Cells, Floats

_CUTOFFS = {"GA": "gathering", "TC": "trusted", "NC": "noise"}
BATCH = 32
"""Sequences to a call of the library, which cannot be cancelled within one."""
_LARGEST_BATCH = 128
_LEAST_BATCHES = 32
_LOWEST_SCORE = -1e6
_LONGEST_ALIGNED = 100_000
"""HMMER's own limit."""
_MATRIX_CELLS = 40_000_000
"""States times residues, over all threads: about a gigabyte of HMMER's matrices."""
_SEARCH_BATCH = 2000
_MEGABASE = 1e6


@dataclass(frozen=True, eq=False)
class ProfileHmm(Profile):
    hmm: Any

    suffix = ".hmm"
    is_local = True

    @property
    def name(self) -> str:
        return str(self.hmm.name)

    @property
    def n_states(self) -> int:
        return int(self.hmm.M)

    @property
    def is_nucleic(self) -> bool:
        return bool(self.hmm.alphabet.is_nucleotide())

    @property
    def thresholds(self) -> dict[str, float]:
        return {tag: pair[0] for tag, name in _CUTOFFS.items() if (pair := getattr(self.hmm.cutoffs, name))}

    def suited_to(self, alignment: Alignment, progress: Progress = no_progress) -> "ProfileHmm":
        hmm = self.hmm.copy()
        if is_covariance_family(alignment):
            # hmmbuild copies the thresholds of an Rfam seed, though they are on the scale of its covariance model.
            for tag, values in family_thresholds(alignment).items():
                if math.isclose(self.thresholds.get(tag, math.inf), values[0], abs_tol=0.01):
                    setattr(hmm.cutoffs, _CUTOFFS[tag], None)
        elif alignment.database and not self.thresholds:
            _set_thresholds(hmm, alignment)
        return replace(self, hmm=hmm)

    def paths(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> list[Path]:
        return _paths_of(self, sequences, progress)

    def scores(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> Floats:
        """As from hmmsearch --max."""
        scores = np.full(len(sequences), np.nan)
        with using_hmmer():
            from pyhmmer import plan7

            def score(batch: slice) -> None:
                pipeline = plan7.Pipeline(self.hmm.alphabet, bias_filter=False, F1=1, F2=1, F3=1, T=_LOWEST_SCORE)
                for hit in pipeline.search_hmm(self.hmm, self.digital(sequences[batch], batch.start)):
                    scores[int(hit.name)] = hit.score

            _in_batches(score, self, sequences, progress)
        return scores

    def domains(self, entries: Sequence[Entry], progress: Progress = no_progress) -> list[Domain]:
        return _find_domains(self, entries, progress)

    def text(self) -> bytes:
        stream = io.BytesIO()
        self.hmm.write(stream)
        return stream.getvalue()

    def digital(self, sequences: Sequence[Cells], first: int = 0) -> Any:
        """Each is named by its number, counted from `first`."""
        from pyhmmer import easel

        alphabet = self.hmm.alphabet
        texts = (plain_letters(cells, alphabet.is_nucleotide()) for cells in sequences)
        named = (easel.TextSequence(name=str(number), sequence=text) for number, text in enumerate(texts, first))
        return easel.TextSequenceBlock(named).digitize(alphabet)


@contextmanager
def using_hmmer() -> Iterator[None]:
    HMMER.require()
    try:
        yield
    except (EditError, FormatError):
        raise
    except (ValueError, RuntimeError, OverflowError, EOFError) as error:
        raise EditError(f"HMMER says: {' '.join(str(error).split())}") from error


def _set_thresholds(hmm: Any, alignment: Alignment) -> None:
    if not is_covariance_family(alignment):
        for tag, values in family_thresholds(alignment).items():
            setattr(hmm.cutoffs, _CUTOFFS[tag], (values[0], values[-1]))


def build_hmm(alignment: Alignment) -> ProfileHmm:
    """As hmmbuild does, with --hand if there is an RF track."""
    with using_hmmer():
        from pyhmmer import easel, plan7

        kinds = {Alphabet.DNA: easel.Alphabet.dna, Alphabet.RNA: easel.Alphabet.rna}
        alphabet = kinds.get(alignment.alphabet, easel.Alphabet.amino)()
        rows = [easel.TextSequence(name=name, sequence=text) for name, text in plain_rows(alignment).items()]
        words = {tag: "_".join((alignment.family_text(tag) or "").split()) for tag in ("ID", "AC")}
        msa = easel.TextMSA(name=words["ID"] or "alignment", sequences=rows)
        architecture = "fast"
        is_match = alignment.marked_columns("RF")
        if is_match is not None and is_match.any():
            msa.reference = "".join(np.where(is_match, "x", "."))
            architecture = "hand"
        if (is_masked := alignment.marked_columns("MM")) is not None:
            msa.model_mask = "".join(np.where(is_masked, "m", "."))
        builder = plan7.Builder(alphabet, architecture=architecture)
        hmm = builder.build_msa(msa.digitize(alphabet), plan7.Background(alphabet))[0]
        hmm.accession = words["AC"] or None
        hmm.description = alignment.family_text("DE") or None
        hmm.command_line = None
        _set_thresholds(hmm, alignment)
        # pyhmmer gives the columns only in the profile's text, where they follow each state's emissions.
        states = re.findall(rb"(?m)^ +[0-9]+(?: +(?:[0-9]+\.[0-9]+|\*))+ +([0-9]+) ", ProfileHmm(hmm).text())
        return ProfileHmm(hmm, columns=np.array(states).astype(np.int64) - 1)


def read_hmm(source: Source) -> ProfileHmm:
    """The first of the file."""
    try:
        with using_hmmer():
            from pyhmmer import plan7

            with plan7.HMMFile(io.BytesIO(source.data)) as file:
                hmm = file.read()
            if hmm is None:
                raise EditError("there is none in it")
            hmm.validate(1e-3)
    except EditError as error:
        raise FormatError(source.path, None, f"no profile HMM can be read. {error}") from error
    return ProfileHmm(hmm)


def _in_batches(
    work: Callable[[slice], Result], profile: ProfileHmm, sequences: Sequence[Cells], progress: Progress
) -> list[Result]:
    """On as many cores as HMMER's matrices leave room for."""
    # Each call sets the profile up again, so many sequences go in larger batches.
    size = min(max(BATCH, len(sequences) // _LEAST_BATCHES), _LARGEST_BATCH)
    batches = [slice(first, first + size) for first in range(0, len(sequences), size)]
    longest = max(map(len, sequences), default=0)
    return in_parallel(work, batches, progress, _MATRIX_CELLS // max(1, profile.n_states * longest))


def _paths_of(profile: ProfileHmm, sequences: Sequence[Cells], progress: Progress) -> list[Path]:
    """As hmmalign finds them."""
    if max(map(len, sequences), default=0) > _LONGEST_ALIGNED:
        raise EditError(f"HMMER aligns at most {_LONGEST_ALIGNED:,} residues; search the sequence for its domains.")
    with using_hmmer():
        from pyhmmer import plan7

        def align(batch: slice) -> list[Path]:
            aligner = plan7.TraceAligner()
            text = io.BytesIO()
            block = profile.digital(sequences[batch])
            traces = aligner.compute_traces(profile.hmm, block)
            aligner.align_traces(profile.hmm, block, traces, all_consensus_cols=True).write(text, "pfam")
            return paths_from(sequences[batch], text.getvalue())

        return [path for paths in _in_batches(align, profile, sequences, progress) for path in paths]


def _find_domains(profile: ProfileHmm, entries: Sequence[Entry], progress: Progress) -> list[Domain]:
    """The aligned stretches that reach the profile's GA, or else HMMER's inclusion thresholds, the best first."""
    if not entries:
        return []
    alphabet = profile.hmm.alphabet
    options: dict[str, Any] = {"bit_cutoffs": "gathering"} if "GA" in profile.thresholds else {}
    with using_hmmer():
        from pyhmmer import plan7

        if alphabet.is_nucleotide():
            make_pipeline = plan7.LongTargetsPipeline
            options["Z"] = sum(len(entry.symbols) for entry in entries) / _MEGABASE
        else:
            make_pipeline = plan7.Pipeline
            options["Z"] = len(entries)
        found = []
        for first in range(0, len(entries), _SEARCH_BATCH):
            progress(first / len(entries))
            block = profile.digital([entry.symbols for entry in entries[first : first + _SEARCH_BATCH]], first)
            found.append(make_pipeline(alphabet, **options).search_hmm(profile.hmm, block))
        # A domain's E-value depends on how many sequences were reported, so all batches are judged together.
        return [
            Domain(
                entries[int(hit.name)],
                Range(aligned.target_from, aligned.target_to),
                (aligned.hmm_from - 1, profile.hmm.M - aligned.hmm_to),
            )
            for hit in found[0].merge(*found[1:]).included
            for aligned in (each.alignment for each in hit.domains.included)
        ]
