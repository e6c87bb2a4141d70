"""What the readers of MEME's and FIMO's sites share."""

import math

from alnwright.model.alphabet import COMPLEMENT
from alnwright.motifs.hits import ReportedHit

_LAST_POSITION = (1 << 40) - 1


def site(
    sequence: str,
    motif: int,
    is_reverse: bool,
    start: int,
    width: int,
    pvalue: float,
    text: str,
    score: float = math.nan,
) -> ReportedHit:
    """`start` counts from 1 on the forward strand, and `text` reads as the motif does. Raises ValueError."""
    if not 1 <= start <= start + width - 1 <= _LAST_POSITION:
        raise ValueError(f"a site of {width} residues from position {start} is impossible")
    if not math.isnan(pvalue) and not 0 <= pvalue <= 1:
        raise ValueError(f"the p-value {pvalue:g} is not between 0 and 1")
    residues = text.upper().encode("ascii", "replace") if len(text) == width else b""
    if is_reverse:
        residues = residues.translate(COMPLEMENT)[::-1]
    return ReportedHit(sequence, motif, "-" if is_reverse else "+", start, start + width - 1, score, pvalue, residues)


def significance_of(pvalues: dict[str, float], n_sequences: int) -> dict[str, tuple[float, float]]:
    """MEME gives each sequence's combined p-value; the E-value is made from it as MAST would."""
    return {name: (pvalue, pvalue * n_sequences) for name, pvalue in pvalues.items()}
