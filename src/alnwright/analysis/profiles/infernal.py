"""Finding Infernal's programs."""

import os
import shutil

from alnwright.base.errors import EditError
from alnwright.io.programs import Program, find_program
from alnwright.io.settings import stored_text

FOLDER_VARIABLE = "ALNWRIGHT_INFERNAL"
FOLDER_SETTING = "infernal_folder"
_PROGRAMS = ("cmbuild", "cmalign", "cmsearch")
HOW_TO_INSTALL = (
    "Install Infernal (apt install infernal, or conda install -c bioconda infernal), "
    f"or name its folder in Curate > Profile HMM or CM > Infernal's Folder or in {FOLDER_VARIABLE}."
)


def _find(name: str) -> Program | None:
    return find_program(name, name, os.environ.get(FOLDER_VARIABLE) or stored_text(FOLDER_SETTING))


def has_infernal() -> bool:
    return all(_find(name) for name in _PROGRAMS)


def infernal_program(name: str) -> Program:
    program = _find(name)
    if program is None:
        raise EditError(f"A covariance model needs {name}. {HOW_TO_INSTALL}")
    return program


def programs_missing_from(folder: str) -> list[str]:
    return [name for name in _PROGRAMS if not shutil.which(name, path=folder)]
