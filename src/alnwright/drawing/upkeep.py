"""Keeps a scene's counts and hits up to date through an edit, where that is cheaper than working them out afresh."""

from alnwright.analysis.profile import Profile
from alnwright.drawing.scene import Scene
from alnwright.model.edits import Change, Edit, InsertColumns, InsertLines, parts_of, rows_before

_OF_SEQUENCES = Change.RESIDUES | Change.ROWS | Change.COLUMNS


def follow_edit(scene: Scene, inverse: Edit, has_all_hits: bool) -> tuple[bool, bool]:
    """Given the inverse of an edit just made, whether the counts and whether the hits are now up to date."""
    edits = [edit for edit in parts_of(inverse) if edit.change & _OF_SEQUENCES]
    if not edits:
        return True, True
    profile, overlay = scene.profile if scene.weights is None else None, scene.overlay if has_all_hits else None
    if not inverse.change & (Change.ROWS | Change.COLUMNS | Change.LINES):
        rows, before = rows_before(scene.alignment, inverse)
        for counter in (profile, scene.support):
            if counter is not None:
                counter.add(before, -1)
                counter.add(scene.alignment.sequences.cells[rows])
        if overlay:
            overlay.take(scene.alignment, rows, overlay.find(scene.alignment, rows))
        return profile is not None, overlay is not None
    scene.profile = scene.support = None
    match edits:
        case [InsertLines(lines=removed)] if profile and len(removed) < scene.alignment.n_rows:
            scene.profile = Profile(profile.counts - Profile.of(removed).counts, scene.alignment.n_rows)
            if overlay:
                overlay.forget_hits(removed.ids)
            return True, overlay is not None
        case [InsertColumns(columns=columns)] if profile:
            scene.profile = profile.without(columns)
    if scene.overlay and inverse.change & Change.COLUMNS:
        scene.overlay.forget_hits()  # They stand in the old columns.
    return scene.profile is not None, False
