"""R-scape's .cov file, in the layouts of all its versions."""

import math
import re
from typing import NamedTuple

from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import Source, make_source, open_stream

USUAL_LIMIT = 0.05
_LISTS_ALL_FROM = 1000
"""With a higher limit R-scape lists every pair, significant or not."""
_NO_PAIRS = "no significant pairs"
_STRAY_BYTES = bytes(code for code in range(256) if code not in b"\t\r\n" and not ord(" ") <= code <= ord("~"))
_PAIR_LINE = re.compile(r"(?P<marks>[\s*~c]*)(?P<left>[0-9]{1,12})\s+(?P<right>[0-9]{1,12})\s(?P<values>.*)")
_METHOD_LINE = re.compile(r"#\s*\S+\s+(\S+)\s+\[")
_OTHER_OUTPUTS = {"# Power analysis": ".power", "# STOCKHOLM": "Stockholm"}


class CovPair(NamedTuple):
    left: int
    right: int
    """Columns, counted from 0."""
    evalue: float
    power: float
    """NaN before version 1.0."""
    mark: str
    """'*' for a pair of the structure that R-scape was given, '~' for one that suits it, and '' for the rest."""
    line: int


class CovFile(NamedTuple):
    path: str
    pairs: list[CovPair]
    limit: float
    """The E-value up to which a pair is significant."""


def read_cov(path: str, progress: Progress = no_progress) -> CovFile:
    with open_stream(path, progress) as stream:
        return parse_cov(stream.whole(), path)


def parse_cov(data: bytes, path: str) -> CovFile:
    """Bytes that are not plain text are passed over: some builds of R-scape write them."""
    source = make_source(data.translate(None, _STRAY_BYTES), path)
    pairs: dict[tuple[int, int], CovPair] = {}
    limit = USUAL_LIMIT
    is_recognised = follows_method = False
    for number, raw in enumerate(source.lines(), 1):
        line = raw.decode().rstrip()
        if line.lstrip().startswith("#"):
            _refuse_other_output(source, number, line)
            if follows_method and (method := _METHOD_LINE.match(line)):
                stated = _number(method[1])
                limit = stated if 0 < stated <= _LISTS_ALL_FROM else USUAL_LIMIT
            follows_method = line.startswith("# Method")
            is_recognised |= follows_method
        elif line.strip() == _NO_PAIRS:
            is_recognised = True
        elif line.strip():
            pair = _pair(source, number, line)
            pairs.setdefault((pair.left, pair.right), pair)
    if not pairs and not is_recognised:
        raise source.error(None, f"this is no .cov file of R-scape: it lists no pair, and does not say '{_NO_PAIRS}'")
    return CovFile(source.path, list(pairs.values()), limit)


def _refuse_other_output(source: Source, number: int, line: str) -> None:
    for start, kind in _OTHER_OUTPUTS.items():
        if line.startswith(start):
            raise source.error(number, f"this is a {kind} file; R-scape lists significant pairs in its .cov file")


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def _pair(source: Source, number: int, line: str) -> CovPair:
    found = _PAIR_LINE.match(line)
    values = [_number(word) for word in found["values"].split()] if found else []
    if not found or len(values) < 2 or math.isnan(values[0]) or not values[1] >= 0:
        raise source.error(
            number, f"expected two columns, a score and an E-value, as R-scape writes: {source.quote(line.encode())}"
        )
    left, right = sorted((int(found["left"]), int(found["right"])))
    if not 0 < left < right:
        raise source.error(number, f"columns {left} and {right} cannot pair; they must differ, and count from 1")
    # Version 1.0 added substitutions and power, and 2.0.1 put a p-value before those.
    power = values[min(4, len(values) - 1)] if len(values) >= 4 else math.nan
    return CovPair(left - 1, right - 1, values[1], power, _given_mark(found["marks"]), number)


def _given_mark(marks: str) -> str:
    """The last, as CaCoFold puts that of its own structure first. A blank mark shows only by its tab."""
    fields = marks.split("\t")[:-1] or marks.split()
    return fields[-1].strip() if fields else ""
