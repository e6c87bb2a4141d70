"""meme.xml."""

import math

import numpy as np

from alnwright.io.source import Source
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import MotifAlphabet, alphabet_of
from alnwright.motifs.matrices import DEFAULT_SITES, MAX_WIDTH, Matrix, MotifSet, file_background, scores_from
from alnwright.motifs.readers.xml_tree import Element, parse_xml


def read_meme_xml(source: Source) -> MotifSet:
    root = parse_xml(source)
    letters = root.first("training_set", "alphabet")
    if root.tag != "MEME" or letters is None:
        advice = {"mast": "; a MAST result is loaded as hits", "dreme": "; use dreme.txt", "STREME": "; use streme.txt"}
        raise source.error(root.line, f"this XML is <{root.tag}>, not MEME's motifs{advice.get(root.tag, '')}")
    core = [letter for letter in letters.all("letter") if "equals" not in letter.attributes]
    symbols = {letter.value("id", str): letter.value("symbol", str).upper() for letter in core}
    try:
        alphabet = alphabet_of("".join(symbols.values()))
    except ValueError as error:
        raise source.error(letters.line, str(error)) from None
    stated = root.first("model", "background_frequencies", "alphabet_array")
    frequencies = None if stated is None else _row(stated, symbols, alphabet)
    if stated and frequencies is not None and ((frequencies < 0).any() or not frequencies.any()):
        raise source.error(stated.line, "background frequencies cannot be negative, or all 0")
    background = file_background(alphabet, frequencies)
    matrices = [_matrix(motif, symbols, alphabet, background) for motif in root.all("motifs", "motif")]
    if not matrices:
        raise source.error(root.line, "MEME found no motifs")
    return MotifSet(alphabet, background, matrices, source.path, letters.line)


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
    return Matrix(name, scores, probabilities=probabilities if has_probabilities else None, n_sites=n_sites)
