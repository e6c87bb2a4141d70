"""MAFFT, MUSCLE and Kalign. They are given numbers and plain letters, and only the gaps are taken from their answer."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from alnwright.analysis.aligning import kalign_worker
from alnwright.analysis.aligning.kalign_worker import RESULT
from alnwright.base.errors import EditError
from alnwright.base.extras import KALIGN
from alnwright.base.progress import Progress, no_progress
from alnwright.io.programs import Program, Workplace, find_program, own_script, workplace
from alnwright.model.symbols import TO_UPPER, Cells, Indices, as_cells, table_of, translation

TITLES = {"mafft": "MAFFT", "muscle": "MUSCLE", "kalign": "Kalign"}
"""By the names of their programs, in order of preference."""
_HOW_TO_INSTALL = {
    "mafft": "Install the program mafft",
    "muscle": "Install the program muscle",
    "kalign": f"Install the program kalign, or run: pip install {KALIGN.package}",
}
_INPUT = "sequences.fa"
_MOST_REFINED = 500
"""Beyond so many sequences, the programs are asked for their quick methods."""
_IS_AMINO_ACID, _IS_BASE = table_of("ACDEFGHIKLMNPQRSTVWY"), table_of("ACGT")

_Run = Callable[[Workplace, Program, Sequence[bytes], bool], bytes]


@dataclass(frozen=True)
class Aligner:
    program: Program
    run: _Run

    @property
    def title(self) -> str:
        return self.program.title

    def places(self, sequences: Sequence[Cells], is_nucleic: bool, progress: Progress = no_progress) -> list[Indices]:
        """For each sequence the column of each residue. No column is empty."""
        texts = [_plain(cells, is_nucleic) for cells in sequences]
        given = [text for text in texts if text]
        rows = given
        if len(given) > 1:
            with workplace(progress) as place:
                place.write(_INPUT, b"".join(b">s%d\n%s\n" % numbered for numbered in enumerate(given)))
                rows = self._verified(self.run(place, self.program, given, is_nucleic), given)
        found = iter([np.flatnonzero(as_cells(row) != ord("-")) for row in rows])
        places = [next(found) if text else np.zeros(0, np.int64) for text in texts]
        used = np.unique(np.concatenate(places))
        return [np.searchsorted(used, each) for each in places]

    def _verified(self, answer: bytes, given: Sequence[bytes]) -> list[bytes]:
        """The rows in the order in which they were given."""
        entries = re.findall(rb"(?m)^>(\S*)[^\n]*\n([^>]*)", answer)
        by_name = {name: b"".join(body.split()).upper().replace(b".", b"-") for name, body in entries}
        rows = [by_name.get(b"s%d" % number, b"") for number in range(len(given))]
        if len(entries) != len(given) or not all(rows):
            fault = f"it has {sum(map(bool, rows)):,} of the {len(given):,} sequences, in {len(entries):,} rows"
        elif any(row.replace(b"-", b"") != text for row, text in zip(rows, given, strict=True)):
            fault = "it has changed residues"
        elif len(set(map(len, rows))) > 1:
            fault = "its rows differ in length"
        else:
            return rows
        raise EditError(f"The answer of {self.title} was not used: {fault}.")


def _plain(cells: Cells, is_nucleic: bool) -> bytes:
    upper = TO_UPPER[cells]
    if is_nucleic:
        upper = translation("U", "T")[upper]
    is_known = (_IS_BASE if is_nucleic else _IS_AMINO_ACID)[upper]
    return np.where(is_known, upper, np.uint8(ord("N" if is_nucleic else "X"))).tobytes()


def _mafft(place: Workplace, program: Program, sequences: Sequence[bytes], is_nucleic: bool) -> bytes:
    method = ["--maxiterate", "16"] if len(sequences) <= _MOST_REFINED else ["--auto"]
    return place.run(program, ["--quiet", "--nuc" if is_nucleic else "--amino", *method, _INPUT])


def _muscle(place: Workplace, program: Program, sequences: Sequence[bytes], is_nucleic: bool) -> bytes:
    is_large = len(sequences) > _MOST_REFINED
    if re.search(rb"(?i)muscle v?3\.", place.run(program, ["-version"])):
        place.run(program, ["-in", _INPUT, "-out", RESULT, "-quiet", *(["-maxiters", "2"] if is_large else [])])
    else:
        place.run(program, ["-super5" if is_large else "-align", _INPUT, "-output", RESULT])
    return place.read(program, RESULT)


def _kalign(place: Workplace, program: Program, sequences: Sequence[bytes], is_nucleic: bool) -> bytes:
    place.run(program, ["-i", _INPUT, "-o", RESULT, "-f", "fasta"])
    return place.read(program, RESULT)


def _kalign_library(place: Workplace, program: Program, sequences: Sequence[bytes], is_nucleic: bool) -> bytes:
    place.run(program, stdin=b"\n".join([b"dna" if is_nucleic else b"protein", *sequences]))
    return place.read(program, RESULT)


def installed_aligners() -> dict[str, Aligner]:
    runs: dict[str, _Run] = {"mafft": _mafft, "muscle": _muscle, "kalign": _kalign}
    programs = {name: find_program(title, name) for name, title in TITLES.items()}
    found = {name: Aligner(program, runs[name]) for name, program in programs.items() if program}
    if "kalign" not in found and KALIGN.is_installed:
        script = own_script(TITLES["kalign"], kalign_worker.__file__, kalign_worker.WORKER_FLAG)
        found["kalign"] = Aligner(script, _kalign_library)
    return found


def choose_aligner(name: str | None = None) -> Aligner:
    """The one named, or else the first that is installed."""
    found = installed_aligners()
    if name is not None and name not in found:
        raise EditError(f"{TITLES[name]} was not found on the PATH. {_HOW_TO_INSTALL[name]}")
    if not found:
        raise EditError(
            "This needs MAFFT, MUSCLE or Kalign. Install one of the programs mafft, muscle and kalign, "
            f"or run: pip install {KALIGN.package}"
        )
    return found[name or next(iter(found))]
