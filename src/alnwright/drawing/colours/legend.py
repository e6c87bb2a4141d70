"""What the colours of a scene mean."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from alnwright.drawing.colours.residue_colours import group_ink
from alnwright.drawing.colours.track_colours import Key, legend
from alnwright.model.annotation.track_kinds import TrackKind, track_kind_for
from alnwright.viewing.scene import Scene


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
    is_shaded = scene.style.by_conservation and scheme.method == "groups" and not scheme.flat
    return Section(scheme.title, "deeper where more rows agree" if is_shaded else "", keys)


def track_sections(scene: Scene, tags: Iterable[str]) -> list[Section]:
    kinds: dict[TrackKind, list[str]] = defaultdict(list)
    for tag in dict.fromkeys(tags):
        kinds[track_kind_for(tag, scene.alignment.alphabet)].append(tag)
    return [Section(kind.title, ", ".join(own[:8]), legend(kind, scene.theme)) for kind, own in kinds.items()]
