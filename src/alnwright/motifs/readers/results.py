"""Reads the hits of a result of any kind."""

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import Source, open_source
from alnwright.motifs.hits import MastResult
from alnwright.motifs.readers.count_tables import read_count_tables
from alnwright.motifs.readers.fimo import is_fimo, read_fimo
from alnwright.motifs.readers.hit_list import read_hit_list
from alnwright.motifs.readers.html_data import hits_of, is_html, read_page
from alnwright.motifs.readers.mast_text import is_mast_text, read_mast_text
from alnwright.motifs.readers.mast_xml import read_mast_xml
from alnwright.motifs.readers.meme_sites import NO_SITES, has_meme_sites, read_sites_of_text, read_sites_of_xml
from alnwright.motifs.readers.motif_text import is_motif_text
from alnwright.motifs.readers.xml_tree import is_xml, parse_xml


def read_result(path: str, progress: Progress = no_progress) -> MastResult:
    return result_in(open_source(path, progress))


def result_in(source: Source) -> MastResult:
    if is_html(source):
        return hits_of(read_page(source))
    if is_xml(source):
        root = parse_xml(source)
        if root.tag in ("STREME", "dreme"):
            raise source.error(root.line, NO_SITES)
        return read_sites_of_xml(root) if root.tag == "MEME" else read_mast_xml(root)
    if is_mast_text(source):
        return read_mast_text(source)
    if is_fimo(source):
        return read_fimo(source)
    if has_meme_sites(source):
        return read_sites_of_text(source)
    if is_motif_text(source):
        raise source.error(1, NO_SITES)
    try:
        return read_hit_list(source)
    except FormatError:
        if _has_count_tables(source):
            raise source.error(1, NO_SITES) from None
        raise


def _has_count_tables(source: Source) -> bool:
    """Asked last, as these have no mark of their own."""
    try:
        return read_count_tables(source) is not None
    except FormatError:
        return False
