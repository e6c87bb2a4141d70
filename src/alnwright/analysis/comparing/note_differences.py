"""Notes that have come, gone or changed: those of the alignment, of its rows and of DESC."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import partial

from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.analysis.comparing.matching import Matching
from alnwright.base.progress import Progress, paced
from alnwright.formats.clustal.writer import HEADER_TAG
from alnwright.model.alignment import COMMENT_TAG, DESC, Alignment, Note
from alnwright.model.edit.primitives import SpliceNotes, Steps
from alnwright.model.line_matrix import WHOLE
from alnwright.model.pir_header import PIR_TAG, PirHeader

_LONGEST_TEXT = 160
_CONTEXT = 30
_PIR_COMMENTS = {"C": "CC", "R": "RL"}


def notes(matching: Matching, progress: Progress) -> Iterator[Difference]:
    old, new = matching.old, matching.new
    is_counted = all(each.note_text("SQ") == str(each.n_rows) for each in (old, new))
    ignored = {COMMENT_TAG, "SQ"} if is_counted else {COMMENT_TAG}
    headers = [text for each in (old, new) if (text := each.note_text(HEADER_TAG))]
    if len(headers) == 1 and "multiple sequence alignment" in headers[0]:
        ignored.add(HEADER_TAG)  # Clustal cannot do without its first line.
    yield from _between(old.notes_of(), new, WHOLE, None, ignored)
    if old.desc_notes and new.desc_notes:  # A SEED without its folder says nothing of DESC.
        yield from _between(old.desc_notes, new, DESC, None, set())
    rows = matching.kept_rows
    owners = zip(old.sequences.ids[rows].tolist(), new.sequences.ids[matching.new_row[rows]].tolist(), strict=True)
    for row, (owner, new_owner) in paced(zip(rows.tolist(), owners, strict=True), len(rows), progress):
        before, after = old.notes_of(owner), new.notes_of(new_owner)
        if [note[1:] for note in before] != [note[1:] for note in after]:
            yield from _between(before, new, new_owner, old.names[row], _held_by_pir(before + after))


def _held_by_pir(both: list[Note]) -> set[str]:
    """If just one version is PIR, the header that it cannot do without, and the notes that have gone into that."""
    headers = [note.text for note in both if note.tag == PIR_TAG]
    if len(headers) != 1 or PirHeader.parse(headers[0]).is_structure:
        return set()
    return {PIR_TAG} | {note.tag for note in both if note.tag in ("DE", "OS") and note.text in headers[0]}


def _meaning(note: Note) -> tuple[str, str]:
    return _PIR_COMMENTS.get(note.tag, note.tag), " ".join(note.text.split())


def _between(
    before: list[Note], new: Alignment, owner: int, sequence: str | None, ignored: set[str]
) -> Iterator[Difference]:
    """Programs write the tags in an order of their own, which is no change."""
    after = new.notes_of(owner)
    was, now = list(map(_meaning, before)), list(map(_meaning, after))
    tags = {tag for tag, _ in was + now} - ignored
    changed = {
        tag for tag in tags if [each for each in was if each[0] == tag] != [each for each in now if each[0] == tag]
    }
    if not changed:
        return
    for action, start, stop, first, last in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        olds = [at for at in range(start, stop) if action != "equal" and was[at][0] in changed]
        news = [at for at in range(first, last) if action != "equal" and now[at][0] in changed]
        # A line for a line where the tags agree, and otherwise all together, as for a whole reference.
        is_line_by_line = [was[at][0] for at in olds] == [now[at][0] for at in news]
        groups = [([old], [at]) for old, at in zip(olds, news, strict=False)] if is_line_by_line else [(olds, news)]
        for own, theirs in groups:
            former = [before[at] for at in own]
            position = theirs[0] if theirs else first
            nearest = after[min(position, len(after) - 1)].id if after else owner if owner >= 0 else None
            text = ("DESC " if owner == DESC else "") + _described(former, [after[at] for at in theirs])
            revert = partial(_restore, new, owner, former, theirs, position)
            yield Difference(Kind.NOTE, sequence, text, revert, nearest, is_loss=not theirs)


def _described(before: list[Note], after: list[Note]) -> str:
    tags = ", ".join(dict.fromkeys(note.tag for note in before + after))
    was, now = (" / ".join(_meaning(note)[1] for note in side) for side in (before, after))
    if not before or not after:
        return f"{tags} {'removed' if before else 'added'}: “{_cut(was or now)}”"
    same = next(
        (at for at, pair in enumerate(zip(was, now, strict=False)) if pair[0] != pair[1]), min(len(was), len(now))
    )
    skipped = max(0, same - _CONTEXT) if max(len(was), len(now)) > _LONGEST_TEXT else 0
    was, now = (_cut("…" * bool(skipped) + text[skipped:]) for text in (was, now))
    return f"{tags} “{was}” to “{now}”"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"


def _restore(new: Alignment, owner: int, former: list[Note], positions: list[int], position: int) -> Steps:
    present = new.notes_of(owner)
    # A note that keeps its id keeps its place and spacing in the file.
    ids = [present[at].id for at in positions if len(positions) == len(former) and present[at].tag == former[0].tag]
    ids = ids if len(ids) == len(former) else [new.new_id() for _ in former]
    for at in reversed(positions):
        yield SpliceNotes(owner, at, at + 1)
    yield SpliceNotes(
        owner, position, position, tuple(note._replace(id=item) for note, item in zip(former, ids, strict=True))
    )
