"""Finds the icons, colour schemes, examples and manual that ship with the program."""

from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[1]


def resource(*parts: str) -> Path:
    # A wheel holds the resources inside the package; a checkout has them at its top.
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parents[1] / "resources").joinpath(*parts)


def manual_page(name: str = "") -> Path:
    """A page of docs/, or without a name the README, which lists them."""
    installed = _PACKAGE / "manual"
    top = installed if installed.is_dir() else _PACKAGE.parents[1]
    return top / "docs" / name if name else top / "README.md"


def is_bundled(path: str) -> bool:
    return Path(path).resolve().is_relative_to(resource())


class Example(NamedTuple):
    title: str
    path: str
    hits: str | None = None


EXAMPLES = (
    Example(
        "Protein Family with MAST Hits",
        str(resource("examples", "protein-family.sto")),
        str(resource("examples", "protein-family.hits.txt")),
    ),
    Example("RNA with a Pseudoknot", str(resource("examples", "rna-pseudoknot.sto"))),
    Example("PIR Alignment for MODELLER", str(resource("examples", "template-target.ali"))),
)


class WalkThrough(NamedTuple):
    """An example of several files, of which the user gets a copy to work in, and the page that leads through it."""

    title: str
    page: str
    folder_name: str
    files: tuple[Path, ...]
    """The first is opened. A family's are in the order in which its pipeline makes them."""


def _examples(folder: str, *names: str) -> tuple[Path, ...]:
    return tuple(resource("examples", folder, name) for name in names)


WALK_THROUGHS = (
    WalkThrough(
        "Pfam Family Folder",
        "pfam-walk-through.md",
        "pfam-family",
        _examples("pfam-family", "SEED", "DESC", "HMM", "PFAMOUT", "scores", "ALIGN"),
    ),
    WalkThrough(
        "Rfam Family Folder",
        "rfam-walk-through.md",
        "rfam-family",
        _examples("rfam-family", "SEED", "DESC", "CM", "TBLOUT", "REVTBLOUT", "SEEDTBLOUT", "SCORES", "SEEDSCORES"),
    ),
    WalkThrough(
        "Target and Template with Coordinates",
        "modeller-walk-through.md",
        "modeller-job",
        _examples("modeller-job", "alignment.ali", "synthetic.pdb"),
    ),
    WalkThrough(
        "Protein Family and MEME Motifs",
        "motifs-walk-through.md",
        "motif-search",
        _examples("", "protein-family.sto", "protein-family.meme"),
    ),
)
