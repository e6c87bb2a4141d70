"""Damaged files: FormatError is the only exception allowed out. FUZZ_ROUNDS sets a longer run."""

import os
import random
from contextlib import suppress

import pytest

from alnwright import FormatError
from alnwright.checks.table import PROFILES
from alnwright.files.checking import problems_of
from alnwright.formats.registry import FORMATS
from alnwright.model.edit.primitives import perform

from support import FAMILY, PIR_PAIR, TRIO, dump_bytes, loads, stockholm

SEEDS = TRIO | {
    "family": FAMILY * 2,
    "pair": PIR_PAIR,
    "rna": stockholm("#=GF TN t", "#=GF NH (a,b);", "#=GS a WT 1", "a/1-6 GGAUCC", "b GC-AGC", "#=GC SS_cons <<A>>a"),
}
PIECES = b"\n|\n\n|\r| |\t|//|#|#=GC |#=GR |#=GS |#=GF |#=SS |#=SQ |>|>P1;|*|:|C;|".split(b"|")
PIECES += b"0|99999999999999999999|\xff|\xc3\xa9|\x1c|/1-2|'|.|-".split(b"|")


def damaged(data, generator):
    for _ in range(generator.randint(1, 4)):
        lines, at = data.splitlines(keepends=True) or [b""], generator.randrange(len(data) + 1)
        line, other = generator.randrange(len(lines)), generator.randrange(len(lines))
        data = generator.choice(
            [
                data[:at] + generator.choice(PIECES) + data[at:],
                data[:at] + data[at + generator.randint(1, 12) :],
                data[:at] if generator.random() < 0.2 else data,
                b"".join(lines[:line] + lines[line + 1 :]),
                b"".join([*lines[:line], lines[other], *lines[line:]]),
            ]
        )
    return data


def exercise(data, generator):
    try:
        file = loads(data, generator.choice(["x", "x.a3m", "x.a2m", "x.slx"]))
    except FormatError:
        return False
    problems = problems_of(file, 0, generator.choice([None, *PROFILES]))
    saved = dump_bytes(file)
    assert saved == data or file.format.name not in ("stockholm", "mul", "pir", "phylip")
    with suppress(FormatError):
        dump_bytes(file, generator.choice(list(FORMATS)))
    if fixes := [problem.fix for problem in problems if problem.fix]:
        inverse = perform(file.alignments[0], generator.choice(fixes).make()).inverse
        dump_bytes(file)
        perform(file.alignments[0], inverse)
        assert dump_bytes(file) == saved
    return True


@pytest.mark.parametrize("name", SEEDS)
def test_damage_is_refused_or_opened_checked_saved_and_mended(name):
    generator, opened = random.Random(name), 0
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 150))):
        data = damaged(SEEDS[name].encode(), generator)
        try:
            opened += exercise(data, generator)
        except Exception as error:
            error.add_note(f"input: {data!r}")
            raise
    assert opened > 50
