"""What the colours of a scene mean."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from alnwright.drawing.colours.pair_colours import significance_colours
from alnwright.drawing.colours.residue_colours import group_ink
from alnwright.drawing.colours.track_colours import Key, legend
from alnwright.model.annotation.track_kinds import TrackKind, track_kind_for
from alnwright.viewing.marked_pairs import OUTDATED, has_old_evalues, marked_pairs
from alnwright.viewing.plots import NO_TEST, pair_plot_colours
from alnwright.viewing.scene import Scene
from alnwright.viewing.structure_marks import MarkKind, mark_colour, structure_marks
from alnwright.viewing.theme import Colour, Ink, text_on


class Section(NamedTuple):
    title: str
    remark: str
    keys: list[Key]


def residue_section(scene: Scene) -> Section:
    scheme = scene.style.scheme
    keys = []
    for group in scheme.groups:
        letters = group.letters[:10] or "  "
        meaning = f"{group.label}, above {group.above:g}" if group.above else group.label
        keys.append(Key(letters, (group_ink(scheme, group, scene.theme),) * len(letters), meaning))
    is_shaded = scene.style.by_conservation and scheme.method == "groups" and not scheme.flat and scene.has_conservation
    return Section(scheme.title, "stronger where more conserved" if is_shaded else "", keys)


def track_sections(scene: Scene, tags: Iterable[str]) -> list[Section]:
    kinds: dict[TrackKind, list[str]] = defaultdict(list)
    for tag in dict.fromkeys(tags):
        kinds[track_kind_for(tag, scene.alignment.alphabet)].append(tag)
    return [Section(kind.title, ", ".join(own[:8]), legend(kind, scene.theme)) for kind, own in kinds.items()]


def _swatch(colour: Colour, meaning: str) -> Key:
    return Key(" ", (Ink(colour, text_on(colour)),), meaning)


def significance_section(scene: Scene) -> Section:
    """Without keys, unless R-scape's pairs are loaded."""
    keys = []
    if scene.significant:
        pairs = marked_pairs(scene)
        within, outside = significance_colours(scene)
        keys.append(_swatch(within, f"significant covariation (E ≤ {scene.significant.limit:g})"))
        if pairs.is_outside.any():
            keys.append(_swatch(outside, "the same, outside the structure (dashed)"))
        if not pairs.is_significant.any():
            keys = [_swatch(scene.theme.paper, "no significant pairs")]
        if has_old_evalues(scene):
            keys.append(Key("", (), f"({OUTDATED})"))
    return Section("R-scape", "", keys)


def structure_section(scene: Scene) -> Section:
    """With keys for the marks that there are."""
    samples = {
        MarkKind.FAR_APART: ("▭", "neighbours that are over 8 Å apart in a template"),
        MarkKind.IN_ELEMENT: ("▭", "a gap or insertion inside a helix or strand"),
        MarkKind.BREAK: ("▾", "a break in the structure's chain"),
    }
    present = {mark.kind for mark in structure_marks(scene)}
    keys = [
        Key(symbol, (Ink(None, mark_colour(kind, scene.theme)),), meaning)
        for kind, (symbol, meaning) in samples.items()
        if kind in present
    ]
    if MarkKind.MISMATCH in present:
        keys.append(Key("A", (scene.theme.alarm_ink,), "a residue that the structure does not have"))
    return Section("Against the structures", "", keys)


def pair_plot_section(scene: Scene) -> Section:
    pale, dark = pair_plot_colours(scene.theme)
    keys = [_swatch(pale, "rows with GC, AU or GU"), _swatch(dark, f"covariation ({NO_TEST})")]
    return Section("Plot of base pairs", "", keys if scene.paired_track() is not None else [])
