"""Pfam's own spelling of the RF track among bare rows."""

from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import WHOLE

MASK_TAG = "RF"
MASK_LABEL = b"#=RF"
SPELLED_AS_MASK = (MASK_TAG, MASK_LABEL)


def has_only_mask(alignment: Alignment) -> bool:
    """Whether RF is all the markup there is. Comments are none."""
    if alignment.column_tracks.labels != [MASK_TAG] or len(alignment.residue_tracks):
        return False
    return all(owner == WHOLE and note.tag == COMMENT_TAG for owner, own in alignment.notes.items() for note in own)
