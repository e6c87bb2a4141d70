"""Checks on GF and GS lines."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from alnwright.base.wording import counted, some
from alnwright.checks.context import CheckContext
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.newick import parse_newick
from alnwright.model.annotation.note_rules import broken_rule
from alnwright.model.annotation.stored_trees import stored_trees
from alnwright.model.annotation.tree_links import Links
from alnwright.model.edit.notes import delete_notes, set_note
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import recount
from alnwright.model.edit.trees import prune_tree
from alnwright.model.line_matrix import WHOLE
from alnwright.model.problems import Fix, Problem

_QUOTED = re.compile(r"'[^']*'|\[[^\]]*\]")


def values(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for owner, notes in list(alignment.notes.items()):
        for position, note in enumerate(notes):
            if rule := broken_rule(note.tag, note.text, owner != WHOLE):
                fix = None
                if note.tag == "ID" and note.text:
                    joined = "_".join(note.text.split())
                    join = partial(set_note, alignment, owner, position, "ID", joined)
                    fix = Fix("Join the words with '_'", join, is_safe=owner == WHOLE)
                cause = f"{'#=GF' if owner == WHOLE else '#=GS'} {note.tag} {rule.demand}"
                cause += f", not {note.text[:60]!r}" if note.text else ""
                line = context.line(note.id) or context.line(None if owner == WHOLE else owner)
                report = context.refusal if rule.is_refused(note.text) else context.warning
                yield replace(report(cause, note.id, fix=fix), line=line)


def once_for_a_row(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for owner, notes in list(alignment.notes.items()):
        if owner == WHOLE or len(notes) < 2:
            continue
        firsts: dict[str, int] = {}
        for position, note in enumerate(notes):
            if note.tag in ("AC", "DE", "WT") and (first := firsts.setdefault(note.tag, position)) != position:
                cause = f"a sequence may have one #=GS {note.tag}, or HMMER and Infernal refuse the file"
                fix = _merging(alignment, owner, first, position)
                yield context.refusal(f"{cause}; first seen {context.where(notes[first].id)}", note.id, fix=fix)
                break  # Its fix moves the others.


def _merging(alignment: Alignment, owner: int, first: int, later: int) -> Fix | None:
    kept, repeated = alignment.notes_of(owner)[first], alignment.notes_of(owner)[later]
    if repeated.text == kept.text:
        return Fix("Delete this exact copy", partial(delete_notes, owner, [later]), is_safe=True)
    if kept.tag == "AC":
        as_comment = partial(set_note, alignment, owner, later, "CC", f"AC {repeated.text}")
        return Fix("Keep this one as a CC note", as_comment, is_safe=True)
    if kept.tag == "WT":
        return None

    def join() -> Steps:
        yield set_note(alignment, owner, first, kept.tag, f"{kept.text} {repeated.text}")
        yield delete_notes(owner, [later])

    return Fix("Join the two", join, is_safe=True)


def once_only(context: CheckContext) -> Iterator[Problem]:
    """AU is not among these, as today's Pfam gives each author a line."""
    first: dict[str, int] = {}
    for _, note in context.notes("ID", "AC", "DE", "GA", "TC", "NC", "SQ"):
        if (earlier := first.setdefault(note.tag, note.id)) != note.id:
            yield context.warning(f"#=GF {note.tag} should occur once; first seen {context.where(earlier)}", note.id)


def sequence_count(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for _, note in context.notes("SQ"):
        if not broken_rule("SQ", note.text, False) and int(note.text) != alignment.n_rows:
            cause = f"#=GF SQ is {note.text}, but the alignment has {counted(alignment.n_rows, 'sequence')}"
            # Too high a count may be the only sign that the file has been cut short.
            is_safe = int(note.text) < alignment.n_rows
            fix = Fix(f"Set SQ to {alignment.n_rows}", partial(recount, alignment), is_safe)
            yield context.warning(cause, note.id, fix=fix)


def references(context: CheckContext) -> Iterator[Problem]:
    """RC is left out, as Pfam puts it before the RN that it belongs to."""
    numbers: dict[str, int] = {}
    for _, note in context.notes("RN", "RM", "RT", "RA", "RL"):
        if note.tag == "RN" and (earlier := numbers.setdefault(note.text, note.id)) != note.id:
            yield context.warning(f"reference {note.text} is repeated; first seen {context.where(earlier)}", note.id)
        elif not numbers and not _is_pir_remark(context, note.tag):
            yield context.warning(f"#=GF {note.tag} belongs to no reference: an RN line should come first", note.id)
            return


def _is_pir_remark(context: CheckContext, tag: str) -> bool:
    """A PIR file's 'R;' lines become bare RL lines in Stockholm."""
    return tag == "RL" and context.alignment.n_rows > 0 and context.alignment.pir_header(0) is not None


def trees(context: CheckContext) -> Iterator[Problem]:
    found = stored_trees(context.alignment)
    names = set()
    for number, tree in enumerate(found):
        bare = _QUOTED.sub("", tree.newick)
        first = tree.notes[0].id
        if tree.name is None and len(found) > 1:
            yield context.warning("with several trees, each needs a #=GF TN line before it", first)
        elif tree.name in names:
            yield context.warning(f"two trees are named {tree.name}", first)
        names.add(tree.name)
        if not tree.newick:
            yield context.warning(f"the tree {tree.name} has no #=GF NH line", first)
        elif bare.count("(") != bare.count(")"):
            yield context.warning(f"the tree has {bare.count('(')} '(' and {bare.count(')')} ')'", first)
        elif not bare.endswith(";"):
            yield context.warning("the tree does not end with ';'", tree.notes[-1].id)
        else:
            yield from _leaves(context, number, tree.newick, first)


def _leaves(context: CheckContext, number: int, text: str, item: int) -> Iterator[Problem]:
    alignment = context.alignment
    try:
        root = parse_newick(text)
    except ValueError as error:
        yield context.warning(f"the tree cannot be read: {error}", item)
        return
    links = Links.of(root, alignment)
    if not alignment.n_rows or not (mismatch := links.mismatch(root, alignment)):
        return
    cause = f"the tree does not match the rows: {mismatch}"
    fix = None
    if strays := [leaf.label for leaf in root.leaves() if leaf not in links.items]:
        cause += f" (no row for {some(strays)})"
        if links.items:
            fix = Fix("Prune the leaves that name no row", partial(prune_tree, alignment, number))
    yield context.warning(cause, item, fix=fix)


def nested_domains(context: CheckContext) -> Iterator[Problem]:
    notes = [note for _, note in context.notes("NE", "NL")]
    for index, note in enumerate(notes):
        if note.tag == "NE" and [other.tag for other in notes[index + 1 : index + 2]] != ["NL"]:
            yield context.warning("#=GF NE names a nested domain, but no NL line gives its place", note.id)
        elif note.tag == "NL" and index == 0:
            yield context.warning("#=GF NL places a nested domain, but no NE line names it", note.id)


def weights(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    weighted = {owner for owner in list(alignment.notes) if owner != WHOLE and alignment.note("WT", owner)}
    if 0 < len(weighted) < alignment.n_rows:
        row = next(row for row, item in enumerate(alignment.sequences.ids.tolist()) if item not in weighted)
        cause = (
            f"{len(weighted):,} of {alignment.n_rows:,} sequences have a #=GS WT, and {alignment.names[row]} has none"
        )
        yield context.refusal(f"{cause}; give a weight to all or to none", alignment.row_id(row))
