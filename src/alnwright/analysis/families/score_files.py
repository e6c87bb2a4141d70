"""Scores from a file that the user names: one of the pipelines' tables, or Belvu's lines of a score and a name."""

import re
from dataclasses import dataclass, field

import numpy as np

from alnwright.analysis.curation.belvu_files import scores_in, scores_of_rows
from alnwright.analysis.families.scores import TableReader, hits_of_rows
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.family.hits import Hit
from alnwright.formats.family.pfam_tables import DOMAINS_HEADING, SCORES_LINE, read_pfam_scores, read_pfamout
from alnwright.formats.family.rfam_tables import read_outlist, read_rfam_scores, read_tblout
from alnwright.io.source import Source, open_source
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Floats

_RFAM_SCORES_LINE = re.compile(r"\S+/([0-9]+)-([0-9]+)\s+\1\s+\2\s")


@dataclass(frozen=True)
class ScoreFile:
    by_name: dict[str, float] = field(default_factory=dict)
    hits: list[Hit] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.by_name) + len(self.hits)

    def of_rows(self, alignment: Alignment) -> Floats:
        """NaN for a row that has none."""
        if not self.hits:
            return scores_of_rows(alignment, self.by_name)
        return np.array([hit.bits if hit else np.nan for hit in hits_of_rows(alignment.names, self.hits)])


def _reader_for(source: Source) -> TableReader | None:
    texts = (source.encoding.decode(line) for line in source.lines())
    first = next((text for text in texts if text.strip() and not text.startswith("#")), "")
    if DOMAINS_HEADING in source.data:
        return read_pfamout
    if b"# bits  evalue" in source.data:
        return read_outlist
    if b" mdl from " in source.data:
        return read_tblout
    if _RFAM_SCORES_LINE.match(first):
        return read_rfam_scores
    return read_pfam_scores if SCORES_LINE.match(first) else None


def read_score_file(path: str, progress: Progress = no_progress) -> ScoreFile:
    """Raises FormatError."""
    source = open_source(path, progress)
    reader = _reader_for(source)
    hits = reader(source).hits if reader else []
    return ScoreFile(hits=hits) if hits else ScoreFile(by_name=scores_in(source))
