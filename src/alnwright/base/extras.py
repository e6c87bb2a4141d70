"""The optional libraries."""

import importlib.util
from typing import NamedTuple

from alnwright.base.errors import EditError


class Extra(NamedTuple):
    module: str
    package: str

    @property
    def is_installed(self) -> bool:
        return importlib.util.find_spec(self.module) is not None

    def require(self) -> None:
        if not self.is_installed:
            raise EditError(f"This needs {self.package}. Install it with: pip install {self.package}")


HMMER, VIENNA = Extra("pyhmmer", "pyhmmer"), Extra("RNA", "ViennaRNA")
KALIGN = Extra("kalign", "kalign-python")
BIOTITE, SCIPY = Extra("biotite", "biotite"), Extra("scipy", "scipy")
"""These come with the package wherever they have wheels."""
NUMBA = Extra("numba", "numba")
