"""The array routes of the Stockholm reader and writer against the line-by-line ones."""

import random

import numpy as np
import pytest

from alnwright.base.errors import FormatError
from alnwright.files.checking import all_problems
from alnwright.formats.stockholm import runs
from alnwright.model.edit import columns, rows
from alnwright.model.edit import tracks as annotate
from alnwright.model.edit.gaps import LEFT, justify
from alnwright.model.edit.primitives import perform

from support import content, dump_bytes, loads, random_rows, shared, shared_names


def regular(seed):
    generator, texts = random.Random(seed), random_rows(seed, 6, 30)
    lines = [("#=GC SS_cons", "H" * 30)] * generator.randint(0, 1)
    for number, text in enumerate(texts):
        name = f"s{number % (5 + seed % 2)}" + "x" * generator.randint(0, 1)
        lines += [
            (name, text),
            *((f"#=GR {name:{seed % 6}} {tag}", "9" * 30) for tag in ("PP", "SA")[: generator.randint(0, 2)]),
        ]
    lines += [("#=GC RF", "x" * 30)] * generator.randint(0, 1)
    width = generator.choice([30, 12])
    blocks = ["".join(f"{label:16}{text[at : at + width]}\n" for label, text in lines) for at in range(0, 30, width)]
    named = [label for label, _ in lines if label[0] != "#"] + ["gone"] * (seed % 3 == 0)
    notes = [
        f"#=GS {name:{generator.choice([1, 9])}} {generator.choice(['AC A1', 'DE  two words ', 'OS é'])}\n"
        for name in generator.choices(named, k=generator.choice([2, 9]))
    ]
    text = f"# STOCKHOLM 1.0\n#=GF ID x\n{''.join(notes)}\n" + "\n".join(blocks) + "//\n# end\n"
    return text.replace("\n", generator.choice(["\n", "\r\n"])).encode()


def damaged(data, seed):
    generator, text = random.Random(seed), bytearray(data)
    for _ in range(generator.randint(1, 2)):
        at = generator.randrange(50, len(text))
        text[at : at + generator.randint(0, 1)] = generator.choice(
            [b" ", b"\n", b"\r", b"\t", b"#", b"/", b"\xe9", b"", b"A"]
        )
    return bytes(text)


def outcome(data, monkeypatch, fewest, edit=lambda alignment: None):
    monkeypatch.setattr(runs, "FEWEST_LINES", fewest)
    try:
        file = loads(data)
    except FormatError as error:
        return str(error), False
    facts = []
    for record in file.records:
        layout = record.layout
        lines = [(kind, item, layout.styles[style], *rest) for kind, item, style, *rest in layout.lines.tolist()]
        facts += [content(record.alignment), lines, layout.block_starts, layout.odd_lines, record.alignment.next_id]
        perform(record.alignment, edit(record.alignment))
    return (facts, all_problems(file), dump_bytes(file)), file.records[0].layout.labels is not None


EDITS = [
    lambda alignment: None,
    lambda alignment: justify(alignment, np.array([1, 2]), range(30), LEFT),
    lambda alignment: rows.delete_rows(alignment, np.array([0, 3])),
    lambda alignment: rows.rename_row(alignment, 2, "a_name_longer_than_the_margin"),
    lambda alignment: rows.reorder_rows(np.arange(6)[::-1]),
    lambda alignment: columns.delete_columns(alignment, np.arange(10, 25)),
    lambda alignment: columns.keep_columns(alignment, range(12, 28)),
    lambda alignment: rows.rename_row(alignment, 1, "é"),
    lambda alignment: columns.insert_columns(alignment, 12, 2),
    lambda alignment: annotate.add_track(alignment, "TM", 1),
    lambda alignment: [*rows.rename_row(alignment, 2, "x" * 30), columns.insert_columns(alignment, 0)],
]


@pytest.mark.parametrize("edit", EDITS)
def test_regular_files_read_and_save_alike(monkeypatch, edit):
    for seed in range(15):
        fast, was_fast = outcome(regular(seed), monkeypatch, 4, edit)
        assert was_fast
        assert (fast, False) == outcome(regular(seed), monkeypatch, 10**9, edit)


def test_damaged_files_read_alike(monkeypatch):
    for seed in range(1500):
        data = damaged(regular(seed % 20), seed)
        assert outcome(data, monkeypatch, 4)[0] == outcome(data, monkeypatch, 10**9)[0], data


@pytest.mark.parametrize("name", shared_names("corpus/stockholm/*") + shared_names("corpus/mul/*"))
def test_real_files_read_alike(monkeypatch, name):
    data = shared(name).read_bytes()
    assert outcome(data, monkeypatch, 4)[0] == outcome(data, monkeypatch, 10**9)[0]
