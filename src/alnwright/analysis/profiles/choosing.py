"""Which model serves an alignment."""

from dataclasses import replace
from pathlib import Path

from alnwright.analysis.families.folder import FamilyFolder
from alnwright.analysis.profiles.cm import MARK, CovarianceModel, cutoffs_of, read_cm
from alnwright.analysis.profiles.cm_building import build_cm, has_structure_of
from alnwright.analysis.profiles.hmmer import build_hmm, read_hmm
from alnwright.analysis.profiles.infernal import HOW_TO_INSTALL, has_infernal
from alnwright.analysis.profiles.profile import Profile, family_thresholds, is_covariance_family, is_structural_rna
from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import HMMER
from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import open_source
from alnwright.model.alignment import Alignment

_CM_NAME = "CM"
_FROM_UNALIGNED = (
    "The profile was built from unaligned rows, so its columns mean nothing and the result is not to be trusted. "
    "Align them first, by Curate > Align > Align from Scratch or --align-afresh."
)


def read_profile(path: str, progress: Progress = no_progress) -> Profile:
    """The first HMM or CM of the file. Raises FormatError."""
    source = open_source(path, progress)
    if source.data.startswith(MARK):
        return replace(read_cm(source), remark=f"Used the covariance model in {Path(path).name}.")
    return read_hmm(source)


def uses_infernal(alignment: Alignment) -> bool:
    return is_structural_rna(alignment) and has_infernal()


def require_builder(alignment: Alignment) -> None:
    """Raises EditError, which says what to install, if no model can be built from it."""
    if is_structural_rna(alignment):
        if not has_infernal() and not HMMER.is_installed:
            raise EditError(f"This needs a covariance model. {HOW_TO_INSTALL}")
    else:
        HMMER.require()


def profile_for(
    alignment: Alignment,
    given: Profile | None = None,
    folder: FamilyFolder | None = None,
    progress: Progress = no_progress,
) -> Profile:
    """The one from a file, else the CM in the folder of this SEED while it fits, else one that is built now."""
    if given is not None:
        given.check_suits(alignment.alphabet)
        return given.suited_to(alignment, progress)
    require_builder(alignment)
    if uses_infernal(alignment):
        return _covariance_model(alignment, folder, progress)
    hmm = build_hmm(alignment)
    if alignment.is_unaligned:
        return replace(hmm, remark=_FROM_UNALIGNED)
    if not is_structural_rna(alignment):
        return hmm
    remark = "Used a profile HMM, which knows nothing of base pairs."
    if is_covariance_family(alignment) and "GA" in family_thresholds(alignment):
        remark += " GA is a covariance model's, and does not apply."
    return replace(hmm, remark=f"{remark} {HOW_TO_INSTALL}")


def _covariance_model(alignment: Alignment, folder: FamilyFolder | None, progress: Progress) -> CovarianceModel:
    try:
        stored = folder.read(_CM_NAME, read_cm, progress) if folder else None
    except FormatError as error:
        objection = f"cannot be read: {error.cause}"
    else:
        if stored is None:
            return build_cm(alignment, progress)
        stored = stored.suited_to(alignment, progress)
        if has_structure_of(stored, alignment):
            cutoffs = cutoffs_of(alignment) or stored.cutoffs
            return replace(stored, cutoffs=cutoffs, remark="Used the CM beside the SEED.")
        objection = "has another checksum" if stored.columns is None else "has other base pairs"
    built = build_cm(alignment, progress)
    return replace(built, remark=f"{built.remark} The CM beside the SEED {objection}.")
