"""Covariance models, through cmalign and cmsearch. The programs are given numbers for names, and plain letters."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alnwright.analysis.profiles.infernal import infernal_program
from alnwright.analysis.profiles.paths import Entry, Path, paths_from
from alnwright.analysis.profiles.profile import THRESHOLD_TAGS, Profile, family_thresholds, plain_letters
from alnwright.analysis.profiles.searching import Domain
from alnwright.base.numbers import numbers
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.family.models import ModelFacts, checksum_of, read_model_facts
from alnwright.io.programs import workplace
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import Range
from alnwright.model.symbols import Cells, Floats, Indices

MARK = b"INFERNAL"
_NODE = re.compile(rb"(?m)^ +\[ MAT[PLR] +[0-9]+ \] +(\S+) +(\S+)")
_BODY = re.compile(rb"(?m)^CM\s*$")
_N_BATCHES = 25
"""The programs do not tell how far they are, so the work is split."""
_FEWEST_TO_ALIGN, _MOST_TO_ALIGN, _FEWEST_TO_SEARCH = 5000, 200_000, 200_000
"""Residues in a batch."""
_SIGNIFICANT_E_VALUE = 0.01
_MEGABASE = 1e6
_STAND_IN_TAILS = b"".join(b"ECM%s 0.5 -8.0 2.0 1600000 400000 0.003\n" % mode for mode in (b"LC", b"GC", b"LI", b"GI"))
"""cmsearch refuses a model without E-value parameters. With -T and without the CYK filter, these decide nothing."""


@dataclass(frozen=True, eq=False)
class CovarianceModel(Profile):
    data: bytes
    facts: ModelFacts
    cutoffs: Mapping[str, float]

    suffix = ".cm"

    @property
    def name(self) -> str:
        return _header_text(self.data, "NAME")

    @property
    def n_states(self) -> int:
        return self.facts.length or 0

    @property
    def is_nucleic(self) -> bool:
        return True

    @property
    def thresholds(self) -> dict[str, float]:
        return dict(self.cutoffs)

    @property
    def is_calibrated(self) -> bool:
        return bool(_header_text(self.data, "ECMLI"))

    @property
    def search_remark(self) -> str:
        if "GA" in self.cutoffs:
            return f"{self.remark} Hits reach GA, {self.cutoffs['GA']:g} bits."
        if self.is_calibrated:
            return f"{self.remark} There is no GA, so hits have an E-value of at most {_SIGNIFICANT_E_VALUE}."
        return f"{self.remark} With no GA and no calibration, hits reach a cautious score for a file of this size."

    def text(self) -> bytes:
        return self.data

    def built_columns(self) -> Indices | None:
        """Its consensus columns in the alignment that it was built from, if it tells them."""
        columns = sorted(int(word) - 1 for words in _NODE.findall(self.data) for word in words if word.isdigit())
        return np.array(columns, np.int64) if len(columns) == self.n_states else None

    def is_built_from(self, alignment: Alignment, progress: Progress = no_progress) -> bool:
        return self.facts.n_rows == alignment.n_rows and self.facts.checksum == checksum_of(alignment, progress)

    def suited_to(self, alignment: Alignment, progress: Progress = no_progress) -> "CovarianceModel":
        columns = self.built_columns()
        if columns is not None and (columns[-1] >= alignment.n_columns or not self.is_built_from(alignment, progress)):
            columns = None
        takes_thresholds = alignment.database is not None and not self.cutoffs
        return replace(self, columns=columns, cutoffs=cutoffs_of(alignment) if takes_thresholds else self.cutoffs)

    def paths(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> list[Path]:
        """Globally, as Rfam adds rows to a seed: a local alignment may leave whole helices unaligned."""
        runs = self._run("cmalign", ["-g", "--outformat", "pfam", "-o"], sequences, progress)
        return [path for batch, text in runs for path in paths_from([sequences[each] for each in batch], text)]

    def scores(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> Floats:
        """As from cmalign with its defaults."""
        scores = np.full(len(sequences), np.nan)
        for _, text in self._run("cmalign", ["-o", "aligned", "--sfile"], sequences, progress):
            for fields in _table(text):
                scores[int(fields[1])] = float(fields[6])
        return scores

    def search_scores(self, sequences: Sequence[Cells], progress: Progress = no_progress) -> Floats:
        """Of each sequence's best hit on its own strand, with cmsearch's filters as open as they cheaply can be."""
        scores = np.full(len(sequences), np.nan)
        options = ["--toponly", "--mid", "--noF6", "-T", "0"]
        for fields in self._search(options, sequences, progress, _FEWEST_TO_ALIGN):
            scores[int(fields[0])] = np.fmax(scores[int(fields[0])], float(fields[14]))
        return scores

    def domains(self, entries: Sequence[Entry], progress: Progress = no_progress) -> list[Domain]:
        n_searched = max(1, 2 * sum(len(entry.symbols) for entry in entries))
        options = ["-Z", f"{n_searched / _MEGABASE:f}"]
        if "GA" in self.cutoffs:
            options += ["-T", str(self.cutoffs["GA"])]
        elif self.is_calibrated:
            options += ["-E", str(_SIGNIFICANT_E_VALUE)]
        else:
            # A log-odds score of s bits comes by chance at a place with a probability of at most 2 ** -s.
            options += ["-T", f"{math.log2(n_searched / _SIGNIFICANT_E_VALUE):.2f}"]
        if not self.is_calibrated:
            options.append("--noF6")
        hits = self._search(options, [entry.symbols for entry in entries], progress, _FEWEST_TO_SEARCH)
        hits.sort(key=lambda fields: -float(fields[14]))
        return [Domain(entries[int(fields[0])], Range(int(fields[7]), int(fields[8])), (0, 0)) for fields in hits]

    def _search(
        self, options: list[str], sequences: Sequence[Cells], progress: Progress, fewest: int
    ) -> list[list[bytes]]:
        """The fields of --tblout."""
        model = self
        if not self.is_calibrated:
            model = replace(self, data=_BODY.sub(_STAND_IN_TAILS + b"CM", self.data, count=1))
        options = [*options, "--nohmmonly", "--noali", "--tblout"]
        runs = model._run("cmsearch", options, sequences, progress, fewest)
        return [fields for _, text in runs for fields in _table(text)]

    def _run(
        self,
        name: str,
        options: list[str],
        sequences: Sequence[Cells],
        progress: Progress,
        fewest: int = _FEWEST_TO_ALIGN,
    ) -> Iterator[tuple[list[int], bytes]]:
        """For each batch, its sequences' numbers and the file that the last option asks for."""
        program = infernal_program(name)
        batches = _batches(sequences, fewest)
        format_option = "--tformat" if name == "cmsearch" else "--informat"
        share = 0.0
        with workplace(lambda _: progress(share)) as place:
            place.write("model", self.data)
            for number, batch in enumerate(batches):
                share = number / len(batches)
                progress(share)
                fasta = "".join(f">{each}\n{plain_letters(sequences[each], is_nucleic=True)}\n" for each in batch)
                place.write("sequences", fasta.replace("X", "N").encode())
                place.run(program, [format_option, "fasta", *options, "result", "model", "sequences"])
                yield batch, place.read(program, "result")


