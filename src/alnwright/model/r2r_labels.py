"""The column labels that R2R's drawing commands cite. R2R stops at one that no column has."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment, Note
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import PAD, Cells, Indices

_COMMAND_TAG = re.compile(r"(?P<subfamily>SUBFAM_.+_)?R2R(?P<variant>_consensus|_allseq|_oneseq)?")
_LABEL_TAG = re.compile(r"(?P<subfamily>SUBFAM_.+_)?R2R_(LABEL_?(?P<place>[0-9]{0,3})|XLABEL_(?P<set>.+))")
_COLUMN_NUMBER = re.compile(r"#:([0-9]{1,9})")
_CONDITIONS = {"ifdef": 2, "ifndef": 2, "ifdefeq": 3, "ifdefneq": 3, "if_skeleton": 1}
"""How many words each takes before the command."""
_JUNCTION = "multistem_junction_"
_LABEL_ARGUMENTS = {
    command: arguments
    for commands, arguments in (
        ("keep delcol depair draw_circ", slice(None)),
        ("shade_along_backbone outline_along_backbone", slice(-1)),
        ("var_stem", slice(4)),
        ("var_hairpin var_term_loop var_backbone_range place_explicit make_pair", slice(2)),
        ("var_backbone_range_size_fake_nucs", slice(1, 3)),
        ("bulge bulge_flip layout_straight turn_ss turn_stem_at_internal split_ss internal_loop_to_bulges", slice(1)),
        ("tick_label box_label nuc_color circle_nuc box_nuc outline_nuc inline_nuc", slice(1)),
    )
    for command in commands.split()
}
_BUILT_IN = re.compile(r"\.|pos0|all|allpairs|.*:notinpknot|(SS_cons|SUBFAM_LABEL)[^:]*:.*")


class Citation(NamedTuple):
    label: str
    """As it is cited, without a final '--' or '++'."""
    note: Note
    """The first command that cites it."""
    columns: Indices
    """Those that have it."""

    @property
    def is_by_number(self) -> bool:
        return bool(_COLUMN_NUMBER.fullmatch(self.label))


def r2r_commands(alignment: Alignment) -> list[Note]:
    return [note for note in alignment.notes_of(WHOLE) if _COMMAND_TAG.fullmatch(note.tag)]


def citations(alignment: Alignment) -> list[Citation]:
    """One for each label; more only where rows or subfamilies have it in other columns."""
    notes = r2r_commands(alignment)
    if not notes:
        return []
    lines = _LabelLines(alignment)
    defined = {name for note in notes for name in re.findall(r"\bdefine (\S+)", note.text)}
    found: dict[tuple[str, bytes], Citation] = {}
    for note in notes:
        words = note.text.split()
        owner = WHOLE
        if note.tag.endswith("_oneseq") and words:
            name = words.pop(0)
            if name not in alignment.names:  # Then the command is never run.
                continue
            owner = alignment.row_id(alignment.names.index(name))
        for label in _cited(words):
            if label not in defined and not _BUILT_IN.fullmatch(label):
                columns = lines.columns_of(label, note.tag.rpartition("R2R")[0], owner)
                found.setdefault((label, columns.tobytes()), Citation(label, note, columns))
    return list(found.values())


def _cited(words: list[str]) -> Iterator[str]:
    while words and words[0] in _CONDITIONS:
        words = words[_CONDITIONS[words[0]] :]
    if not words:
        return
    command, *arguments = words
    if command.startswith(_JUNCTION):  # Among its angles and options, only a label of a named set can be told.
        labels = arguments[:1] + [argument for argument in arguments[1:] if ":" in argument]
    else:
        labels = arguments[_LABEL_ARGUMENTS.get(command, slice(0))]
    for label in labels:
        yield label[:-2] if len(label) > 2 and label.endswith(("--", "++")) else label


class _LabelLines:
    """The tracks that give labels, by subfamily and set, and then by their owner."""

    def __init__(self, alignment: Alignment) -> None:
        self._n_columns = alignment.n_columns
        self._lines: dict[tuple[str, str], dict[int, dict[int, Cells]]] = defaultdict(lambda: defaultdict(dict))
        for matrix in (alignment.column_tracks, alignment.residue_tracks):
            tags = {tag: match for tag in set(matrix.labels) if (match := _LABEL_TAG.fullmatch(tag))}
            for position, tag in enumerate(matrix.labels):
                if match := tags.get(tag):
                    by_owner = self._lines[match["subfamily"] or "", match["set"] or ""]
                    by_owner[int(matrix.owners[position])][int(match["place"] or 0)] = matrix.cells[position]

    def columns_of(self, label: str, subfamily: str, owner: int) -> Indices:
        if match := _COLUMN_NUMBER.fullmatch(label):
            return np.flatnonzero(np.arange(self._n_columns) == int(match[1]))
        set_name, text = label.split(":", 1) if ":" in label else ("", label)
        by_owner = self._lines.get((subfamily, set_name)) or self._lines.get(("", set_name), {})
        if owner != WHOLE:
            return self._having(text, by_owner.get(owner) or by_owner.get(WHOLE, {}))
        columns = self._having(text, by_owner.get(WHOLE, {}))
        if len(columns):
            return columns
        # A condition may keep the command to the drawing of a row that has labels of its own.
        return np.unique(np.concatenate([columns, *(self._having(text, lines) for lines in by_owner.values())]))

    def _having(self, text: str, lines: dict[int, Cells]) -> Indices:
        """Each line adds one character to a column's label, unless it has '.' there."""
        wanted = np.array([*map(ord, text), -1])
        n_read = np.zeros(self._n_columns, np.int64)
        agrees = np.full(self._n_columns, bool(lines))
        for _, cells in sorted(lines.items()):
            adds = (cells != ord(".")) & (cells != PAD)
            agrees &= ~adds | (cells == wanted[np.minimum(n_read, len(text))])
            n_read += adds
        return np.flatnonzero(agrees & (n_read == len(text)))
