"""Fits an alignment to a format and to the choices of an export, and says what does not fit."""

from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.formats.format import Format
from alnwright.formats.remarks import names_of_rows_with
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.ranges import join_name, split_name
from alnwright.model.symbols import CHAIN_BREAK, GAPS, IS_GAP, IS_LETTER, PAD, table_of, translation


def unheld(alignment: Alignment, target: Format, also_held: Collection[str] = ()) -> Iterator[str]:
    """The tracks and notes for which a format has no place. A file's own layout may have one for some more tags."""
    if target.is_stockholm_text:
        return
    row_tags = (note.tag for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes)
    tags_of_notes = [note.tag for note in alignment.notes_of()]
    groups = (
        ("column track", target.column_tracks, alignment.column_tracks.labels),
        ("per-residue track", target.residue_tracks, alignment.residue_tracks.labels),
        ("alignment note", target.notes, tags_of_notes),
        ("sequence note", target.row_notes, row_tags),
    )
    for noun, held, tags in groups:
        lost = {tag: count for tag, count in Counter(tags).items() if not held.fullmatch(tag) and tag not in also_held}
        if lost:
            listed = some(("comments" if tag == COMMENT_TAG else tag for tag in lost), 12)
            yield f"{target.title} cannot hold {counted(sum(lost.values()), noun)} ({listed})"


def unheld_digest(alignment: Alignment, target: Format) -> int:
    """Of the content of what `unheld` lists."""
    notes = [
        note
        for owner, own in alignment.notes.items()
        for note in own
        if not (target.notes if owner == WHOLE else target.row_notes).fullmatch(note.tag)
    ]
    tracks = [
        (int(matrix.ids[index]), tag, hash(matrix.text(index)))
        for matrix, held in (
            (alignment.column_tracks, target.column_tracks),
            (alignment.residue_tracks, target.residue_tracks),
        )
        for index, tag in enumerate(matrix.labels)
        if not held.fullmatch(tag)
    ]
    return hash((*notes, *tracks))


def fit(alignment: Alignment, origin: Format, target: Format) -> list[str]:
    """Change a copy so that `target` can be written from it. Returns what is lost or altered."""
    altered = [*origin.leave(alignment), *_fit_lengths(alignment, target), *target.enter(alignment)]
    losses = [
        *unheld(alignment, target),
        *altered,
        *_fit_gaps(alignment, target),
        *_fit_symbols(alignment, origin, target),
    ]
    losses += [*_fit_names(alignment, target), *_part_namesakes(alignment, target), *target.cautions(alignment)]
    alignment.notes[WHOLE] = [note for note in alignment.notes_of() if target.notes.fullmatch(note.tag)]
    tracks = alignment.column_tracks
    is_held = [bool(target.column_tracks.fullmatch(tag)) or tag == "RF" for tag in tracks.labels]
    # RF stays, as the writers of A2M and A3M choose match columns by it; no writer puts out a tag that it cannot hold.
    alignment.matrices[LineKind.COLUMN_TRACKS] = tracks.take(np.flatnonzero(is_held))
    return losses


def _fit_gaps(alignment: Alignment, target: Format) -> Iterator[str]:
    foreign = "".join(symbol for symbol in GAPS if symbol not in target.gaps)
    if target.gaps and alignment.sequences.count(table_of(foreign)).any():
        alignment.sequences.cells = translation(foreign, target.gaps[0])[alignment.sequences.cells]
        yield f"gap symbols that {target.title} does not use become {target.gaps[0]!r}"


def _fit_symbols(alignment: Alignment, origin: Format, target: Format) -> Iterator[str]:
    sequences = alignment.sequences
    if "?" in origin.other_symbols and "?" not in target.other_symbols and sequences.count(table_of("?")).any():
        unknown = "N" if alignment.alphabet.is_nucleic else "X"
        sequences.cells = translation("?", unknown)[sequences.cells]
        yield f"{target.title} has no '?' for a missing residue: it becomes {unknown!r}"
    is_stray = ~(IS_LETTER | IS_GAP | table_of("*" + CHAIN_BREAK + target.other_symbols))
    if target.has_pir_headers:
        is_stray &= ~alignment.is_residue
    if (names := names_of_rows_with(alignment, is_stray)) is not None:
        yield f"symbols that are no residues or gaps stay as they are, and most readers will refuse them ({names})"


def _fit_names(alignment: Alignment, target: Format) -> Iterator[str]:
    if target.holds_blanks_in_names:
        return
    refused = dict.fromkeys(map(ord, target.not_in_names), "_")
    changed = {}
    for row, name in enumerate(alignment.names):
        word = "_".join(name.translate(refused).split()) or f"unnamed{row + 1}"
        if word.startswith(("#", "//", ">")):
            word = f"_{word}"
        if word != name:
            changed[row] = word
    if target.needs_ascii_names and (foreign := [name for name in alignment.names if not name.isascii()]):
        yield f"some readers of {target.title} refuse names with letters beyond ASCII ({some(foreign)})"
    if changed:
        rule = f"holds none of {' '.join(target.not_in_names)}" if refused else "does not begin with '#'"
        yield f"a {target.title} name is one word that {rule}: {_renamed(alignment, changed)}"


def _part_namesakes(alignment: Alignment, target: Format) -> Iterator[str]:
    """Formats that go by name would join them, or be refused."""
    taken = set(alignment.names)
    if target.may_repeat_names or len(taken) == alignment.n_rows:
        return
    n_seen: Counter[str] = Counter()
    changed = {}
    for row, name in enumerate(alignment.names):
        bare, span = split_name(name)
        new = name
        while n_seen[name] and new in taken:
            n_seen[name] += 1
            new = join_name(f"{bare}_{n_seen[name]}", span) if span else f"{name}_{n_seen[name]}"
        if n_seen[name]:
            taken.add(new)
            changed[row] = new
        else:
            n_seen[name] = 1
    yield f"{target.title} needs a name of its own for each row: {_renamed(alignment, changed)}"


def _renamed(alignment: Alignment, names: dict[int, str]) -> str:
    """Give rows these names, and say so."""
    listed = some((f"{alignment.names[row]!r} becomes {name}" for row, name in names.items()), total=len(names))
    for row, name in names.items():
        alignment.names[row] = name
    return listed


def _fit_lengths(alignment: Alignment, target: Format) -> Iterator[str]:
    sequences = alignment.sequences
    if target.holds_unaligned or not alignment.n_rows:
        return
    if alignment.n_columns == 0:
        sequences.cells = np.zeros((alignment.n_rows, 1), np.uint8)
    if short := int(np.count_nonzero(sequences.lengths() < alignment.n_columns)):
        sequences.cells[sequences.cells == PAD] = ord("-")
        yield f"{target.title} needs rows of one length: gaps are added to the end of {counted(short, 'short row')}"
