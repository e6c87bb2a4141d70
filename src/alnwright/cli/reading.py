"""Reading the input of a command, one alignment at a time where that can be done."""

from collections.abc import Iterator
from dataclasses import dataclass

import click

from alnwright.base.wording import counted
from alnwright.cli.messages import warn
from alnwright.cli.progress import progress_bar
from alnwright.files.reading import load, read_in_turn
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet


def read_whole(path: str, for_window: bool = False) -> AlignmentFile:
    with progress_bar(f"Reading {path}") as progress:
        return load(path, progress, for_window)


@dataclass(frozen=True)
class Input:
    """What the options say about reading. None leaves a thing to be guessed, or takes all alignments."""

    format: Format | None = None
    alphabet: Alphabet | None = None
    choice: str | None = None
    """The value of --alignment."""

    def pieces(self, path: str) -> Iterator[AlignmentFile]:
        """The input in small files of one or a few alignments, or only the chosen alignment."""
        for file, index in self.marked_pieces(path):
            if not self.choice:
                yield file
            elif index is not None:
                yield file.subset([index])
                return

    def marked_pieces(self, path: str) -> Iterator[tuple[AlignmentFile, int | None]]:
        """All of the input in small files, each with the index of the chosen alignment if it holds it."""
        count = 0
        is_found = False
        with progress_bar(f"Reading {path}") as progress:
            for file in read_in_turn(path, progress, self.format):
                chosen = None
                for index, alignment in enumerate(file.alignments):
                    count += 1
                    if self.choice and not is_found and self.choice in _handles(alignment, count):
                        chosen = index
                        is_found = True
                self.state_alphabet(file)
                yield file, chosen
        if self.choice and not is_found:
            raise click.UsageError(f"{path} has {counted(count, 'alignment')}, and none is {self.choice!r}.")

    def state_alphabet(self, file: AlignmentFile) -> None:
        if self.alphabet:
            for alignment in file.alignments:
                alignment.alphabet = self.alphabet
                alignment.is_alphabet_stated = True

    def first_alignment(self, path: str) -> AlignmentFile:
        """A file of the chosen alignment, or else of the first."""
        pieces = self.pieces(path)
        file = next(pieces)
        if not self.choice and (len(file.records) > 1 or next(pieces, None)):
            warn(path, "this is the first of several alignments; choose another with --alignment")
        return file.subset([0])


def _handles(alignment: Alignment, number: int) -> set[str | None]:
    accession = alignment.note_text("AC") or ""
    return {str(number), alignment.note_text("ID"), accession, accession.partition(".")[0]}
