"""What is said of a motif wherever it is listed: its names, how many hits it has, and its logo's numbers."""

import numpy as np

from alnwright.base.wording import printable
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import PROTEIN
from alnwright.motifs.curation import observed_probabilities
from alnwright.motifs.hits import Motif
from alnwright.motifs.overlay import Overlay

MOST_OF_ONE_RUN = 20
"""More motifs are a database, whose order says nothing."""


def hit_counts(overlay: Overlay) -> dict[int, int]:
    """By motif, whether it is shown or not."""
    is_cut_off = overlay.hits["pvalue"] >= overlay.cutoff  # A hit without a p-value never is.
    counts = np.bincount(overlay.hits["motif"][~is_cut_off], minlength=max(overlay.motifs, default=0) + 1)
    return {number: int(counts[number]) for number in overlay.motifs}


def motif_names(motif: Motif) -> str:
    """The one that says more first: MEME-1 says nothing, and a factor's name more than its accession."""
    says_nothing = motif.other_name.startswith(("MEME-", "STREME-", "DREME-"))
    if says_nothing:
        return printable(motif.name.removeprefix(f"{motif.number}-"))  # STREME's repeat the number.
    return printable(f"{motif.other_name} {motif.name}".strip())


def logo_shares(alignment: Alignment, overlay: Overlay, motif: Motif) -> tuple[Floats, Alphabet] | None:
    """Shape (positions, letters), from the motif's matrix or else from its hits. None if it has neither."""
    shares = motif.probabilities
    if shares is None:
        shares = observed_probabilities(alignment, overlay.hits, motif)
    if shares is None:
        return None
    if shares.shape[1] == len(PROTEIN.core):  # Also on nucleotides, after a translated search.
        return shares, Alphabet.PROTEIN
    return shares, alignment.alphabet if alignment.alphabet.is_nucleic else Alphabet.DNA
