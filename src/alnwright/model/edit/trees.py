"""Renames and prunes the leaves of stored trees. All other text, and the breaks between NH lines, stay as they are."""

from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.newick import Place, parse_with_places, spelled, words_of
from alnwright.model.annotation.stored_trees import StoredTree, stored_trees
from alnwright.model.annotation.tree import Node
from alnwright.model.annotation.tree_links import Links
from alnwright.model.edit.primitives import Edit, SpliceNotes, Steps
from alnwright.model.line_matrix import WHOLE
from alnwright.model.ranges import split_name


class _Splice(NamedTuple):
    start: int
    stop: int
    text: str = ""


def _spliced_lines(lines: list[str], splices: list[_Splice]) -> list[str]:
    """The splices count in the joined lines, and do not overlap. Each new text goes to the line where it starts."""
    ends = list(accumulate(map(len, lines)))
    whole = "".join(lines)
    pieces: list[list[str]] = [[] for _ in lines]
    copied = 0
    for splice in [*sorted(splices), _Splice(len(whole), len(whole))]:
        while copied < splice.start:
            line = bisect_right(ends, copied)
            stop = min(ends[line], splice.start)
            pieces[line].append(whole[copied:stop])
            copied = stop
        pieces[min(bisect_right(ends, splice.start), len(lines) - 1)].append(splice.text)
        copied = splice.stop
    return ["".join(each) for each in pieces]


def _rewrite(alignment: Alignment, tree: StoredTree, splices: list[_Splice]) -> Iterator[Edit]:
    notes = [note for note in tree.notes if note.tag == "NH"]
    positions = {note.id: position for position, note in enumerate(alignment.notes_of())}
    texts = _spliced_lines([note.text for note in notes], splices)
    # From the last, since a line that is left empty goes.
    for note, text in reversed(list(zip(notes, texts, strict=True))):
        if text != note.text:
            kept = (note._replace(text=text.strip()),) if text.strip() else ()
            yield SpliceNotes(WHOLE, positions[note.id], positions[note.id] + 1, kept)


def rename_leaves(alignment: Alignment, names: dict[int, str]) -> Steps:
    """For rows that are about to get these names. A leaf that names its row without the range goes on doing so."""
    for tree in stored_trees(alignment):
        text = tree.newick
        try:
            root, places = parse_with_places(text)
        except ValueError as error:
            if text:
                yield f"A stored tree keeps the old names, as it cannot be read: {error}."
            continue
        renamed = {alignment.row_id(row): (alignment.names[row], name) for row, name in names.items()}
        splices = []
        for leaf, item in Links.of(root, alignment).items.items():
            span = places[leaf].label
            if item in renamed and span:
                old, new = renamed[item]
                label = new if leaf.label == old else split_name(new)[0]
                if label != leaf.label:
                    new_text = spelled(label, always_quoted=text[span.start] == "'")
                    splices.append(_Splice(span.start, span.stop, new_text))
        yield from _rewrite(alignment, tree, splices)


def named_in_trees(alignment: Alignment, names: list[str]) -> list[str]:
    words = words_of("".join(tree.newick for tree in stored_trees(alignment)))
    return [name for name in names if name in words or split_name(name)[0] in words] if words else []


def prune_tree(alignment: Alignment, number: int) -> Steps:
    """Take out the leaves that name no row. A node left with one child goes too, and adds its branch to the child's."""
    tree = stored_trees(alignment)[number]
    root, places = parse_with_places(tree.newick)
    staying = set(Links.of(root, alignment).items)
    for node in reversed(root.walk()):
        if not staying.isdisjoint(node.children):
            staying.add(node)
    if root not in staying:
        raise EditError("No leaf of the tree names a row.")
    yield from _rewrite(alignment, tree, list(_pruning(tree.newick, root, places, staying)))


def _pruning(text: str, root: Node, places: dict[Node, Place], staying: set[Node]) -> Iterator[_Splice]:
    inherited: dict[Node, Decimal] = {}
    for node in root.walk():
        if node not in staying:
            continue
        place = places[node]
        extra = inherited.get(node, Decimal(0))
        length = extra + (Decimal(_number_at(text, place.length)) if place.length else 0)
        children = [child for child in node.children if child in staying]
        yield from _without_children(node, places, staying)
        is_left_with_one = len(children) == 1 and len(node.children) > 1
        if is_left_with_one and (children[0].children or node is not root):
            opening = text.rindex("(", place.whole.start, places[node.children[0]].whole.start)
            yield _Splice(opening, opening + 1)
            yield _Splice(place.closing, place.whole.stop)
            inherited[children[0]] = length
        elif extra and place.length:
            yield _Splice(place.length.start, place.length.stop, f"{length:f}")


def _number_at(text: str, span: range) -> str:
    return text[span.start : span.stop]


def _without_children(node: Node, places: dict[Node, Place], staying: set[Node]) -> Iterator[_Splice]:
    """Each child that goes takes the comma before it, or the one after it if no child stays before it."""
    spans = [places[child].whole for child in node.children]
    has_kept_one = False
    for number, child in enumerate(node.children):
        if child in staying:
            has_kept_one = True
        elif has_kept_one:
            yield _Splice(spans[number - 1].stop, spans[number].stop)
        else:
            yield _Splice(spans[number].start, spans[number + 1].start)
