"""Makes the best of a file that was opened as an alignment and is none."""

from contextlib import suppress
from typing import NamedTuple

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import STANDARD_STREAM, open_source
from alnwright.motifs.hits import MastResult
from alnwright.motifs.overlay import HitSource, Scan
from alnwright.motifs.readers.html_data import is_html, read_page
from alnwright.motifs.readers.motif_files import motifs_in
from alnwright.motifs.readers.results import result_in
from alnwright.motifs.scanning.scan import ScanOptions


class MotifFile(NamedTuple):
    path: str
    source: HitSource
    own_sites: MastResult | None = None
    """MEME's output is scanned for, since that suits any rows, and has these besides."""


def read_motif_file(path: str, progress: Progress = no_progress) -> MotifFile | None:
    """None if it holds neither motifs nor hits. Raises FormatError for a web page that cannot be read."""
    try:
        source = None if path == STANDARD_STREAM else open_source(path, progress)
    except FormatError:
        return None
    if source is None:
        return None
    if is_html(source) and (b"MEME" in source.data or b"MAST" in source.data):
        read_page(source)
    result = None
    with suppress(FormatError):
        result = result_in(source)
    if result and result.program != "MEME":
        return MotifFile(path, result)
    try:
        motifs = motifs_in(source)
    except FormatError:
        return None
    return MotifFile(path, Scan(motifs, ScanOptions(both_strands=not motifs.is_forward_only)), result)
