"""Reads a motif file of any kind, and writes motifs as text."""

from collections.abc import Iterator

from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import open_source
from alnwright.model.symbols import Floats
from alnwright.motifs.matrices import Matrix, MotifSet
from alnwright.motifs.readers.meme_xml import read_meme_xml
from alnwright.motifs.readers.motif_text import read_motif_text
from alnwright.motifs.readers.xml_tree import is_xml


def read_motifs(path: str, progress: Progress = no_progress) -> MotifSet:
    source = open_source(path, progress)
    return read_meme_xml(source) if is_xml(source) else read_motif_text(source)


def _rows(values: Floats, digits: int) -> Iterator[str]:
    return ("".join(f" {value:9.{digits}f}" for value in row) for row in values)


def _scores(matrix: Matrix) -> list[str]:
    return [f"log-odds matrix: alength= {matrix.scores.shape[1]} w= {matrix.width}", *_rows(matrix.scores, 3)]


def log_odds_text(motifs: MotifSet) -> str:
    lines = [f"ALPHABET= {motifs.alphabet.core}", *(line for matrix in motifs.matrices for line in _scores(matrix))]
    return "\n".join([*lines, ""])


def meme_text(motifs: MotifSet) -> str:
    core = motifs.alphabet.core
    lines = ["MEME version 4", "", f"ALPHABET= {core}", "", "Background letter frequencies"]
    lines.append(" ".join(f"{letter} {share:.6f}" for letter, share in zip(core, motifs.background, strict=True)))
    for number, matrix in enumerate(motifs.matrices, 1):
        lines += ["", f"MOTIF {matrix.name or number}", *_scores(matrix)]
        if matrix.probabilities is not None:
            lines += [
                "",
                f"letter-probability matrix: alength= {len(core)} w= {matrix.width} nsites= {matrix.n_sites:g}",
            ]
            lines += _rows(matrix.probabilities, 6)
    return "\n".join([*lines, ""])
