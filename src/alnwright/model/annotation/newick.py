"""Newick text, with NHX comments kept."""

import re
from collections import defaultdict
from dataclasses import dataclass

from alnwright.base.numbers import numbers
from alnwright.model.annotation.tree import Node

_TOKEN = re.compile(r"'(?:[^']|'')*'|\[[^\]]*\]|[(),:;]|[^\s(),:;\[]+|\S")
_PLAIN = re.compile(r"[^\s(),:;\[\]']*")


@dataclass(slots=True)
class Place:
    """Where the parts of a node stand in the text, so that one can be changed without writing the rest again."""

    whole: range = range(0)
    """From its first to its last character, with its children."""
    label: range | None = None
    length: range | None = None
    closing: int = 0
    """The ')' after its children."""


def _reaching(span: range | None, token: re.Match[str]) -> range:
    return range(span.start if span else token.start(), token.end())


def unquoted(word: str) -> str:
    is_quoted = len(word) > 1 and word[0] == word[-1] == "'"
    return word[1:-1].replace("''", "'") if is_quoted else word


def spelled(label: str, always_quoted: bool = False) -> str:
    if _PLAIN.fullmatch(label) and not always_quoted:
        return label
    return "'" + label.replace("'", "''") + "'"


def words_of(text: str) -> set[str]:
    """Every label is among them. Much quicker than parsing."""
    return set(map(unquoted, _TOKEN.findall(text)))


def parse_newick(text: str) -> Node:
    """Raises ValueError with the cause."""
    return parse_with_places(text)[0]


def parse_with_places(text: str) -> tuple[Node, dict[Node, Place]]:
    node = root = Node()
    above: list[Node] = []
    places: dict[Node, Place] = defaultdict(Place)
    wants_length = False
    for match in _TOKEN.finditer(text):
        token = match[0]
        owner = node
        if token.startswith("[") and len(token) > 1:
            node.comment += token
        elif wants_length:
            values = numbers(token)
            if len(values) != 1:
                raise ValueError(f"{token!r} is not a branch length")
            node.length = values[0]
            places[node].length = range(*match.span())
            wants_length = False
        elif token == ";":
            break
        elif token == ":":
            wants_length = True
        elif token in ",)" and not above:
            raise ValueError(f"{token!r} stands outside all brackets")
        elif token == ")":
            node = owner = above.pop()
            places[node].closing = match.start()
        elif token in "(,":
            if token == "(":
                above.append(node)
            owner = above[-1]
            node = Node()
            owner.children.append(node)
            places[node].whole = range(match.end(), match.end())
        else:
            node.label = f"{node.label} {unquoted(token)}".strip()
            places[node].label = _reaching(places[node].label, match)
        places[owner].whole = _reaching(places[owner].whole, match)
    if above:
        raise ValueError("a '(' is never closed")
    if not root.children and not root.label:
        raise ValueError("the tree is empty")
    return root, places


def _label(node: Node, digits: int) -> str:
    return spelled(node.label) + ("" if node.length is None else f":{node.length:.{digits}f}") + node.comment


def newick(root: Node, digits: int = 5, line_end: str = "") -> str:
    """With a `line_end`, each bracket and label gets a line, as Belvu writes them."""
    pieces = []
    waiting: list[Node | str] = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif node.children:
            pieces.append("(" + line_end)
            waiting.append(")" + line_end + _label(node, digits))
            for number, child in enumerate(reversed(node.children)):
                if number:
                    waiting.append("," + line_end)
                waiting.append(child)
        else:
            pieces.append(_label(node, digits))
    return "".join(pieces) + ";"
