"""What hmmbuild and cmbuild ask of a file, beyond what Easel's Stockholm parser does."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile

from alnwright.checks.context import CheckContext
from alnwright.checks.easel import models
from alnwright.checks.easel.alphabets import guess_from, legal_symbols
from alnwright.checks.easel.formats import rules_for
from alnwright.checks.easel.reading import Reading, RefusalError, lines_of
from alnwright.formats.layout.assembly import alignment_of
from alnwright.io.compression import compression_for, format_suffix
from alnwright.model.alignment import Alignment
from alnwright.model.problems import Problem

_NO_ALPHABET = "cannot tell the alphabet; name it with --amino, --dna or --rna, and here with --alphabet"
_NO_PAIRS = "there is no consensus structure (SS_cons), which it needs unless it is given --noss"
_NO_CONSENSUS = "no column has residues in half of the rows, so the model would be empty"


def packing(context: CheckContext) -> Iterator[Problem]:
    own, by_name = context.file.compression, compression_for(context.file.path)
    if context.file.is_first and own and (own.name != "gzip" or own is not by_name):
        yield context.error(f"{context.builder} decompresses only gzip, and only if the name ends in .gz")


def names_of_models(context: CheckContext) -> Iterator[Problem]:
    has_name = context.is_read_as_stockholm and context.alignment.note("ID")
    if context.file.has_others and not has_name:
        yield context.error(f"in a file of several alignments, {context.builder} needs a #=GF ID for each")


def models_of_stockholm(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    if not context.is_read_as_stockholm or not alignment.n_rows:
        return
    if context.easel_alphabet is None and not context.file.has_others:
        yield context.error(f"{context.builder} {_NO_ALPHABET}")
    if context.needs_pairs and "SS_cons" not in alignment.column_tracks.labels:
        yield context.error(f"{context.builder} refuses the alignment: {_NO_PAIRS}")
    if not _has_consensus(context, alignment):
        yield context.error(f"{context.builder} refuses the alignment: {_NO_CONSENSUS}")


def _has_consensus(context: CheckContext, alignment: Alignment) -> bool:
    return models.has_consensus_column(alignment, spares_fragments=not context.needs_pairs)


def other_formats(context: CheckContext) -> Iterator[Problem]:
    """Easel tells the format for itself and reads it by its own rules, so the text that Save would write is judged."""
    if context.is_read_as_stockholm:
        return
    try:
        _judge(context, context.text)
    except RefusalError as refusal:
        problem = context.error(f"{context.builder} refuses the file: {refusal.cause}")
        yield replace(problem, line=context.record.layout.first_line + refusal.line - 1)


def _judge(context: CheckContext, text: bytes) -> None:
    lines = list(dropwhile(lambda line: line.is_blank, lines_of(text)))
    rules = rules_for(lines, format_suffix(context.file.path))
    alphabet = context.stated_alphabet or guess_from(rules.letters(lines))
    if alphabet is None:
        raise RefusalError(lines[0].number, f"it {_NO_ALPHABET}")
    reading = Reading(legal_symbols(alphabet).encode())
    try:
        rules.read(lines, reading)
    except RefusalError as refusal:
        raise RefusalError(refusal.line, f"it reads it as {rules.title}, and {refusal.cause}") from None
    alignment = alignment_of({str(row): bytes(symbols) for row, symbols in enumerate(reading.rows)})
    for row in models.rows_with_inner_tildes(alignment):
        raise RefusalError(reading.first_lines[row], "this row has missing data ('~', in PHYLIP '?') within it")
    if context.needs_pairs and reading.consensus_pairs is None:
        raise RefusalError(lines[0].number, _NO_PAIRS)
    if context.needs_pairs and not models.is_wuss(reading.consensus_pairs or b""):
        raise RefusalError(lines[0].number, "the consensus structure is not WUSS with nested brackets")
    if not alignment.n_rows or not alignment.n_columns or not _has_consensus(context, alignment):
        raise RefusalError(lines[0].number, _NO_CONSENSUS)
