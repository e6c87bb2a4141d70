"""mast.xml, in the schema of MAST 4.3 to 4.8 and in that of 4.10 onwards."""

import math

from alnwright.base.numbers import numbers
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.motifs.readers.segments import Segments
from alnwright.motifs.readers.xml_tree import Element


def read_mast_xml(root: Element) -> MastResult:
    source = root.source
    if root.tag != "mast":
        raise source.error(root.line, f"the XML begins with <{root.tag}>, and holds no hits of MAST or MEME")
    is_old = root.first("model") is not None
    motifs = _old_motifs(root) if is_old else _new_motifs(root)
    bases_per_letter = 3 if _is_translated(root) else 1
    weak_from = _weak_threshold(root)
    hits: list[ReportedHit] = []
    significance: dict[str, tuple[float, float]] = {}
    stranded = False
    for sequence in root.all("sequences", "sequence"):
        name = sequence.value("name", str)
        residues = Segments()
        scores = [(each.value("combined_pvalue", float), each.value("evalue", float)) for each in sequence.all("score")]
        if scores:
            significance[name] = min(scores)
        for segment in sequence.all("seg"):
            for data in segment.all("data"):
                residues.add(segment.value("start", int), "".join(data.text.split()))
        for hit in sequence.all("seg", "hit"):
            key = hit.value("motif" if is_old else "idx", str)
            if key not in motifs:
                raise source.error(hit.line, f"the hit names motif {key!r}, which the file does not list")
            motif = motifs[key]
            start = hit.value("pos", int)
            pvalue = hit.value("pvalue", float)
            end = start + motif.width * bases_per_letter - 1
            if not 1 <= start <= end < 1 << 31 or not 0 <= pvalue <= 1:
                raise source.error(hit.line, "a hit needs a position and a width from 1, and a p-value from 0 to 1")
            direction = hit.attributes.get("strand" if is_old else "rc")
            stranded |= direction is not None
            hits.append(
                ReportedHit(
                    sequence=name,
                    motif=motif.number,
                    strand="-" if direction in ("reverse", "y") else "+",
                    start=start,
                    end=end,
                    score=math.nan,
                    pvalue=pvalue,
                    residues=residues.between(start, end),
                    is_weak=pvalue > weak_from,
                )
            )
    return MastResult(source.path, {motif.number: motif for motif in motifs.values()}, hits, stranded, significance)


def _weak_threshold(root: Element) -> float:
    if old := root.first("model", "max_hit_pvalue"):
        stated = numbers(old.text)
    elif settings := root.first("settings"):
        stated = numbers(settings.attributes.get("max_hit_pvalue", ""))
    else:
        return 1
    return stated[0] if stated else 1


def _old_motifs(root: Element) -> dict[str, Motif]:
    return {
        motif.value("id", str): Motif(
            motif.value("num", int), motif.attributes.get("best_f", ""), motif.value("width", int)
        )
        for motif in root.all("motifs", "motif")
    }


def _new_motifs(root: Element) -> dict[str, Motif]:
    return {
        str(index): Motif(
            index + 1,
            motif.attributes.get("id", ""),
            motif.value("length", int),
            other_name=motif.attributes.get("alt", ""),
        )
        for index, motif in enumerate(root.all("motifs", "motif"))
    }


def _is_translated(root: Element) -> bool:
    old = root.first("model", "translate_dna")
    return root.first("translate") is not None or (old is not None and old.attributes.get("value") == "y")
