"""Building a covariance model. cmbuild is given a copy of the alignment that holds only what it accepts."""

from collections import Counter
from dataclasses import replace

import numpy as np

from alnwright.analysis.profiles.cm import CovarianceModel, cutoffs_of, read_cm
from alnwright.analysis.profiles.infernal import infernal_program
from alnwright.analysis.profiles.profile import plain_rows
from alnwright.base.progress import Progress, no_progress
from alnwright.io.encoding import Encoding
from alnwright.io.programs import workplace
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.databases import RFAM
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.consensus_structure import is_helical_tag, structure_tracks
from alnwright.model.symbols import IS_LETTER

_HAND = "--hand"
_OPTIONS_FROM_NOTES = (_HAND, "--noss", "--enone", "--wgsc", "--wblosum", "--wnone", "--p7ml")
"""A BM line is the file's text, so only options that name no file are taken from it."""


def nested_pairs(alignment: Alignment) -> list[tuple[int, int]]:
    """What a model can hold: the brackets of the first track that has any. Where they cross, the longer helix stays."""
    tracks = alignment.column_tracks
    for position in structure_tracks(alignment):
        cells = tracks.cells[position]
        parsed = parse_wuss(cells.tobytes())
        lefts = np.flatnonzero((parsed.partners > np.arange(len(cells))) & ~IS_LETTER[cells])
        if not len(lefts) or not is_helical_tag(tracks.labels[position]):
            continue
        lengths = Counter(parsed.helices[lefts].tolist())
        partners = np.arange(len(cells))
        kept = []
        for left in sorted(lefts.tolist(), key=lambda column: -lengths[int(parsed.helices[column])]):
            right = int(parsed.partners[left])
            inside = partners[left:right]
            if inside.min() >= left and inside.max() < right:
                partners[left], partners[right] = right, left
                kept.append((left, right))
        return sorted(kept)
    return []


def _options(alignment: Alignment) -> list[str]:
    """Those of the family's BM line. Without one RF is followed, except in a folder of Rfam, which ignores it."""
    words = (alignment.family_text("BM") or "").split()
    if "cmbuild" in words or alignment.database is RFAM:
        options = [option for option in _OPTIONS_FROM_NOTES if option in words]
    else:
        options = [_HAND]
    marked = alignment.marked_columns("RF")
    has_reference = marked is not None and marked.any()
    return [option for option in options if option != _HAND or has_reference]


def _stockholm(alignment: Alignment) -> str:
    notes = {tag: "_".join((alignment.family_text(tag) or "").split()) for tag in ("ID", "AC")}
    notes["ID"] = notes["ID"] or "alignment"
    notes["DE"] = " ".join((alignment.family_text("DE") or "").split())
    notes |= {tag: f"{value:.2f}" for tag, value in cutoffs_of(alignment).items()}
    structure = ["."] * alignment.n_columns
    for left, right in nested_pairs(alignment):
        structure[left], structure[right] = "<>"
    lines = ["# STOCKHOLM 1.0", *(f"#=GF {tag} {text}" for tag, text in notes.items() if text)]
    lines += [f"{name} {text.replace('X', 'N')}" for name, text in plain_rows(alignment).items()]
    lines.append(f"#=GC SS_cons {''.join(structure)}")
    if (marked := alignment.marked_columns("RF")) is not None:
        cells = alignment.column_tracks.cells[alignment.column_tracks.labels.index("RF")]
        symbols = np.where(IS_LETTER[cells], cells, np.where(marked, ord("x"), ord("."))).astype(np.uint8)
        lines.append(f"#=GC RF {symbols.tobytes().decode()}")
    return "\n".join([*lines, "//", ""])


def build_cm(alignment: Alignment, progress: Progress = no_progress) -> CovarianceModel:
    program = infernal_program("cmbuild")
    options = _options(alignment)
    with workplace(progress) as place:
        place.write("SEED", _stockholm(alignment).encode(errors="replace"))
        place.run(program, [*options, "CM", "SEED"])
        model = read_cm(Source("CM", place.read(program, "CM"), Encoding()))
    command = " ".join(["cmbuild", *options])
    remark = f"Used a covariance model built from the alignment by {command}."
    return replace(model, columns=model.built_columns(), remark=remark)


def has_structure_of(model: CovarianceModel, alignment: Alignment) -> bool:
    """Whether a model of these very rows has their present base pairs, which its checksum does not cover."""
    if model.columns is None or model.facts.pairs is None:
        return False
    columns = model.columns.tolist()
    own = {(columns[left], columns[right]) for left, right in model.facts.pairs}
    is_consensus = np.isin(np.arange(alignment.n_columns), model.columns)
    wanted = {pair for pair in nested_pairs(alignment) if is_consensus[list(pair)].all()}
    return own == wanted or (not own and "--noss" in _options(alignment))
