"""Which format Easel takes a text for, when it does not begin as Stockholm."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from alnwright.checks.easel import blocks, entries, phylip
from alnwright.checks.easel.reading import Line, Reading

_INTERLEAVED_ENDINGS = (".ph", ".phy", ".phyi")


class Rules(NamedTuple):
    title: str
    letters: Callable[[list[Line]], Iterable[bytes]]
    """The parts of the lines from which it guesses the alphabet."""
    read: Callable[[list[Line], Reading], None]
    """Raises RefusalError."""


def rules_for(lines: list[Line], ending: str) -> Rules:
    """`lines` begin with the first that is not blank. Raises RefusalError."""
    first = lines[0].text
    words = [word[0] for word in lines[0].words]
    if first.startswith(b">"):
        if ending == ".a2m":
            return Rules("A2M", entries.letters_of_entries, entries.read_a2m)
        return Rules("aligned FASTA", entries.letters_of_entries, entries.read_afa)
    if first.startswith(b"CLUSTAL") or blocks.CLUSTAL_WORDS in first:
        return Rules("Clustal", blocks.letters_of_clustal, blocks.read_clustal)
    if len(words) > 1 and words[0].isdigit() and words[1].isdigit():
        is_named = ending in (*_INTERLEAVED_ENDINGS, ".phys")
        variant = phylip.Variant(ending in _INTERLEAVED_ENDINGS) if is_named else phylip.variant_of(lines)
        return Rules("PHYLIP", variant.letters, variant.read)
    if ending not in (".slx", ".selex"):
        blocks.check_looks_like_selex(lines)
    return Rules("SELEX", blocks.letters_of_selex, blocks.read_selex)
