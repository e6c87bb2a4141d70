"""The rules of docs/architecture.md that import-linter does not hold."""

import ast
from graphlib import TopologicalSorter

import grimp

from support import ROOT

SOURCES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "src/alnwright").rglob("*.py")}


def places(is_wanted):
    return [
        f"{path.name}:{node.lineno}" for path, tree in SOURCES.items() for node in ast.walk(tree) if is_wanted(node)
    ]


def is_own_import(node):
    return isinstance(node, ast.ImportFrom) and node.module.startswith("alnwright")


def test_no_modules_import_each_other_even_late_or_for_typing():
    graph = grimp.build_graph("alnwright", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(SOURCES)  # It raises CycleError.


def test_few_of_our_modules_are_imported_late_or_for_typing():
    late = places(lambda node: is_own_import(node) and node.col_offset > 0)
    assert 0 < len(late) <= 25


def test_every_signal_is_emitted_by_its_owner():
    def is_foreign_emit(node):
        if not (isinstance(node, ast.Attribute) and node.attr == "emit" and isinstance(node.value, ast.Attribute)):
            return False
        return ast.unparse(node.value.value) != "self"

    assert places(is_foreign_emit) == []


def test_nothing_asks_which_format_or_kind_of_file_it_has():
    names = {"STOCKHOLM", "MUL", "PIR", "SELEX", "AFA", "A2M", "A3M", "CLUSTAL", "MSF", "PHYLIP", "FASTA", "NEXUS"}

    def asks(node):
        if isinstance(node, ast.Compare):
            return any(ast.unparse(other) in names for other in node.comparators)
        is_isinstance = isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance"
        return is_isinstance and ast.unparse(node.args[1]).endswith("File")

    assert places(asks) == []
