"""Tells rows of a name and residues, as mul and SELEX have them, from prose."""

import re
from itertools import groupby, takewhile

from alnwright.formats.sniffing import Sample
from alnwright.formats.stockholm.reader import MATCH_FOOTER

_ROW = re.compile(rb"\s*(\S+)([ \t]+)([A-Za-z.\-_~*?/ \t]*(?:[^A-Za-z.\-_~*?/ \t][A-Za-z.\-_~*?/ \t]*)?)")
_MOST_LOOKED_AT = 500
"""Of each line, to keep the pattern quick."""


def _may_be_row(line: bytes) -> bool:
    return not line.isspace() and not line.lstrip().startswith((b"#", b"//"))


class BareRows:
    def __init__(self, sample: Sample) -> None:
        self.lines = list(takewhile(lambda line: not line.startswith(MATCH_FOOTER), sample.lines))
        paragraphs = (list(filter(_may_be_row, group)) for _, group in groupby(self.lines, bytes.isspace))
        self._blocks = [block for block in paragraphs if block]
        matches = (_ROW.fullmatch(line.rstrip()[:_MOST_LOOKED_AT]) for block in self._blocks for line in block)
        self._rows = [row for row in matches if row]

    @property
    def has_stockholm_markup(self) -> bool:
        return any(line.startswith((b"#=GF", b"#=GS", b"#=GR", b"#=GC")) for line in self.lines)

    @property
    def has_mask(self) -> bool:
        return any(line.split(None, 1)[:1] == [b"#=RF"] for line in self.lines)

    @property
    def has_end_mark(self) -> bool:
        return any(line.startswith(b"//") for line in self.lines)

    @property
    def are_sequences(self) -> bool:
        """Words of prose are short and in lower case; residues are in upper case, or come in long unbroken runs."""
        if len(self._rows) <= sum(map(len, self._blocks)) / 2:
            return False
        text = b"".join(row[3] for row in self._rows)
        n_words = sum(len(row[3].split()) for row in self._rows)
        n_upper = sum(map(text.count, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ-"))
        if n_upper > len(text.replace(b" ", b"").replace(b".", b"")) / 2 or len(text) > 15 * n_words:
            return True
        return n_words == len(self._rows) > 1 and len({len(row[3]) for row in self._rows}) == 1

    @property
    def are_interleaved(self) -> bool:
        first_names = [block[0].split()[0] for block in self._blocks]
        if len(set(first_names)) < len(first_names):
            return True
        return len(self._blocks) > 1 and len(self._blocks[0]) == len(self._blocks[1]) > 1

    @property
    def have_blank_gaps(self) -> bool:
        if any(b" " in row[3] for row in self._rows):
            return True
        lengths = {len(b"".join(line.split(None, 1)[1:]).strip()) for block in self._blocks for line in block}
        margins = {row.start(3) for row in self._rows}
        return len(lengths) > 1 and len(margins) > 1 and any(len(row[2]) > 1 for row in self._rows)
