"""Reads a MAST result of any kind."""

from alnwright.formats.source import Progress, no_progress, open_source
from alnwright.motifs.hit_list import read_hit_list
from alnwright.motifs.hits import MastResult
from alnwright.motifs.mast_xml import read_mast_xml
from alnwright.motifs.xml_tree import is_xml


def read_result(path: str, progress: Progress = no_progress) -> MastResult:
    source = open_source(path, progress)
    if is_xml(source):
        return read_mast_xml(source)
    if b"MAST - Motif Alignment and Search Tool" in source.data[:1000]:
        raise source.error(1, "this is MAST's text report; load the mast.xml beside it, or the output of -hit_list")
    return read_hit_list(source)
