"""Reads a MAST result of any kind."""

from alnwright.formats.source import open_source
from alnwright.model.progress import Progress, no_progress
from alnwright.motifs.hit_list import read_hit_list
from alnwright.motifs.hits import MastResult
from alnwright.motifs.mast_text import is_mast_text, read_mast_text
from alnwright.motifs.mast_xml import read_mast_xml
from alnwright.motifs.xml_tree import is_xml


def read_result(path: str, progress: Progress = no_progress) -> MastResult:
    source = open_source(path, progress)
    if is_xml(source):
        return read_mast_xml(source)
    return read_mast_text(source) if is_mast_text(source) else read_hit_list(source)
