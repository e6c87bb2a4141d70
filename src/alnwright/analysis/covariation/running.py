"""Runs R-scape."""

from collections import defaultdict

import numpy as np

from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.rscape import CovFile, parse_cov
from alnwright.io.programs import find_program, workplace
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import write_pairs
from alnwright.model.consensus_structure import MAIN_TAG, is_helical_tag, structure_pairs
from alnwright.model.symbols import IS_LETTER, TO_UPPER, TRACK_GAP, Cells, table_of

TITLE = "R-scape"
_INPUT = "alignment.sto"
_RESULT = "result"
_IS_NUCLEOTIDE = table_of("ACGUTRYMKSWHBVDN")
_PLAIN = np.where(_IS_NUCLEOTIDE[TO_UPPER], TO_UPPER, np.where(IS_LETTER, ord("N"), ord("-"))).astype(np.uint8)


def _structure_lines(alignment: Alignment) -> list[Cells]:
    """Written anew from the pairs, so that a lone or crossing bracket does not stop the program."""
    by_track = defaultdict(list)
    for left, right, track in structure_pairs(alignment):
        if is_helical_tag(alignment.column_tracks.labels[track]):
            by_track[track].append((left, right))
    empty = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    in_order = sorted(by_track, key=lambda track: alignment.column_tracks.labels[track] != MAIN_TAG)
    return [write_pairs(empty, by_track[track]) for track in in_order]


def _stockholm(alignment: Alignment, structure: list[Cells]) -> bytes:
    """Rows get numbers for names, which may repeat or hold spaces."""
    lines = [(f"s{row}", _PLAIN[cells]) for row, cells in enumerate(alignment.sequences.cells)]
    for number, cells in enumerate(structure):
        lines.append((f"#=GC {MAIN_TAG}_{number}" if number else f"#=GC {MAIN_TAG}", cells))
    body = b"".join(f"{label:<20} ".encode() + cells.tobytes() + b"\n" for label, cells in lines)
    return b"# STOCKHOLM 1.0\n" + body + b"//\n"


def run_rscape(alignment: Alignment, progress: Progress = no_progress) -> CovFile:
    """The pairs of the structure, if there is one, are tested as a set of their own, as Rfam does."""
    program = find_program(TITLE, "R-scape")
    if program is None:
        raise EditError("R-scape was not found on the PATH. Install it, or load a .cov file that was made elsewhere.")
    if alignment.n_rows < 2:
        raise EditError("R-scape needs at least 2 sequences.")
    structure = _structure_lines(alignment)
    two_sets = ["-s"] if structure else []
    with workplace(progress) as place:
        place.write(_INPUT, _stockholm(alignment, structure))
        place.run(program, [*two_sets, "--nofigures", "--outdir", ".", "--outname", _RESULT, _INPUT])
        text = place.read(program, f"{_RESULT}.cov")
    try:
        return parse_cov(text, TITLE)
    except FormatError as error:
        raise EditError(f"The answer of R-scape was not used: {error.cause}.") from error
