"""Reads a MAST result of any kind."""

from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import open_source
from alnwright.motifs.hits import MastResult
from alnwright.motifs.readers.hit_list import read_hit_list
from alnwright.motifs.readers.mast_text import is_mast_text, read_mast_text
from alnwright.motifs.readers.mast_xml import read_mast_xml
from alnwright.motifs.readers.xml_tree import is_xml


def read_result(path: str, progress: Progress = no_progress) -> MastResult:
    source = open_source(path, progress)
    if is_xml(source):
        return read_mast_xml(source)
    return read_mast_text(source) if is_mast_text(source) else read_hit_list(source)
