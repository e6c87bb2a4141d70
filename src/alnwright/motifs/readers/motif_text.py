"""Motifs as text: MEME, DREME and STREME output, MAST's bare log-odds format, and GCG profiles."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alnwright.base.wording import counted
from alnwright.io.source import Source
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import DNA, PROTEIN, RNA, MotifAlphabet, alphabet_of
from alnwright.motifs.matrices import DEFAULT_SITES, MAX_WIDTH, Matrix, MotifSet, file_background, scores_from

_LOG_ODDS = "log-odds matrix"
_PROBABILITIES = "letter-probability matrix"
_PAIR = re.compile(r"(\w+)\s*=\s*(\S+)")
_GCG_HEADER = re.compile(r"\s*Cons\s+(.+?)\s+Gap\s+Len(\s+\.\.)?\s*")
_LIKE = {"DNA-LIKE": DNA, "RNA-LIKE": RNA, "PROTEIN-LIKE": PROTEIN}
_OWN_LINE = re.compile(
    rb"(?m)^\s*(MEME version|ALPHABET|log-odds matrix|letter-probability|(# )?Gribskov|Cons\s|!!AA_PROF)"
)
_LARGEST_SCORE = 1e12


@dataclass
class _Draft:
    name: str
    line: int
    scores: Floats | None = None
    probabilities: Floats | None = None
    n_sites: float = DEFAULT_SITES
    other_name: str = ""


def _number(word: str) -> float | None:
    try:
        value = float(word)
    except ValueError:
        return None
    return value if math.isfinite(value) and abs(value) < _LARGEST_SCORE else None


class _Reader:
    """Goes through the lines once, and holds the alphabet, background and motifs that it has met so far."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._lines = [source.encoding.decode(line).strip() for line in source.lines()]
        self._at = 0
        """The number of the line last taken, and so the index of the next."""
        self._alphabet: MotifAlphabet | None = None
        self._letters = ""
        self._alphabet_line = 1
        self._background: Floats | None = None
        self._drafts: list[_Draft] = []
        self._is_forward_only = False

    def _take(self) -> Iterator[str]:
        while self._at < len(self._lines):
            self._at += 1
            yield self._lines[self._at - 1]

    def read(self) -> MotifSet:
        for line in self._take():
            if line == "Gribskov" or line.startswith("# Gribskov"):
                cause = "this is an EMBOSS prophecy (Gribskov) profile, which MAST does not read; it reads GCG profiles"
                raise self._source.error(self._at, cause)
            if line.startswith("ALPHABET"):
                self._read_alphabet(line)
            elif line.startswith("Background letter frequencies"):
                self._read_background()
            elif line.split()[:1] == ["MOTIF"]:
                name, other_name = [*line.split(), "", ""][1:3]
                self._drafts.append(
                    _Draft(name, self._at, other_name="" if other_name in ("width", "MEME") else other_name)
                )
            elif line.startswith("strands:"):
                self._is_forward_only = line.split()[1:] == ["+"]
            elif line.startswith((_LOG_ODDS, _PROBABILITIES)):
                self._read_matrix(line)
            elif header := _GCG_HEADER.fullmatch(line):
                self._read_gcg_matrix("".join(header[1].split()).upper())
        has_matrix = any(draft.scores is not None or draft.probabilities is not None for draft in self._drafts)
        if self._alphabet is None or not has_matrix:
            raise self._source.error(
                1, "no motif found: expected MEME output, 'log-odds matrix:' lines, a GCG profile or a table of counts"
            )
        background = file_background(self._alphabet, self._background)
        matrices = [self._matrix(draft, self._alphabet, background) for draft in self._drafts]
        return MotifSet(
            self._alphabet, background, matrices, self._source.path, self._alphabet_line, self._is_forward_only
        )

    def _set_letters(self, letters: str) -> None:
        if self._drafts and self._letters not in ("", letters):
            raise self._source.error(self._at, f"the motifs of one file must share one alphabet, {self._letters}")
        try:
            self._alphabet = alphabet_of(letters)
            self._letters = letters
            self._alphabet_line = self._at
        except ValueError as error:
            raise self._source.error(self._at, str(error)) from None

    def _read_alphabet(self, line: str) -> None:
        if plain := re.fullmatch(r"ALPHABET\s*=\s*(.*)", line):
            self._set_letters("".join(plain[1].split()).upper())
            return
        like = _LIKE.get(line.split()[-1])
        start = self._at
        core = []
        for entry in self._take():
            if entry.startswith(("END ALPHABET", "***")):
                break
            unquoted = re.sub(r'"[^"]*"|#.*', "", entry)
            if "=" not in unquoted:
                core += [side.split()[0].upper() for side in unquoted.split("~") if side.split()]
        alphabet = next((each for each in (like, DNA, RNA, PROTEIN) if each and set(each.core) == set(core)), None)
        if alphabet is None:
            raise self._source.error(start, "this is a custom alphabet; only DNA, RNA and protein can be scanned")
        self._alphabet = alphabet
        self._letters = alphabet.core
        self._alphabet_line = start

    def _read_background(self) -> None:
        start = self._at
        stated: dict[str, float | None] = {}
        while self._at < len(self._lines) and (not stated or re.match(r"\S\s+\S", self._lines[self._at])):
            words = next(self._take()).split()
            for letter, frequency in zip(words[::2], words[1::2], strict=False):
                stated[letter.upper()] = _number(frequency)
        if self._alphabet:
            values = [stated.get(letter) for letter in self._alphabet.core]
            if any(value is None or value < 0 for value in values) or not any(values):
                raise self._source.error(
                    start + 1, f"the background needs a frequency for each of {self._alphabet.core}"
                )
            self._background = np.array(values, np.float64)

    def _stated(self, pairs: dict[str, str], key: str) -> float | None:
        value = _number(pairs[key]) if key in pairs else None
        if key in pairs and (value is None or value < 0):
            raise self._source.error(self._at, f"{key}= must be a number, not {pairs[key]!r}")
        return value

    def _read_matrix(self, header: str) -> None:
        pairs = dict(_PAIR.findall(header))
        line = self._at
        is_scores = header.startswith(_LOG_ODDS)
        alength, width, n_sites = (self._stated(pairs, key) for key in ("alength", "w", "nsites"))
        if self._alphabet is None:
            raise self._source.error(line, "a matrix comes before any 'ALPHABET=' line")
        if alength not in (None, len(self._letters)):
            raise self._source.error(line, f"alength is {alength:g}, but the alphabet has {len(self._letters)} letters")
        values = self._read_numbers(None if width is None else int(width), line)
        last = self._drafts[-1] if self._drafts else None
        if last is None or (last.scores if is_scores else last.probabilities) is not None:
            last = _Draft(name="", line=line)
            self._drafts.append(last)
        if is_scores:
            last.scores = values
        elif (values < 0).any() or not values.sum(axis=1).all():
            raise self._source.error(line, "probabilities cannot be negative, or all 0 in a row")
        else:
            last.probabilities = values
            last.n_sites = n_sites or DEFAULT_SITES

    def _read_numbers(self, width: int | None, header_line: int) -> Floats:
        size = len(self._letters)
        values: list[float] = []
        odd_line = None
        while self._at < len(self._lines):
            words = self._lines[self._at].split()
            numbers = [_number(word) for word in words]
            is_due = width is not None and len(values) < width * size
            is_damaged_row = is_due and len(words) == size and numbers.count(None) <= size / 2
            is_other_text = bool(words) and numbers[0] is None and not is_damaged_row
            is_closing_blank = not words and bool(values) and not is_due
            if is_other_text or is_closing_blank:
                break
            self._at += 1
            if None in numbers:
                raise self._source.error(self._at, f"{words[numbers.index(None)]!r} in the matrix is not a number")
            if words and len(words) != size and odd_line is None:
                odd_line = self._at, len(words)
            values += [number for number in numbers if number is not None]
        n_rows = len(values) // size
        if len(values) % size or (width is not None and n_rows != width):
            if odd_line:
                line, n_numbers = odd_line
                cause = f"this row has {counted(n_numbers, 'number')}, and the alphabet {size} letters"
                raise self._source.error(line, cause)
            raise self._source.error(header_line, f"w is {width}, but the matrix has {counted(n_rows, 'row')}")
        return self._shaped(values, header_line)

    def _shaped(self, values: list[float], line: int) -> Floats:
        if not 0 < len(values) <= MAX_WIDTH * len(self._letters):
            raise self._source.error(line, f"a motif needs 1 to {MAX_WIDTH:,} rows of scores")
        return np.array(values).reshape(-1, len(self._letters))

    def _read_gcg_matrix(self, letters: str) -> None:
        self._set_letters(letters)
        start = self._at
        values: list[float] = []
        for line in self._take():
            if line.startswith("*"):
                break
            if line.startswith("!!") or _GCG_HEADER.fullmatch(line):
                self._at -= 1  # This line begins the next motif.
                break
            if line and not line.startswith(("!", "}")):
                numbers = [_number(word) for word in line.split()[1:]]
                if len(numbers) != len(letters) + 2 or None in numbers:
                    cause = f"expected a consensus letter, {len(letters)} scores and two gap penalties"
                    raise self._source.error(self._at, cause)
                values += [number or 0 for number in numbers[:-2]]
        self._drafts.append(_Draft(name="", line=start, scores=self._shaped(values, start)))

    def _matrix(self, draft: _Draft, alphabet: MotifAlphabet, background: Floats) -> Matrix:
        core = [self._letters.index(letter) for letter in alphabet.core]
        probabilities = None if draft.probabilities is None else draft.probabilities[:, core]
        if draft.scores is not None:
            others = {
                letter: draft.scores[:, column]
                for column, letter in enumerate(self._letters)
                if letter.isalpha() and column not in core
            }
            fits = probabilities is not None and len(probabilities) == len(draft.scores)
            return Matrix(
                draft.name,
                draft.scores[:, core],
                others,
                probabilities if fits else None,
                draft.n_sites,
                draft.other_name,
            )
        if probabilities is None or not probabilities.sum(axis=1).all():
            raise self._source.error(draft.line, f"motif {draft.name} has no matrix")
        scores = scores_from(probabilities, draft.n_sites, background)
        return Matrix(
            draft.name, scores, probabilities=probabilities, n_sites=draft.n_sites, other_name=draft.other_name
        )


def is_motif_text(source: Source) -> bool:
    return _OWN_LINE.search(source.data) is not None


def read_motif_text(source: Source) -> MotifSet:
    return _Reader(source).read()
