"""The motifs of meme.xml, streme.xml and dreme.xml."""

import math

import numpy as np

from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import DNA, MotifAlphabet, alphabet_of
from alnwright.motifs.matrices import (
    DEFAULT_SITES,
    MAX_WIDTH,
    Matrix,
    MotifSet,
    file_background,
    matrix_of_shares,
    scores_from,
)
from alnwright.motifs.readers.xml_tree import Element


def read_motif_xml(root: Element) -> MotifSet:
    source = root.source
    if root.tag not in ("MEME", "STREME", "dreme"):
        advice = "; a MAST result is loaded as hits" if root.tag == "mast" else ""
        raise source.error(root.line, f"this XML is <{root.tag}>, not the motifs of MEME, STREME or DREME{advice}")
    alphabet, symbols, line = _alphabet(root)
    background = file_background(alphabet, _frequencies(root, symbols, alphabet))
    read_matrix = _matrix if root.tag == "MEME" else _matrix_of_positions
    matrices = [read_matrix(motif, symbols, alphabet, background) for motif in root.all("motifs", "motif")]
    if not matrices:
        raise source.error(root.line, f"{root.tag.upper()} found no motifs")
    strands = root.first("model", "strands")
    is_forward_only = strands is not None and strands.text.strip() in ("forward", "given")
    return MotifSet(alphabet, background, matrices, source.path, line, is_forward_only or _says_norc(root))


def _says_norc(root: Element) -> bool:
    norc = root.first("model", "norc")
    return norc is not None and norc.text.strip().upper() == "TRUE"


def _alphabet(root: Element) -> tuple[MotifAlphabet, dict[str, str], int]:
    """With the letter that each id stands for, and the line."""
    source = root.source
    letters = root.first("training_set" if root.tag == "MEME" else "model", "alphabet")
    if letters is None and root.tag == "dreme":  # Before version 4.11 it knew only DNA.
        return DNA, {letter: letter for letter in DNA.core}, root.line
    if letters is None:
        raise source.error(root.line, "the file names no alphabet; it may be cut short")
    core = [letter for letter in letters.all("letter") if "equals" not in letter.attributes]
    symbols = {letter.value("id", str): letter.value("symbol", str).upper() for letter in core}
    try:
        return alphabet_of("".join(symbols.values())), symbols, letters.line
    except ValueError as error:
        raise source.error(letters.line, str(error)) from None


def _frequencies(root: Element, symbols: dict[str, str], alphabet: MotifAlphabet) -> Floats | None:
    if stated := root.first("model", "background_frequencies", "alphabet_array"):
        frequencies = _row(stated, symbols, alphabet)
    elif stated := root.first("model", "background"):
        frequencies = _in_attributes(stated, symbols, alphabet)
    else:
        return None
    if not np.isfinite(frequencies).all() or (frequencies < 0).any() or not frequencies.any():
        raise root.source.error(stated.line, "background frequencies cannot be negative, or all 0")
    return frequencies


def _in_attributes(element: Element, symbols: dict[str, str], alphabet: MotifAlphabet) -> Floats:
    ids = {letter: name for name, letter in symbols.items()}
    return np.array([element.value(ids[letter], float) for letter in alphabet.core])


def _matrix_of_positions(
    motif: Element, symbols: dict[str, str], alphabet: MotifAlphabet, background: Floats
) -> Matrix:
    """As STREME and DREME write one. It is named as in their text output."""
    shares = np.array([_in_attributes(position, symbols, alphabet) for position in motif.all("pos")])
    attributes = motif.attributes
    counts = (motif.value(name, float) for name in ("nsites", "total_sites") if name in attributes)
    n_sites = next((count for count in counts if 0 < count < math.inf), DEFAULT_SITES)
    name = attributes.get("seq") or attributes.get("id", "")
    try:
        return matrix_of_shares(name, attributes.get("alt", ""), shares, n_sites, background)
    except ValueError as error:
        raise motif.source.error(motif.line, str(error)) from None


def _row(array: Element, symbols: dict[str, str], alphabet: MotifAlphabet) -> Floats:
    values = {}
    for value in array.all("value"):
        try:
            number = float(value.text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise array.source.error(value.line, f"{value.text.strip()!r} is not a number")
        values[symbols.get(value.value("letter_id", str))] = number
    if missing := [letter for letter in alphabet.core if letter not in values]:
        raise array.source.error(array.line, f"this row has no value for {', '.join(missing)}")
    return np.array([values[letter] for letter in alphabet.core])


def _matrix(motif: Element, symbols: dict[str, str], alphabet: MotifAlphabet, background: Floats) -> Matrix:
    def table(tag: str) -> Floats:
        arrays = motif.all(tag, "alphabet_matrix", "alphabet_array")
        return np.array([_row(array, symbols, alphabet) for array in arrays])

    scores = table("scores")
    probabilities = table("probabilities")
    width = motif.value("width", int)
    has_probabilities = (
        len(probabilities) == width > 0 and (probabilities >= 0).all() and probabilities.any(axis=1).all()
    )
    is_complete = len(scores) == width if len(scores) else has_probabilities
    if not 0 < width <= MAX_WIDTH or not is_complete:
        raise motif.source.error(motif.line, f"the motif's width is {width}, but its matrix has {len(scores)} rows")
    n_sites = (motif.value("sites", int) if "sites" in motif.attributes else 0) or DEFAULT_SITES
    scores = scores if len(scores) else scores_from(probabilities, abs(n_sites), background)
    name = motif.attributes.get("name", "")
    other_name = motif.attributes.get("alt", "")
    return Matrix(name, scores, {}, probabilities if has_probabilities else None, n_sites, other_name)
