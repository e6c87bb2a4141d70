"""What programs may rely on. `alnwright` exports it; nothing else in the package is public."""

from alnwright.api.alignment import Alignment
from alnwright.api.file import AlignmentFile, read, read_each
from alnwright.api.window import view
from alnwright.base.errors import EditError, FormatError
from alnwright.model.problems import Problem

__all__ = ["Alignment", "AlignmentFile", "EditError", "FormatError", "Problem", "read", "read_each", "view"]
