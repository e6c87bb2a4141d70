"""The problems of a file's alignments."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from alnwright.analysis.structures.matching import Match
from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.checks.context import CheckContext, FileFacts
from alnwright.checks.table import check, refusal_as_problem
from alnwright.files.saved import SavedFile
from alnwright.files.whole import AlignmentFile, parse
from alnwright.files.writing import batches, prepare_output
from alnwright.formats.format import Format
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.saved_lines import places
from alnwright.io.source import make_source
from alnwright.model.problems import Problem

_OF_SYNTAX = {fault.code for fault in Fault} | {"uneven-blocks", "not-plain-text"}
"""Their fixes mend the text that was read, which is not the one being checked."""


def check_context(
    file: AlignmentFile, index: int, check_profile: str | None = None, progress: Progress = no_progress
) -> CheckContext:
    record = file.record(index)
    facts = FileFacts(file.path, file.encoding_of(index), file.origin.compression, *file.surroundings_of(index))
    return CheckContext(record, file.format, check_profile, file.atom_files, facts, progress, file.family)


def problems_of(
    file: AlignmentFile,
    index: int,
    check_profile: str | None = None,
    progress: Progress = no_progress,
    saved: SavedFile | None = None,
    shown_structures: Mapping[int, Match] | None = None,
) -> list[Problem]:
    """Their lines are those of the file as it was read, or else as it was `saved`."""
    context = replace(check_context(file, index, check_profile, progress), shown_structures=shown_structures or {})
    if saved:
        context = replace(context, find_saved_lines=partial(saved.lines_of, index, progress))
    return [problem if problem.path else replace(problem, path=file.path) for problem in check(context)]


def all_problems(file: AlignmentFile, check_profile: str | None = None) -> list[Problem]:
    """In the order of the file's lines."""
    return [problem for index in range(file.n_alignments) for problem in problems_of(file, index, check_profile)]


def problems_as(
    file: AlignmentFile,
    index: int,
    format: Format,
    check_profile: str | None,
    progress: Progress,
    saved: SavedFile | None = None,
    shown_structures: Mapping[int, Match] | None = None,
) -> list[Problem]:
    """Those of the text that would be written, since that is what the next tool gets.

    Each leads to its place in the open alignment, and has a fix if the open alignment has the same problem there.
    """
    if format.name == file.format.name:
        return problems_of(file, index, check_profile, progress, saved, shown_structures)
    try:
        text = b"".join(batches(prepare_output(file.subset([index]), format), file.size, progress))
        path = str(Path(file.path).with_suffix(format.suffixes[0])) if Path(file.path).name else file.path
        written = parse(make_source(text, path, progress), format)
    except FormatError as error:
        return [refusal_as_problem(error)]
    ours, theirs = file.record(index).alignment, written.record(0).alignment
    written.atom_files = file.atom_files
    theirs.alphabet = ours.alphabet
    theirs.is_alphabet_stated = ours.is_alphabet_stated
    our_items = dict(places(ours))
    items = {item: our_items.get(place) for place, item in places(theirs)}
    own_problems = check(replace(check_context(file, index, check_profile, progress), format=format))
    fixes = {(each.code, each.item, each.column): each.fix for each in own_problems if each.code not in _OF_SYNTAX}
    problems = []
    for problem in problems_of(written, 0, check_profile, progress):
        item = None if problem.item is None else items.get(problem.item)
        column = problem.column if theirs.n_columns == ours.n_columns else None
        fix = fixes.get((problem.code, item, column))
        problems.append(replace(problem, item=item, column=column, fix=fix, line=None if index else problem.line))
    return problems + [each for each in own_problems if each.path]
