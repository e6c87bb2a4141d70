"""meme.html, streme.html, dreme.html and mast.html. Their data is JSON within a script; nothing is run."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from alnwright.base.errors import FormatError
from alnwright.io.source import Source
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import DNA, MotifAlphabet, alphabet_of
from alnwright.motifs.hits import MastResult, ReportedHit
from alnwright.motifs.matrices import (
    DEFAULT_SITES,
    MAX_WIDTH,
    Matrix,
    MotifSet,
    file_background,
    matrix_of_shares,
    numbered_motifs,
)
from alnwright.motifs.readers.meme_sites import NO_SITES
from alnwright.motifs.readers.sites import significance_of, site

_HTML = re.compile(rb"<!DOCTYPE html|<html", re.IGNORECASE)
_DATA = re.compile(r"\bvar\s+data\s*=\s*(?=\{)")
_LOOKED_AT = 2000


class Page(NamedTuple):
    source: Source
    line: int
    """Where the data begins."""
    data: dict[str, Any]

    @property
    def program(self) -> str:
        return str(self.data.get("program", "")).upper()


def is_html(source: Source) -> bool:
    head = source.data[:_LOOKED_AT]
    return head.lstrip().startswith(b"<") and _HTML.search(head) is not None


def read_page(source: Source) -> Page:
    text = source.data.decode(source.encoding.working_codec, "replace")
    found = _DATA.search(text)
    if found is None:
        cause = "this web page has no motif data in it, which is usual for older versions of MEME"
        raise source.error(1, f"{cause}; use the .txt or .xml file of the same run")
    line = text.count("\n", 0, found.end()) + 1
    try:
        return Page(source, line, json.JSONDecoder(strict=False).raw_decode(text, found.end())[0])
    except json.JSONDecodeError as error:
        cause = f"the page's data is damaged or cut short ({error.msg}); use the .txt or .xml file of the same run"
        raise source.error(error.lineno, cause) from None
    except (RecursionError, ValueError):
        raise source.error(line, "the page's data is damaged") from None


@contextmanager
def _explaining(page: Page) -> Iterator[None]:
    """JSON can hold anything anywhere."""
    try:
        yield
    except FormatError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        detail = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        cause = f"the page's data is not as MEME, STREME, DREME or MAST write it ({detail[:120]})"
        raise page.source.error(page.line, f"{cause}; use the .txt or .xml file of the same run") from None


def _alphabet(data: dict[str, Any]) -> tuple[MotifAlphabet, list[int]]:
    """With the places of its letters in the page's tables."""
    stated = data["alphabet"]
    symbols = stated["symbols"]
    # Version 4.10 has the letters as one string.
    letters = symbols if isinstance(symbols, str) else "".join(each["symbol"] for each in symbols[: stated["ncore"]])
    alphabet = alphabet_of(letters.upper())
    return alphabet, [letters.upper().index(letter) for letter in alphabet.core]


def _background(data: dict[str, Any], alphabet: MotifAlphabet, places: list[int]) -> Floats:
    of_motif_file = data["motif_dbs"][0].get("bg") if data.get("motif_dbs") else None
    holders = (data.get(key, {}) for key in ("background", "control_db", "alphabet"))
    stated = of_motif_file or next((holder["freqs"] for holder in holders if "freqs" in holder), None)
    frequencies = None if stated is None else np.array(stated, np.float64)[places]
    if frequencies is not None and not (np.isfinite(frequencies).all() and frequencies.min() >= 0 < frequencies.max()):
        raise ValueError("the background frequencies are impossible")
    return file_background(alphabet, frequencies)


def _matrix(motif: dict[str, Any], places: list[int], background: Floats) -> Matrix:
    name, other_name = str(motif["id"]), str(motif.get("alt", ""))
    n_sites = abs(int(motif.get("nsites", 0))) or DEFAULT_SITES
    from_shares = None
    if "pwm" in motif:
        shares = np.array(motif["pwm"], np.float64)[:, places]
        from_shares = matrix_of_shares(name, other_name, shares, n_sites, background)
        if "psm" not in motif:
            return from_shares
    scores = np.array(motif["psm"], np.float64)[:, places]
    if not np.isfinite(scores).all() or len(scores) > MAX_WIDTH or (from_shares and from_shares.width != len(scores)):
        raise ValueError(f"the scores of {name} are impossible")
    return Matrix(name, scores, {}, from_shares.probabilities if from_shares else None, n_sites, other_name)


def motifs_of(page: Page) -> MotifSet:
    with _explaining(page):
        data = page.data
        alphabet, places = _alphabet(data)
        background = _background(data, alphabet, places)
        matrices = [_matrix(motif, places, background) for motif in data["motifs"]]
        options = data.get("options", {})
        says_forward = options.get("revcomp") is False or options.get("strands") in ("given", "forward")
    if not matrices:
        raise page.source.error(page.line, f"{page.program} found no motifs")
    return MotifSet(alphabet, background, matrices, page.source.path, page.line, says_forward and alphabet is DNA)


def hits_of(page: Page) -> MastResult:
    with _explaining(page):
        return _of_mast(page) if page.program == "MAST" else _of_meme(page)


def _of_meme(page: Page) -> MastResult:
    data = page.data
    motifs = numbered_motifs(motifs_of(page))
    names = [str(each["name"]) for each in data.get("sequence_db", {}).get("sequences", ())]
    hits = [
        site(
            names[each["seq"]],
            motif.number,
            each["rc"],
            int(each["pos"]) + 1,
            motif.width,
            each["pvalue"],
            each["match"],
        )
        for stated, motif in zip(data["motifs"], motifs.values(), strict=True)
        for each in stated.get("sites", ())
    ]
    if not hits:
        raise page.source.error(page.line, NO_SITES)
    pvalues = {name: float(scan["pvalue"]) for name, scan in zip(names, data.get("scan", ()), strict=False)}
    is_stranded = bool(data.get("options", {}).get("revcomp"))
    return MastResult(page.source.path, motifs, hits, is_stranded, significance_of(pvalues, len(names)), "MEME")


def _of_mast(page: Page) -> MastResult:
    data = page.data
    motifs = numbered_motifs(motifs_of(page))
    bases_per_letter = 3 if "sequence_alphabet" in data or "xlate" in data else 1
    settings = data.get("settings", {})
    hits: list[ReportedHit] = []
    significance = {}
    for sequence in data["sequences"]:
        name = str(sequence["name"])
        significance[name] = min((float(each["combined_pvalue"]), float(each["evalue"])) for each in sequence["score"])
        for segment in sequence.get("segs", ()):
            for each in segment["hits"]:
                motif = motifs[each["idx"] + 1]
                width = motif.width * bases_per_letter
                offset = each["pos"] - segment["pos"]
                hit = site(name, motif.number, each["rc"], int(each["pos"]) + 1, width, each["pvalue"], "")
                residues = segment["data"][offset : offset + width].upper().encode("ascii", "replace")
                is_weak = hit.pvalue > settings.get("max_hit_pvalue", 1)
                hits.append(hit._replace(residues=residues if len(residues) == width else b"", is_weak=is_weak))
    is_stranded = settings.get("strand_handling") in ("combine", "separate")
    return MastResult(page.source.path, motifs, hits, is_stranded, significance)
