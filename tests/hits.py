"""Scenes with hits put where a test wants them, and pictures as arrays."""

import math
import subprocess
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QImage

from alnwright.drawing.figures.media import figure_bytes
from alnwright.drawing.figures.options import Medium
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.motifs.overlay import Overlay

from support import program, scene_of


def hit(name, motif, start, end, strand="+", is_weak=False):
    return ReportedHit(name, motif, strand, start, end, math.nan, 1e-6, is_weak=is_weak)


def scene_with_hits(text, *hits, evalues=None):
    scene = scene_of(text)
    motifs = {each.motif: Motif(each.motif, f"name{each.motif}", each.end - each.start + 1) for each in hits}
    significance = {name: (evalue, evalue) for name, evalue in (evalues or {}).items()}
    result = MastResult("hits", motifs, list(hits), scene.alignment.alphabet.is_nucleic, significance)
    return replace(scene, overlay=Overlay.of(result, scene.alignment))


def pixels_of(image):
    """Shape (height, width), as 0xRRGGBB."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), image.width()) & 0xFFFFFF


def rasterised(figure, kind, zoom, folder):
    """As another program draws it: librsvg for SVG and Poppler for PDF."""
    path = folder / f"figure.{kind}"
    path.write_bytes(figure_bytes(figure, Medium(kind, "fit", 96 * zoom)))
    if kind == "png":
        return pixels_of(QImage(path))
    if kind == "svg":
        command = [program("rsvg-convert"), "--zoom", str(zoom), path]
    else:
        command = [program("pdftoppm"), "-png", "-r", str(96 * zoom), path]
    return pixels_of(QImage.fromData(subprocess.run(command, capture_output=True, check=True).stdout))
