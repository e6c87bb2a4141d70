"""What Belvu prints, in its layout."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alnwright.analysis.statistics.column_counts import AMINO_ACIDS, ColumnCounts
from alnwright.analysis.statistics.similarity import column_conservation
from alnwright.analysis.trees.building import build_tree, distance_matrix, replicates
from alnwright.base.progress import Progress
from alnwright.cli.belvu.flags import Flags
from alnwright.formats.fasta.writer import write_afa, write_fasta
from alnwright.formats.msf.writer import write_msf
from alnwright.formats.stockholm.writer import write_mul
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.newick import newick
from alnwright.model.annotation.tree import Node, cut
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.ranges import split_name

MUL_NAMES = ("mul", "stockholm", "selex")


def alignment_text(alignment: Alignment, flags: Flags, encoding: Encoding) -> Iterator[bytes]:
    if flags.output in MUL_NAMES:
        alignment.notes[WHOLE] = [note for note in alignment.notes_of() if note.tag != COMMENT_TAG]
        yield from (line for line in write_mul(alignment, 0, encoding) if line != b"\n")
        yield b"//\n"
        return
    alignment.notes = {WHOLE: [Note(alignment.new_id(), "ID", "_".join((flags.title or flags.path).split()))]}
    alignment.matrices[LineKind.COLUMN_TRACKS] = LineMatrix.empty(alignment.n_columns)
    writers = {"msf": (write_msf, 50), "fastaalign": (write_afa, 80), "fasta": (write_fasta, 80)}
    writer, width = writers[flags.output or ""]
    yield from writer(alignment, width, encoding)


def conservation_table(alignment: Alignment, flags: Flags) -> Iterator[str]:
    column_counts = ColumnCounts.of(alignment.sequences)
    alphabet = alignment.alphabet
    letters = {Alphabet.DNA: "ACGT", Alphabet.RNA: "ACGU"}.get(alphabet, AMINO_ACIDS)
    # Of equally common residues Belvu names the first in the order of the BLOSUM table.
    order = (
        np.arange(4) if alphabet.is_nucleic else np.array([letters.index(letter) for letter in "ARNDCQEGHILKMFPSTWYV"])
    )
    values = column_conservation(column_counts, alphabet, flags.ignore_gaps)
    counts = column_counts.standard_counts(alphabet)[:, order]
    yield "\nColumn Consensus        Identity       Conservation\n------ ---------  -------------------  ------------"
    for column, (own, value) in enumerate(zip(counts, values.tolist(), strict=True), 1):
        letter = letters[order[own.argmax()]] if own.any() else "-"
        most = int(own.max())
        identity = f"{most:4d}/{alignment.n_rows:<4d} = {100 * most / alignment.n_rows:5.1f} %"
        yield f"{column:4d}       {letter}      {identity}  {value:4.1f}"
    yield f"\nAverage conservation = {values.mean():.1f}"


def frequencies(alignment: Alignment) -> Iterator[str]:
    counts = ColumnCounts.of(alignment.sequences).standard_counts(Alphabet.PROTEIN).sum(axis=0)
    yield "Amino"
    yield "".join(f"{max(share, 1e-6):.6f} " for share in counts / max(1, counts.sum()))


def _tree_text(root: Node, flags: Flags) -> str:
    for node in root.walk()[1:]:
        if node.children:
            node.label = node.label or "0"
        elif "o" in flags.tree:
            node.label = split_name(node.label)[0]
    return newick(root, 3, "\n")


def tree(alignment: Alignment, flags: Flags, progress: Progress) -> Iterator[str]:
    if "p" not in flags.tree:
        yield _tree_text(build_tree(alignment, flags.tree_options(), progress), flags)
        return
    yield "".join(f"{name}\t" for name in alignment.names)
    for row in 100 * distance_matrix(alignment, flags.tree_options(), progress):
        yield "".join(f"{value:7.3f}\t" for value in row)


def samples(alignment: Alignment, flags: Flags, progress: Progress) -> Iterator[str]:
    return ("\n" + _tree_text(root, flags) for root in replicates(alignment, flags.tree_options(), progress))


def subfamilies(alignment: Alignment, flags: Flags, progress: Progress) -> Iterator[str]:
    root = build_tree(alignment, replace(flags.tree_options("u"), n_samples=0), progress)
    height = max(root.depths().values())
    for number, group in enumerate(cut(root, height - (100 - flags.subfamilies) / 100 - 1e-9), 1):
        yield f"\nGroup nr {number}:"
        yield from (leaf.label for leaf in group.leaves())
