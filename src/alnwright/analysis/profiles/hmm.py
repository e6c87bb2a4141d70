"""Building, reading and writing a profile, and scoring rows against it.

Easel wants names that are unique and symbols of its own alphabets, so it is given numbers and plain letters.
Its builders and pipelines must not be shared between threads, so each call makes its own.
"""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import HMMER
from alnwright.base.numbers import numbers
from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import open_source
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import NUCLEOTIDE_LETTERS, Alphabet
from alnwright.model.symbols import IS_LETTER, TO_UPPER, Cells, Floats, Indices, table_of

THRESHOLDS = {"GA": "gathering", "TC": "trusted", "NC": "noise"}
BATCH = 32
"""Sequences to a call of the library, which cannot be cancelled within one."""
_LOWEST_SCORE = -1e6


@dataclass(frozen=True, eq=False)
class ProfileHmm:
    hmm: Any
    columns: Indices | None = None
    """For a profile built from the alignment as it is now, the column of each match state."""

    @property
    def thresholds(self) -> dict[str, float]:
        """For whole sequences."""
        return {tag: pair[0] for tag, name in THRESHOLDS.items() if (pair := getattr(self.hmm.cutoffs, name))}

    def text(self) -> bytes:
        stream = io.BytesIO()
        self.hmm.write(stream)
        return stream.getvalue()

    def digital(self, sequences: Sequence[Cells], first: int = 0) -> Any:
        """Each is named by its number, counted from `first`."""
        from pyhmmer import easel

        alphabet = self.hmm.alphabet
        texts = (_plain(cells, alphabet.is_nucleotide()) for cells in sequences)
        named = (easel.TextSequence(name=str(number), sequence=text) for number, text in enumerate(texts, first))
        return easel.TextSequenceBlock(named).digitize(alphabet)

    def check_suits(self, alphabet: Alphabet) -> None:
        if self.hmm.alphabet.is_nucleotide() != alphabet.is_nucleic:
            raise EditError(f"The profile {self.hmm.name} is not one for {alphabet}.")


@contextmanager
def using_hmmer() -> Iterator[None]:
    HMMER.require()
    try:
        yield
    except (EditError, FormatError):
        raise
    except (ValueError, RuntimeError, OverflowError, EOFError) as error:
        raise EditError(f"HMMER says: {' '.join(str(error).split())}") from error


def _plain(cells: Cells, is_nucleic: bool) -> str:
    is_known = table_of(NUCLEOTIDE_LETTERS) if is_nucleic else IS_LETTER
    upper = TO_UPPER[cells]
    return bytes(np.where(is_known[upper], upper, np.uint8(ord("N" if is_nucleic else "X")))).decode()


def symbols_of(alignment: Alignment, row: int) -> Cells:
    return np.asarray(alignment.sequences.cells[row, alignment.taken_columns(row)])


def _set_thresholds(hmm: Any, alignment: Alignment) -> None:
    for tag, name in THRESHOLDS.items():
        if values := numbers(alignment.family_text(tag) or ""):
            setattr(hmm.cutoffs, name, (values[0], values[-1]))


def profile_for(alignment: Alignment, given: ProfileHmm | None) -> ProfileHmm:
    """The one from a file, or else the alignment's own. The HMM of a family's folder leaves its thresholds to DESC."""
    if given is None:
        return build_hmm(alignment)
    if given.thresholds or alignment.database is None:
        return given
    hmm = given.hmm.copy()
    _set_thresholds(hmm, alignment)
    return ProfileHmm(hmm)


def build_hmm(alignment: Alignment) -> ProfileHmm:
    """As hmmbuild does, with --hand if there is an RF track."""
    with using_hmmer():
        from pyhmmer import easel, plan7

        kinds = {Alphabet.DNA: easel.Alphabet.dna, Alphabet.RNA: easel.Alphabet.rna}
        alphabet = kinds.get(alignment.alphabet, easel.Alphabet.amino)()
        rows = []
        for row, cells in enumerate(alignment.sequences.cells):
            letters = np.frombuffer(_plain(cells, alignment.alphabet.is_nucleic).encode(), np.uint8)
            text = bytes(np.where(IS_LETTER[cells], letters, np.uint8(ord("-")))).decode()
            if text.strip("-"):
                rows.append(easel.TextSequence(name=str(row), sequence=text))
        if not rows:
            raise EditError("The alignment has no residues to build a profile from.")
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
        return ProfileHmm(hmm, np.array(states).astype(np.int64) - 1)


def read_hmm(path: str, progress: Progress = no_progress) -> ProfileHmm:
    """The first of the file."""
    data = open_source(path, progress).data
    try:
        with using_hmmer():
            from pyhmmer import plan7

            with plan7.HMMFile(io.BytesIO(data)) as file:
                hmm = file.read()
            if hmm is None:
                raise EditError("there is none in it")
            hmm.validate(1e-3)
    except EditError as error:
        raise FormatError(path, None, f"no profile HMM can be read. {error}") from error
    return ProfileHmm(hmm)


def row_scores(profile: ProfileHmm, alignment: Alignment, progress: Progress = no_progress) -> Floats:
    """Bit scores, as from hmmsearch --max. NaN for a row in which no domain is found."""
    profile.check_suits(alignment.alphabet)
    scores = np.full(alignment.n_rows, np.nan)
    with using_hmmer():
        from pyhmmer import plan7

        pipeline = plan7.Pipeline(profile.hmm.alphabet, bias_filter=False, F1=1, F2=1, F3=1, T=_LOWEST_SCORE)
        for first in range(0, alignment.n_rows, BATCH):
            progress(first / alignment.n_rows)
            rows = range(first, min(first + BATCH, alignment.n_rows))
            block = profile.digital([symbols_of(alignment, row) for row in rows], first)
            for hit in pipeline.search_hmm(profile.hmm, block):
                scores[int(hit.name)] = hit.score
            pipeline.clear()
    return scores
