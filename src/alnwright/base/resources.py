"""Finds the icons, colour schemes and examples that ship with the program."""

from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[1]


def resource(*parts: str) -> Path:
    # A wheel holds the resources inside the package; a checkout has them at its top.
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parents[1] / "resources").joinpath(*parts)


def is_bundled(path: str) -> bool:
    return Path(path).resolve().is_relative_to(resource())


class Example(NamedTuple):
    title: str
    path: str
    hits: str | None = None


EXAMPLES = (
    Example(
        "Protein Family with Motif Hits",
        str(resource("examples", "protein-family.sto")),
        str(resource("examples", "protein-family.hits.txt")),
    ),
    Example("RNA with a Pseudoknot", str(resource("examples", "rna-pseudoknot.sto"))),
    Example("PIR Alignment for MODELLER", str(resource("examples", "template-target.ali"))),
)