def _batches(sequences: Sequence[Cells], fewest: int) -> list[list[int]]:
    """The numbers of those that have residues."""
    size = max(fewest, min(sum(map(len, sequences)) // _N_BATCHES, _MOST_TO_ALIGN))
    batches: list[list[int]] = []
    room = 0
    for number, symbols in enumerate(sequences):
        if not len(symbols):
            continue
        if room <= 0:
            batches.append([])
            room = size
        batches[-1].append(number)
        room -= len(symbols)
    return batches


def _table(text: bytes) -> list[list[bytes]]:
    return [line.split() for line in text.splitlines() if line.strip() and not line.startswith(b"#")]


def _header_text(data: bytes, tag: str) -> str:
    header = _BODY.split(data, maxsplit=1)[0]
    match = re.search(rb"(?m)^" + tag.encode() + rb" +(.*\S)", header)
    return match[1].decode(errors="replace") if match else ""


def cutoffs_of(alignment: Alignment) -> dict[str, float]:
    if "hmmbuild" in (alignment.family_text("BM") or ""):
        return {}
    return {tag: values[0] for tag, values in family_thresholds(alignment).items()}


def read_cm(source: Source) -> CovarianceModel:
    """The first of the file, with its filter HMM. Raises FormatError."""
    if not source.data.startswith(MARK + b"1/"):
        raise source.error(1, "this is no covariance model of Infernal 1.1; cmconvert reads older ones")
    data = source.data.partition(b"\n" + MARK)[0].rstrip() + b"\n"
    facts = read_model_facts(replace(source, data=data))
    if not facts.length or not _BODY.search(data) or not data.endswith(b"//\n"):
        raise source.error(data.count(b"\n"), "the covariance model is incomplete")
    cutoffs = {tag: values[0] for tag in THRESHOLD_TAGS if (values := numbers(_header_text(data, tag)))}
    return CovarianceModel(data, facts, cutoffs)
