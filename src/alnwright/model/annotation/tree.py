"""A rooted tree. Nothing here recurses, so a tree may be as deep as it has leaves."""

from dataclasses import dataclass, field
from itertools import pairwise


@dataclass(eq=False, slots=True)
class Node:
    label: str = ""
    """A leaf's name, or an inner node's support."""
    length: float | None = None
    """Of the branch above it."""
    children: list["Node"] = field(default_factory=list)
    comment: str = ""
    """What stood in brackets after it, such as NHX tags."""

    def walk(self) -> list["Node"]:
        """Each node before its children, and those in order."""
        nodes = []
        waiting = [self]
        while waiting:
            node = waiting.pop()
            nodes.append(node)
            waiting += reversed(node.children)
        return nodes

    def leaves(self) -> list["Node"]:
        return [node for node in self.walk() if not node.children]

    def parents(self) -> dict["Node", "Node"]:
        return {child: node for node in self.walk() for child in node.children}

    def depths(self) -> dict["Node", float]:
        """Each node's distance from this one. A branch without a length counts 1, and a negative one 0."""
        depths = {self: 0.0}
        for node in self.walk():
            for child in node.children:
                length = 1 if child.length is None else max(0, child.length)
                depths[child] = depths[node] + length
        return depths


def rerooted(root: Node, node: Node, share: float = 0.5) -> Node:
    """The same tree, rebuilt in place, with its root on the branch above `node`, `share` of the way up."""
    parents = root.parents()
    if node is root:
        return root
    path = [node]
    while path[-1] is not root:
        path.append(parents[path[-1]])
    # A length and a support belong to a branch, so they pass to the node that is now below it.
    branches = [(each.length, each.label if each.children else "") for each in path[:-1]]
    for below, above in pairwise(path):
        above.children.remove(below)
    for below, above, (length, support) in zip(path[1:-1], path[2:], branches[1:], strict=True):
        below.children.append(above)
        above.length = length
        above.label = support
    whole, path[1].label = branches[0]
    if whole is None:
        node.length = path[1].length = None
    else:
        node.length = whole * share
        path[1].length = whole * (1 - share)
    new_root = Node(children=[node, path[1]])
    if len(root.children) == 1:
        holder = path[-2] if len(path) > 2 else new_root
        only = root.children[0]
        only.length = None if only.length is None else only.length + (root.length or 0)
        holder.children[holder.children.index(root)] = only
    return new_root


def midpoint_rooted(root: Node) -> Node:
    """Rooted half way between the two leaves that are furthest apart."""
    if len(root.leaves()) < 3:
        return root
    depths = root.depths()
    root = rerooted(root, max(root.leaves(), key=depths.__getitem__), 0)
    depths = root.depths()
    parents = root.parents()
    node = max(root.leaves(), key=depths.__getitem__)
    half = depths[node] / 2
    while parents[node] is not root and depths[parents[node]] > half:
        node = parents[node]
    branch_length = depths[node] - depths[parents[node]]
    return rerooted(root, node, share=(depths[node] - half) / (branch_length or 1))


def cut(root: Node, depth: float) -> list[Node]:
    """The subtrees that begin beyond `depth` from the root, and the leaves that end before it."""
    depths = root.depths()
    subtrees = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if depths[node] >= depth or not node.children:
            subtrees.append(node)
        else:
            waiting += reversed(node.children)
    return subtrees
