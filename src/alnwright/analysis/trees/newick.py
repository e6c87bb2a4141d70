"""Newick text, with NHX comments kept."""

import re

from alnwright.analysis.trees.tree import Node
from alnwright.model.note_rules import numbers

_TOKEN = re.compile(r"'(?:[^']|'')*'|\[[^\]]*\]|[(),:;]|[^\s(),:;\[]+|\S")
_PLAIN = re.compile(r"[^\s(),:;\[\]']*")


def parse_newick(text: str) -> Node:
    """Raises ValueError with the cause."""
    node = root = Node()
    above: list[Node] = []
    wants_length = False
    for token in _TOKEN.findall(text):
        if token.startswith("[") and len(token) > 1:
            node.comment += token
        elif wants_length:
            if len(values := numbers(token)) != 1:
                raise ValueError(f"{token!r} is not a branch length")
            node.length, wants_length = values[0], False
        elif token == ";":
            break
        elif token == ":":
            wants_length = True
        elif token in ",)" and not above:
            raise ValueError(f"{token!r} stands outside all brackets")
        elif token == ")":
            node = above.pop()
        elif token in "(,":
            above += [node] * (token == "(")
            above[-1].children.append(node := Node())
        else:
            word = token[1:-1].replace("''", "'") if len(token) > 1 and token[0] == token[-1] == "'" else token
            node.label = f"{node.label} {word}".strip()
    if above or not (root.children or root.label):
        raise ValueError("a '(' is never closed" if above else "the tree is empty")
    return root


def _label(node: Node, digits: int) -> str:
    name = node.label if _PLAIN.fullmatch(node.label) else "'" + node.label.replace("'", "''") + "'"
    return name + ("" if node.length is None else f":{node.length:.{digits}f}") + node.comment


def newick(root: Node, digits: int = 5, line_end: str = "") -> str:
    """With a `line_end`, each bracket and label gets a line, as Belvu writes them."""
    parts, waiting = [], list[Node | str]([root])
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            parts.append(node)
        elif node.children:
            parts.append("(" + line_end)
            waiting.append(")" + line_end + _label(node, digits))
            for number, child in enumerate(reversed(node.children)):
                waiting += ["," + line_end] * bool(number) + [child]
        else:
            parts.append(_label(node, digits))
    return "".join(parts) + ";"
