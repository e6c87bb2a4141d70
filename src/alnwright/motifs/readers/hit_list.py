"""The output of `mast -hit_list`."""

import re

from alnwright.io.source import Source
from alnwright.motifs.hits import MastResult, Motif, ReportedHit

_MOTIF = re.compile(r"([+-]?)([0-9]{1,6})[abc]?")
_FORM = "name, motif, start, end, score and p-value"


def read_hit_list(source: Source) -> MastResult:
    motifs: dict[int, Motif] = {}
    hits = []
    stranded = is_from_mast = False
    for number, line in enumerate(source.lines(), 1):
        fields = source.encoding.decode(line).split()
        if not fields or fields[0].startswith("#"):
            is_from_mast |= b"non-overlapping hits" in line or b"hit_start" in line
            continue
        motif = _MOTIF.fullmatch(fields[1]) if len(fields) >= 6 else None
        if motif is None:
            raise source.error(number, f"not a MAST hit: expected {_FORM}, found {source.quote(line)}")
        try:
            start, end = int(fields[-4]), int(fields[-3])
            score, pvalue = float(fields[-2]), float(fields[-1])
        except ValueError:
            found = " ".join(fields[-4:])
            raise source.error(number, f"start, end, score and p-value must be numbers, not {found!r}") from None
        if not 1 <= start <= end < 1 << 31:
            raise source.error(number, f"a hit from {start} to {end} is impossible: positions count up from 1")
        if not 0 <= pvalue <= 1:
            raise source.error(number, f"the p-value {fields[-1]} is not between 0 and 1")
        sign, motif_number = motif.groups()
        stranded |= bool(sign)
        hit = ReportedHit(fields[0], int(motif_number), sign or "+", start, end, score, pvalue)
        motifs.setdefault(hit.motif, Motif(hit.motif, fields[2] if len(fields) > 6 else "", end - start + 1))
        hits.append(hit)
    if not hits and not is_from_mast:
        raise source.error(1, f"not a MAST result: expected mast.xml, mast.txt, or lines of {_FORM}")
    return MastResult(source.path, dict(sorted(motifs.items())), hits, stranded)
