"""Checks on what the pipeline has made from SEED. What is only missing or outdated is a warning: a new run mends it."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from alnwright.analysis.families.folder import FamilyFolder
from alnwright.analysis.families.scores import TABLES, thresholds_in
from alnwright.base.errors import FormatError, Severity
from alnwright.base.wording import counted, some
from alnwright.checks.context import CheckContext
from alnwright.checks.seeds.desc import desc_lines, desc_problem, has_desc
from alnwright.formats.family.hits import Hit, Refusal
from alnwright.formats.family.models import ModelFacts, checksum_of, read_model_facts
from alnwright.formats.family.mul_rules import summarise_mul
from alnwright.model.annotation.databases import DESC_NAME, PFAM, Database
from alnwright.model.annotation.full_wuss import full_wuss
from alnwright.model.problems import Problem
from alnwright.model.symbols import table_of

_EDIT = re.compile(r"(\S+)/(\d{1,15})-(\d{1,15});(?:\s+\S+/(\d{1,15})-(\d{1,15});)?\s*")
_MAY_BE_EMPTY = ("scores", "ALIGN")
_SHORTEST_CM, _SHORTEST_USUAL_CM = 50, 60
_IS_BRACKET = table_of("<>()[]{}")


def _folder(context: CheckContext) -> FamilyFolder:
    assert context.family is not None
    return context.family.folder


def _database(context: CheckContext) -> Database:
    assert context.seed_database is not None
    return context.seed_database


def _model_name(context: CheckContext) -> str:
    return _database(context).outputs[0]


def _about(context: CheckContext, name: str, severity: Severity, cause: str, line: int | None = None) -> Problem:
    return Problem(severity, cause, line, path=_folder(context).path_of(name))


def _outdated(context: CheckContext, name: str, cause: str) -> Problem:
    return _about(context, name, Severity.WARNING, f"{cause}; run {_database(context).builder} again before check-in")


def _hits(context: CheckContext, name: str) -> list[Hit] | None:
    table = _folder(context).read_if_sound(name, TABLES[name], context.progress)
    return table.hits if table else None


def _model(context: CheckContext) -> ModelFacts | None:
    return _folder(context).read_if_sound(_model_name(context), read_model_facts, context.progress)


def presence(context: CheckContext) -> Iterator[Problem]:
    database, folder = _database(context), _folder(context)
    assert context.family is not None
    if context.family.refusal:
        yield desc_problem(context, context.family.refusal)
    elif not has_desc(context):
        yield _about(context, DESC_NAME, Severity.WARNING, "the family has no DESC yet")
    stamps = {name: folder.stamp(name) for name in database.outputs}
    missing = [name for name, stamp in stamps.items() if stamp is None or not (stamp.size or name in _MAY_BE_EMPTY)]
    if missing:
        cause = f"check-in needs {', '.join(missing)}, which the pipeline has yet to make; run {database.builder}"
        yield Problem(Severity.WARNING, cause, path=str(folder.path))


def _refusal_of(context: CheckContext, name: str) -> Refusal | None:
    folder = _folder(context)
    try:
        if name == _model_name(context):
            folder.read(name, read_model_facts, context.progress)
        elif name in TABLES:
            table = folder.read(name, TABLES[name], context.progress)
            return table.refusal if table else None
        elif name == PFAM.full_alignment:
            summary = folder.read(name, summarise_mul, context.progress)
            return Refusal(fault.line, fault.cause) if summary and (fault := summary.first_fault) else None
    except FormatError as error:
        return Refusal(error.line, error.cause)
    return None


def formats(context: CheckContext) -> Iterator[Problem]:
    for name in _database(context).outputs:
        stamp = _folder(context).stamp(name)
        if stamp and stamp.size and (refusal := _refusal_of(context, name)):
            yield _about(context, name, Severity.ERROR, refusal.cause, refusal.line)


def _first_out_of_time(context: CheckContext) -> tuple[str, str] | None:
    """A file that is older than one which it is made from, and that one. The pipelines compare whole seconds."""
    stamps = ((name, _folder(context).stamp(name)) for name in _database(context).in_order_made)
    seconds = [(name, stamp.modified // 10**9) for name, stamp in stamps if stamp]
    return next(((later, source) for (source, first), (later, then) in pairwise(seconds) if then < first), None)


def _model_mismatch(context: CheckContext, model: ModelFacts) -> str:
    alignment = context.alignment
    if model.n_rows not in (None, alignment.n_rows):
        return f"was built from {counted(model.n_rows or 0, 'sequence')}, and SEED has {alignment.n_rows:,}"
    if model.n_filter_rows not in (None, model.n_rows):
        return "and the HMM within it were built from different numbers of sequences"
    if model.checksum is not None and model.checksum != checksum_of(alignment, context.progress):
        return "was built from an older or another SEED: the checksums differ"
    is_consensus = alignment.marked_columns("RF")
    if _database(context) is PFAM or is_consensus is None:
        return ""
    if model.length is None or model.length != is_consensus.sum():
        return f"has CLEN {model.length}, and RF has {counted(int(is_consensus.sum()), 'consensus column')}"
    tracks = alignment.column_tracks
    if model.pairs is not None and "SS_cons" in tracks.labels and np.max(model.pairs, initial=0) < model.length:
        ours = tracks.cells[tracks.labels.index("SS_cons"), is_consensus]
        theirs = full_wuss(model.pairs, len(ours))
        if not np.array_equal(ours * _IS_BRACKET[ours], theirs * _IS_BRACKET[theirs]):
            return "has other brackets than SS_cons"
    return ""


def ages(context: CheckContext) -> Iterator[Problem]:
    name = _model_name(context)
    model = _model(context)
    mismatch = _model_mismatch(context, model) if model else ""
    if mismatch:
        yield _outdated(context, name, f"{name} {mismatch}")
    late = _first_out_of_time(context)
    if late and not (mismatch and late[0] == name):
        yield _outdated(context, late[0], f"{late[0]} is older than {late[1]}")
    yield from _pfam_tables(context) if _database(context) is PFAM else _rfam_tables(context)


def _n_full_rows(context: CheckContext) -> int:
    summary = _folder(context).read_if_sound(PFAM.full_alignment, summarise_mul, context.progress)
    return summary.n_rows if summary else 0


def _pfam_tables(context: CheckContext) -> Iterator[Problem]:
    n_rows = _n_full_rows(context)
    hits = _hits(context, "scores")
    if n_rows and hits is not None and n_rows != len(hits):
        cause = f"ALIGN has {counted(n_rows, 'row')}, and scores {counted(len(hits), 'line')}; run pfmake again"
        yield _about(context, PFAM.full_alignment, Severity.WARNING, cause)


def _rfam_tables(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    threshold = thresholds_in((note.tag, note.text) for note in alignment.desc_notes).get("GA")
    found, listed = _hits(context, "TBLOUT"), _hits(context, "SCORES")
    if threshold is not None and found is not None and listed is not None:
        passing = {hit.name for hit in found if hit.bits >= threshold}
        if passing != {hit.name for hit in listed}:
            counts = f"TBLOUT has {counted(len(passing), 'hit')} at or above GA, and SCORES has {len(listed):,}"
            others = ", but not the same" if len(passing) == len(listed) else ""
            yield _about(context, "SCORES", Severity.WARNING, f"{counts}{others}; run rfmake again before check-in")
    of_seed = _hits(context, "SEEDSCORES")
    if of_seed is not None:
        scored = {hit.sequence for hit in of_seed}
        if lacking := [name for name in alignment.names if name not in scored]:
            yield _outdated(context, "SEEDSCORES", f"SEEDSCORES lacks {some(lacking)}: new in SEED, or below GA")


def _severity_by_age(context: CheckContext) -> Severity:
    """For what is wrong with the family only if the search is that of this SEED."""
    model = _model(context)
    is_outdated = _first_out_of_time(context) or (model and _model_mismatch(context, model))
    return Severity.WARNING if is_outdated else Severity.ERROR


def seed_size(context: CheckContext) -> Iterator[Problem]:
    n_rows = _n_full_rows(context)
    if 0 < n_rows < context.alignment.n_rows:
        cause = f"SEED has {context.alignment.n_rows:,} rows, which is more than the {n_rows:,} of ALIGN"
        yield _about(context, PFAM.full_alignment, _severity_by_age(context), cause)


def model_length(context: CheckContext) -> Iterator[Problem]:
    model = _model(context)
    if model and model.length is not None and model.length < _SHORTEST_USUAL_CM:
        if model.length < _SHORTEST_CM:
            cause = f"CLEN is {model.length}, and Rfam needs {_SHORTEST_CM} unless check-in is given '-i length'"
            yield _about(context, "CM", _severity_by_age(context), cause)
        else:
            yield _about(context, "CM", Severity.WARNING, f"CLEN is {model.length}, which Rfam thinks short")


def edits(context: CheckContext) -> Iterator[Problem]:
    lines = [(line, found) for line in desc_lines(context, "ED") if (found := _EDIT.fullmatch(line.text))]
    if not lines:
        return
    envelopes, members = (
        None if hits is None else {hit.name for hit in hits}
        for hits in (_hits(context, "PFAMOUT"), _hits(context, "scores"))
    )
    for line, found in lines:
        sequence, start, end, new_start, new_end = found.groups()
        if envelopes is not None and f"{sequence}/{start}-{end}" not in envelopes:
            cause = f"ED names {sequence}/{start}-{end}, which is no envelope in PFAMOUT"
            yield desc_problem(context, cause, line, severity=_severity_by_age(context))
        if new_start is None:
            continue
        if not int(start) <= int(new_start) < int(new_end) <= int(end):
            yield desc_problem(context, f"ED must shorten {start}-{end} to a range within it", line)
        elif members is not None and f"{sequence}/{new_start}-{new_end}" not in members:
            cause = f"scores lacks {sequence}/{new_start}-{new_end} of this ED line; run pfmake again"
            yield desc_problem(context, cause, line, severity=Severity.WARNING)
