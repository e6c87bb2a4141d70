"""Only the edit, in every format that is written by the shared layout writer."""

import random
import re

import numpy as np
import pytest

from alnwright.base.errors import EditError, FormatError
from alnwright.files.checking import all_problems
from alnwright.formats.layout.assembly import alignment_of
from alnwright.model.edit import columns, gaps, rows
from alnwright.model.edit.primitives import SetCells, perform
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import codes

from awkward import FORMATS, made
from support import diff, dump_bytes, dumps, loads, plain_rows

SEEDS = range(40)
FOLLOWS_FROM_ROWS = re.compile(r"(?i).[ *:.]*$|.*MSF:|. *\d+ +\d+( I)?$|.*\b(ntax|taxlabels)\b|. *;$")
"""Marks, sizes, checksums and lists of taxa."""
every_format = pytest.mark.parametrize("format", FORMATS)


def opened(format, seed):
    sample = made(format, seed)
    file = loads(sample.text, f"x.{format}")
    return sample, file, file.alignments[0]


def again(file):
    return loads(dump_bytes(file), file.path)


def errors(file):
    return [problem.cause for problem in all_problems(file) if problem.severity == "error"]


def tracks(alignment):
    return [
        (alignment.describe(*line), alignment.matrices[line[0]].text(line[1])) for line in alignment.lines() if line[0]
    ]


@every_format
def test_a_file_reads_as_it_was_made_and_saves_unchanged(format):
    for seed in SEEDS:
        sample, file, alignment = opened(format, seed)
        assert (file.format.name[:6], alignment.names, plain_rows(alignment)) == (format[:6], sample.names, sample.rows)
        assert (dumps(file), all_problems(file)) == (sample.text, [])


def other_lines(sample, file, name):
    """The changed lines that are neither the named row's own nor follow from the rows."""
    changed = [line for line in diff(sample.text, dumps(file)) if not FOLLOWS_FROM_ROWS.match(line)]
    others = [each for each in sample.names if each != name]
    return [line for line in changed if set(re.findall(r"\w+", line)) & set(others)]


@every_format
def test_an_edited_cell_changes_one_line_of_symbols(format):
    for seed in SEEDS:
        sample, file, alignment = opened(format, seed)
        column = next(at for at, symbol in enumerate(alignment.row(2)) if symbol.isupper() and symbol != "W")
        perform(alignment, SetCells(LineKind.SEQUENCES, np.array([2]), column, codes("W")[np.newaxis]))
        changed = [line for line in diff(sample.text, dumps(file)) if not FOLLOWS_FROM_ROWS.match(line)]
        assert len([line for line in changed if "Name:" not in line]) == 2
        assert other_lines(sample, file, sample.names[2]) == []
        assert plain_rows(again(file).alignments[0]) == plain_rows(alignment)


@every_format
def test_a_new_name_changes_the_lines_that_had_the_old_one(format):
    for seed in SEEDS:
        sample, file, alignment = opened(format, seed)
        perform(alignment, rows.rename_row(alignment, 1, "new"))
        changed = diff(sample.text, dumps(file))
        assert changed
        assert all((sample.names[1] if line[0] == "-" else "new") in line for line in changed)
        assert again(file).alignments[0].names == alignment.names


@every_format
def test_a_dropped_row_takes_its_lines_and_adds_none(format):
    for seed in SEEDS:
        sample, file, alignment = opened(format, seed)
        row = 1 + seed % (alignment.n_rows - 1)
        perform(alignment, rows.delete_rows(alignment, np.array([row])))
        changed = [line for line in diff(sample.text, dumps(file)) if not FOLLOWS_FROM_ROWS.match(line)]
        assert [line for line in changed if line[0] == "+"] == []
        assert other_lines(sample, file, sample.names[row]) == []
        assert (again(file).alignments[0].names, errors(again(file))) == (alignment.names, [])


def random_edit(alignment, choose):
    row, column = choose.randrange(alignment.n_rows), choose.randrange(alignment.n_columns)
    name = f"n{alignment.next_id}{'y' * choose.choice([0, 6, 25])}{choose.randrange(1000)}"
    new_row = alignment_of({name: alignment.sequences.text(row).ljust(alignment.n_columns, b"-")})
    edits = [
        lambda: rows.delete_rows(alignment, np.array([row])) if alignment.n_rows > 2 else None,
        lambda: rows.rename_row(alignment, row, name),
        lambda: rows.reorder_rows(np.array(choose.sample(range(alignment.n_rows), alignment.n_rows))),
        lambda: rows.insert_rows(alignment, choose.randint(0, alignment.n_rows), new_row, [name]),
        lambda: columns.delete_columns(alignment, np.arange(column, min(column + 15, alignment.n_columns - 8))),
        lambda: gaps.insert_gaps(alignment, np.array([row]), range(column, column + choose.choice([1, 30]))),
        lambda: gaps.justify(alignment, np.array([row]), range(alignment.n_columns), choose.choice([-1, 1])),
    ]
    return choose.choice(edits)()


def comparable(alignment, format):
    """A2M and A3M may move the letters of an insert."""
    texts = plain_rows(alignment)
    if format in ("a2m", "a3m"):
        return alignment.names, [text.replace("-", "") for text in texts]
    return alignment.names, texts, tracks(alignment)


@every_format
def test_any_edits_are_saved_and_undoing_them_gives_the_original_bytes(format):
    for seed in range(120):
        sample, file, alignment = opened(format, seed)
        choose, inverses = random.Random(seed), []
        for _ in range(choose.randint(1, 5)):
            try:
                inverses.append(perform(alignment, random_edit(alignment, choose)).inverse)
            except EditError:
                continue
        saved = loads(dump_bytes(file), file.path, file.format.name)
        assert (comparable(saved.alignments[0], format), errors(saved)) == (comparable(alignment, format), []), seed
        for inverse in reversed(inverses):
            perform(alignment, inverse)
        assert dumps(file) == sample.text


@every_format
def test_a_damaged_file_that_opens_saves_unchanged_and_takes_edits(format):
    for seed in range(300):
        choose, text = random.Random(seed), bytearray(made(format, seed).text.encode())
        for _ in range(choose.randint(1, 3)):
            at = choose.randrange(len(text))
            text[at : at + choose.choice([0, 1, 1, 9])] = choose.choice(
                [b"", *(bytes([code]) for code in b" \n\n\r\t#;>.1A['\xe9")]
            )
        try:
            file = loads(bytes(text), f"x.{format}")
        except FormatError:
            continue
        assert dump_bytes(file) == text, seed
        alignment = file.alignments[0]
        try:
            perform(alignment, random_edit(alignment, choose))
        except EditError:
            continue
        assert dump_bytes(file)
