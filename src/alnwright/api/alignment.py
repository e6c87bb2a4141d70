"""The public alignment: a thin layer over the edits that the window and the commands make."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.curation.belvu_files import scores_of_rows
from alnwright.analysis.curation.filter_rules import has_structure
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.api.finding import FoundColumn, filter_named, reasons_of, values_for
from alnwright.base.errors import EditError
from alnwright.model import alignment as model
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit import columns, gaps, note_groups, rows, tracks
from alnwright.model.edit.primitives import Operation, Reversal, perform
from alnwright.model.edit.upkeep import keeping_convention
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import PAD, Indices

Row = str | SupportsIndex
"""A name, or an index that counts from 0, or from the end if it is negative."""


class Alignment:
    """One alignment of a file. Columns count from 0 and leave out their end. Whatever is returned is a copy.

    An edit is made whole or not at all, and raises EditError if it cannot be. It returns remarks on what it did
    besides, such as unpairing a base whose partner was cut.
    """

    def __init__(self, alignment: model.Alignment, atom_files: AtomFiles) -> None:
        self._alignment, self._atom_files = alignment, atom_files
        self._undo_steps: list[list[Reversal]] = []
        self._open_step: list[Reversal] | None = None
        self._rows_by_name: dict[str, list[int]] = {}
        self._indexed_revision: object = None

    def __repr__(self) -> str:
        return repr(self._alignment)

    @property
    def names(self) -> list[str]:
        """The sequence names as the file has them."""
        return list(self._alignment.names)

    @property
    def n_rows(self) -> int:
        return self._alignment.n_rows

    @property
    def n_columns(self) -> int:
        return self._alignment.n_columns

    @property
    def alphabet(self) -> str:
        """'protein', 'DNA' or 'RNA', as guessed from the residues."""
        return self._alignment.alphabet.value

    def row(self, index: Row) -> str:
        """The aligned text of one sequence, in the file's own case and gap symbols."""
        return self._alignment.row(self._position_of(index))

    def sequence(self, row: Row) -> str:
        """The residues alone, in the file's own case."""
        position = self._position_of(row)
        residues = self._alignment.sequences.cells[position, self._alignment.residue_columns(position)]
        return bytes(residues).decode("latin-1")

    def to_array(self) -> NDArray[np.uint8]:
        """The character codes, of shape (rows, columns). A row that is too short is filled out with '-'."""
        cells = self._alignment.sequences.cells
        return np.where(cells == PAD, np.uint8(ord("-")), cells)

    def track_tags(self, row: Row | None = None) -> list[str]:
        """Of the column tracks, or of one row's own."""
        if row is None:
            return list(self._alignment.column_tracks.labels)
        labels = self._alignment.residue_tracks.labels
        return [labels[position] for position in self._alignment.tracks_of(self._position_of(row))]

    def track(self, tag: str, row: Row | None = None) -> str | None:
        """The text of a #=GC track, or of a row's #=GR track. None if there is none."""
        line_kind, position = tracks.find_track(self._alignment, tag, self._optional_position(row))
        return None if position is None else self._alignment.matrices[line_kind].text(position, b".").decode("latin-1")

    def notes(self, tag: str, row: Row | None = None) -> list[str]:
        """The text of each #=GF line with this tag, or of each of a row's #=GS lines."""
        return [note.text for note in self._alignment.notes_of(self._owner(row)) if note.tag == tag]

    def base_pairs(self, tag: str | None = None, row: Row | None = None) -> list[tuple[int, int]]:
        """The paired columns of a WUSS track, by their left column; of SS_cons, or of a row's SS, unless named."""
        alignment = self._alignment
        if tag is None and row is None:
            position = alignment.paired_track()
            tag = None if position is None else alignment.column_tracks.labels[position]
        elif tag is None:
            tag = "SS"
        text = self.track(tag, row) if tag and track_kind_for(tag, alignment.alphabet).paired else None
        partners = parse_wuss((text or "").encode("latin-1")).partners.tolist()
        return [(left, right) for left, right in enumerate(partners) if left < right]

    def find(
        self,
        filter: str,
        *,
        protect: Iterable[Row] = (),
        protect_structures: bool = False,
        penalise_gaps: bool = False,
        scores: Mapping[str, float] | None = None,
        spare_pairs: bool = False,
        spare_labels: bool = False,
        **values: float,
    ) -> dict[str | int, str]:
        """What a filter would remove, with the reason for each: rows by name, or columns by number. Changes nothing."""
        alignment, chosen = self._alignment, filter_named(filter)
        arguments = values_for(chosen, values)
        if not alignment.n_rows or not alignment.n_columns:
            return {}
        is_protected = np.zeros(alignment.n_rows, np.bool_)
        is_protected[self._positions_of(protect)] = True
        if protect_structures:
            is_protected |= has_structure(alignment)
        row_scores = None if scores is None else scores_of_rows(alignment, dict(scores))
        context = FilterContext(
            alignment,
            is_protected,
            penalise_gaps,
            scores=row_scores,
            spare_pairs=spare_pairs,
            spare_labels=spare_labels,
        )
        return reasons_of(chosen.judge(context, *arguments), chosen, alignment)

    @contextmanager
    def edit(self) -> Iterator["Alignment"]:
        """The edits within are one undo step, and if anything is raised there, all are taken back."""
        outer, step = self._open_step, list[Reversal]()
        self._open_step = step
        try:
            yield self
        except BaseException:
            self._take_back(step)
            raise
        finally:
            self._open_step = outer
        self._keep(step)

    def undo(self) -> bool:
        """Take back the last step. False if there is none."""
        if self._open_step is not None:
            raise EditError("Nothing can be undone within `edit`; raise an exception to take all of it back.")
        if not self._undo_steps:
            return False
        self._take_back(self._undo_steps.pop())
        return True

    def drop(self, found: Row | Iterable[Row]) -> list[str]:
        """Delete rows with their tracks and notes, or else the columns that `find` has given."""
        chosen = list(found) if isinstance(found, Iterable) and not isinstance(found, str) else [found]
        found_columns = [each for each in chosen if isinstance(each, FoundColumn)]
        if not found_columns:
            return self._apply(rows.delete_rows(self._alignment, self._positions_of(chosen)))
        if len(found_columns) < len(chosen):
            raise TypeError("columns that were found are mixed with what may be rows; use drop_columns")
        return self.drop_columns(found_columns)

    def drop_columns(self, numbers: Iterable[int], *, ranges: bool = False) -> list[str]:
        """As `keep_columns` does with the others."""
        chosen = np.array([self._span(column, column + 1).start for column in numbers], np.int64)
        numbering = self._atom_files.numbering(self._alignment, ranges)
        return self._apply(columns.delete_columns(self._alignment, chosen, numbering=numbering))

    def keep_columns(self, start: int, stop: int, *, ranges: bool = False) -> list[str]:
        """Tracks, base pairs, ranges and trees follow. With `ranges`, a bare name gets one if its row loses an end."""
        numbering = self._atom_files.numbering(self._alignment, ranges)
        return self._apply(columns.keep_columns(self._alignment, self._span(start, stop), numbering=numbering))

    def rename(self, row: Row, name: str) -> list[str]:
        return self._apply(rows.rename_row(self._alignment, self._position_of(row), name))

    def set_track(self, tag: str, text: str | None, row: Row | None = None) -> list[str]:
        """Fill a track with one symbol for each column, adding it if need be. None removes it."""
        return self._apply_as_given(tracks.set_track(self._alignment, tag, text, self._optional_position(row)))

    def set_note(self, tag: str, text: str | Sequence[str] | None, row: Row | None = None) -> list[str]:
        """Replace the notes with this tag. Prose such as CC is wrapped; a list gives one line each; None removes."""
        return self._apply(note_groups.set_tagged(self._alignment, self._owner(row), tag, text))

    def insert_gaps(self, row: Row, column: int, count: int = 1) -> list[str]:
        """Before `column`, moving the rest of the row right. Columns are added if its end has too few gaps."""
        self._span(column, column + 1)
        if count < 0:
            raise ValueError(f"the count must not be negative, but is {count}")
        chosen = self._positions_of(row)
        return self._apply(gaps.insert_gaps(self._alignment, chosen, range(column, column + count)) if count else None)

    def delete_gaps(self, row: Row, column: int, count: int = 1) -> list[str]:
        """From `column` on, moving the rest of the row left. All of them must be gaps."""
        alignment, chosen = self._alignment, self._positions_of(row)
        if count == 0:
            return []
        span = self._span(column, column + count)
        if not alignment.is_gap[alignment.sequences.cells[chosen, span.start : span.stop]].all():
            raise EditError(f"Not all of columns {span.start} to {span.stop - 1} are gaps in this row.")
        return self._apply(gaps.delete_gaps(alignment, chosen, span))

    def _apply(self, operation: Operation) -> list[str]:
        return self._apply_as_given(keeping_convention(self._alignment, operation))

    def _apply_as_given(self, operation: Operation) -> list[str]:
        outcome = perform(self._alignment, operation)
        self._keep([outcome.inverse] if outcome.inverse else [])
        return outcome.remarks

    def _keep(self, step: list[Reversal]) -> None:
        if self._open_step is not None:
            self._open_step += step
        elif step:
            self._undo_steps.append(step)

    def _take_back(self, step: list[Reversal]) -> None:
        for reversal in reversed(step):
            perform(self._alignment, reversal)

    def _span(self, start: int, stop: int) -> range:
        span = range(start, stop)
        if not 0 <= span.start < span.stop <= self.n_columns:
            raise IndexError(f"columns {start} to {stop} are not a stretch of the {self.n_columns} that there are")
        return span

    def _position_of(self, row: Row) -> int:
        if not isinstance(row, str):
            if not -self.n_rows <= operator.index(row) < self.n_rows:
                raise IndexError(f"there is no row {row} among {self.n_rows}")
            return operator.index(row) % self.n_rows
        positions = self._positions_named(row)
        if len(positions) != 1:
            raise KeyError(f"{len(positions) or 'no'} rows are named {row!r}")
        return positions[0]

    def _positions_named(self, name: str) -> list[int]:
        """The index is made again only when it proves wrong, so that a loop of edits by name stays quick."""
        names, known = self._alignment.names, self._rows_by_name.get(name, [])
        is_right = len(known) == 1 and known[0] < len(names) and names[known[0]] == name
        if not is_right and self._indexed_revision != self._alignment.revision:
            self._rows_by_name, self._indexed_revision = {}, self._alignment.revision
            for position, each in enumerate(names):
                self._rows_by_name.setdefault(each, []).append(position)
        return self._rows_by_name.get(name, [])

    def _positions_of(self, chosen: Row | Iterable[Row]) -> Indices:
        several = [chosen] if isinstance(chosen, str) or not isinstance(chosen, Iterable) else chosen
        return np.array([self._position_of(row) for row in several], np.int64)

    def _optional_position(self, row: Row | None) -> int | None:
        return None if row is None else self._position_of(row)

    def _owner(self, row: Row | None) -> int:
        return WHOLE if row is None else self._alignment.row_id(self._position_of(row))
