"""A viewer and editor for annotated sequence alignments. What `__all__` lists is stable."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["Alignment", "AlignmentFile", "EditError", "FormatError", "Problem", "read", "read_each", "view"]

if TYPE_CHECKING:
    from alnwright.api import Alignment, AlignmentFile, EditError, FormatError, Problem, read, read_each, view
else:

    def __getattr__(name: str) -> object:
        """On first use, so that the command can set NumPy up before it loads."""
        if name not in __all__:
            raise AttributeError(f"module 'alnwright' has no attribute {name!r}")
        return getattr(importlib.import_module("alnwright.api"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
