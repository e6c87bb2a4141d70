"""Reading the input of a command, one alignment at a time where that can be done."""

from collections.abc import Iterator

import click

from alnwright.base.wording import counted
from alnwright.cli.messages import warn
from alnwright.cli.progress import progress_bar
from alnwright.files.reading import load, read_in_turn
from alnwright.files.whole import AlignmentFile
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet


def _set_alphabet(file: AlignmentFile, alphabet: str | None) -> AlignmentFile:
    for alignment in file.alignments if alphabet else ():
        alignment.alphabet = next(each for each in Alphabet if each.lower() == alphabet)
    return file


def read_input(path: str, for_window: bool = False) -> AlignmentFile:
    with progress_bar(f"Reading {path}") as progress:
        return load(path, progress, for_window)


def each_piece(path: str, choice: str | None = None, alphabet: str | None = None) -> Iterator[AlignmentFile]:
    """The input in small files of one or a few alignments, or only the chosen alignment."""
    for file, index in marked_pieces(path, choice, alphabet):
        if not choice:
            yield file
        elif index is not None:
            yield file.subset([index])
            return


def marked_pieces(path: str, choice: str | None, alphabet: str | None) -> Iterator[tuple[AlignmentFile, int | None]]:
    """All of the input in small files, each with the index of the chosen alignment if it holds it."""
    count, is_found = 0, False
    with progress_bar(f"Reading {path}") as progress:
        for file in read_in_turn(path, progress):
            chosen = None
            for index, alignment in enumerate(file.alignments):
                count += 1
                if choice and not is_found and choice in _handles(alignment, count):
                    chosen, is_found = index, True
            yield _set_alphabet(file, alphabet), chosen
    if choice and not is_found:
        raise click.UsageError(f"{path} has {counted(count, 'alignment')}, and none is {choice!r}.")


def _handles(alignment: Alignment, number: int) -> set[str | None]:
    accession = alignment.note_text("AC") or ""
    return {str(number), alignment.note_text("ID"), accession, accession.partition(".")[0]}


def first_alignment(path: str, choice: str | None, alphabet: str | None) -> AlignmentFile:
    """A file of the chosen alignment, or else of the first."""
    parts = each_piece(path, choice, alphabet)
    file = next(parts)
    if not choice and (len(file.records) > 1 or next(parts, None)):
        warn(path, "this is the first of several alignments; choose another with --alignment")
    return file.subset([0])
