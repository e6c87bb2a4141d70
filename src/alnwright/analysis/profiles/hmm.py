"""The names under which the filters and the document know a profile, which may be a covariance model too."""

from alnwright.analysis.profiles.choosing import profile_for as build_hmm
from alnwright.analysis.profiles.profile import Profile as ProfileHmm
from alnwright.analysis.profiles.profile import row_scores, symbols_of

__all__ = ["ProfileHmm", "build_hmm", "row_scores", "symbols_of"]
