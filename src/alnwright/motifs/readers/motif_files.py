"""Reads a motif file of any kind, and writes motifs as text."""

from collections.abc import Iterator

from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import Source, open_source
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import DNA
from alnwright.motifs.matrices import Matrix, MotifSet
from alnwright.motifs.readers.count_tables import read_count_tables
from alnwright.motifs.readers.fimo import is_fimo
from alnwright.motifs.readers.html_data import is_html, motifs_of, read_page
from alnwright.motifs.readers.mast_text import is_mast_text
from alnwright.motifs.readers.meme_xml import read_motif_xml
from alnwright.motifs.readers.motif_text import is_motif_text, read_motif_text
from alnwright.motifs.readers.xml_tree import is_xml, parse_xml


def read_motifs(path: str, progress: Progress = no_progress) -> MotifSet:
    return motifs_in(open_source(path, progress))


def motifs_in(source: Source) -> MotifSet:
    if is_html(source):
        return motifs_of(read_page(source))
    if is_xml(source):
        return read_motif_xml(parse_xml(source))
    if is_mast_text(source) or is_fimo(source):
        raise source.error(1, "this is a result, which is loaded as hits; it holds no matrices")
    tables = None if is_motif_text(source) else read_count_tables(source)
    return tables or read_motif_text(source)


def _rows(values: Floats, digits: int) -> Iterator[str]:
    return ("".join(f" {value:9.{digits}f}" for value in row) for row in values)


def _scores(matrix: Matrix) -> list[str]:
    return [f"log-odds matrix: alength= {matrix.scores.shape[1]} w= {matrix.width}", *_rows(matrix.scores, 3)]


def log_odds_text(motifs: MotifSet) -> str:
    lines = [f"ALPHABET= {motifs.alphabet.core}", *(line for matrix in motifs.matrices for line in _scores(matrix))]
    return "\n".join([*lines, ""])


def meme_text(motifs: MotifSet) -> str:
    core = motifs.alphabet.core
    strands = ["strands: +", ""] if motifs.is_forward_only and motifs.alphabet is DNA else []
    lines = ["MEME version 4", "", f"ALPHABET= {core}", "", *strands, "Background letter frequencies"]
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
