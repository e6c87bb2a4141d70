"""Small inputs, and the way to the public test files."""

import difflib
import json
import random
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from pyhmmer import easel

from alnwright.cli.main import commands
from alnwright.files.whole import parse
from alnwright.files.writing import prepare_output
from alnwright.formats.registry import format_named
from alnwright.io.source import make_source
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.scene import Scene
from alnwright.viewing.scheme_files import scheme_for
from alnwright.viewing.style import Style
from alnwright.viewing.theme import LIGHT

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

FAMILY = """\
# STOCKHOLM 1.0
#=GF ID   toy
#=GF DE   A toy family
#=GF SQ   3

#=GS alpha/11-22 AC A00001
#=GS gamma/1-11  AC G00001

alpha/11-22         MKVLAG..
#=GR alpha/11-22 PP 89****..
beta/30-16          MRVLAGsd
gamma/1-11          MK-LSG..
#=GC SS_cons        CHHHHC..

alpha/11-22         WDEKRY-
#=GR alpha/11-22 PP ***987.
beta/30-16          WDQSKYF
gamma/1-11          WE-TKYF
#=GC SS_cons        EEEECCC
//
"""

PIR_PAIR = """\
C; a toy pair
>P1;tmpl
structureX:tmpl:   1 :A:  10 :B:toy protein:E. coli: 1.90: 0.19
MKVLA--G/
IWD.*

>P1;target
sequence:target
MRVLASSG/LWD.*
"""


def stockholm(*lines):
    return "\n".join(["# STOCKHOLM 1.0", *lines, "//", ""])


def loads(text, path="test", format=None):
    return parse(make_source(text.encode() if isinstance(text, str) else text, path), format and format_named(format))


def output_of(file, format=None, **options):
    return prepare_output(file, format and format_named(format), **options)


def dump_bytes(file, format=None):
    return b"".join(output_of(file, format).chunks)


def dumps(file, format=None):
    return dump_bytes(file, format).decode()


def rows(alignment):
    return [alignment.row(index) for index in range(alignment.n_rows)]


def content(alignment):
    """Everything that an alignment says, without its ids."""
    lines = [
        (line_kind, alignment.describe(line_kind, index), alignment.matrices[line_kind].text(index))
        for line_kind, index in alignment.lines()
    ]
    owners = [-1, *alignment.sequences.ids.tolist()]
    return lines, [[(note.tag, note.text) for note in alignment.notes_of(owner)] for owner in owners]


def diff(before, after):
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0, lineterm="")
    return [line for line in list(lines)[2:] if not line.startswith("@@")]


def shared(relative):
    if not (SHARED / relative).exists():
        pytest.skip(f"../shared/{relative} is absent")
    return SHARED / relative


def shared_names(pattern):
    """For parametrize. Without ../shared it gives the pattern itself, which `shared` then skips."""
    return sorted(path.relative_to(SHARED).as_posix() for path in SHARED.glob(pattern)) or [pattern]


def shared_json(relative):
    return json.loads(shared(relative).read_text())


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def run(*arguments, stdin=None):
    return CliRunner().invoke(commands, [str(word) for word in arguments], input=stdin, catch_exceptions=False)


def written(folder, name, text):
    path = folder / name
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


TRIO_NAMES = ["alpha", "beta_2", "gamma"]
TRIO_ROWS = ["MKVLAG--WDEKRY", "MRVLAGSDWDQSKY", "--VLSG--WE-TKY"]
TRIO = {
    "stockholm": stockholm("#=GF AU Müller", *map("{:8}{}".format, TRIO_NAMES, TRIO_ROWS)),
    "mul": "alpha   MKVLAG--WDEKRY\nbeta_2  MRVLAGSDWDQSKY\ngamma   --VLSG--WE-TKY\n",
    "pir": "".join(
        f">P1;{name}\nsequence:Müller::::::::\n{row}*\n" for name, row in zip(TRIO_NAMES, TRIO_ROWS, strict=True)
    ),
    "selex": "#=AU Müller\n#=RF    xxxxxx..\nalpha   MKVLAG--\nbeta_2  MRVLAGSD\ngamma   --VLSG--\n\n"
    "#=RF    xxxxxx\nalpha   WDEKRY\nbeta_2  WDQSKY\ngamma   WE-TKY\n",
    "afa": ">alpha by Müller\nMKVLAG--\nWDEKRY\n>beta_2\nMRVLAGSD\nWDQSKY\n>gamma\n--VLSG--\nWE-TKY\n",
    "a2m": ">alpha\nMKVLAG..WDEKRY\n>beta_2\nMRVLAGsdWDQSKY\n>gamma\n--VLSG..WE-TKY\n",
    "a3m": ">alpha\nMKVLAGWDEKRY\n>beta_2\nMRVLAGsdWDQSKY\n>gamma\n--VLSGWE-TKY\n",
    "clustal": "MUSCLE (3.8) multiple sequence alignment\n\n"
    "alpha   MKVLAG-- 6\nbeta_2  MRVLAGSD 8\ngamma   --VLSG-- 4\n"
    "          **:*\n\nalpha   WDEKRY\nbeta_2  WDQSKY\ngamma   WE-TKY\n        *:  :*\n",
    "msf": "By Müller\n toy  MSF: 14  Type: P  May 1, 2000  Check: 0 ..\n"
    + "".join(f" Name: {name} oo Len: 14 Check: 0 Weight: 0.5\n" for name in TRIO_NAMES)
    + "//\n\n        1           14\nalpha   MKVLAG..WD EKRY\nbeta_2  MRVLAGSDWD QSKY\ngamma   ~~VLSG..WE .TKY\n",
    "phylip": " 3 14\nalpha     MKVLAG--WD\nbeta_2    MRVLAGSDWD\ngamma     --VLSG--WE\n\nEKRY\nQSKY\n-TKY\n",
}
"""One alignment in every format."""


def plain_rows(alignment):
    return [re.sub("[._~]", "-", row.upper()) for row in rows(alignment)]


def read_with_easel(data, format="stockholm"):
    """The first alignment as HMMER's own library reads it. From a file object it garbles short SELEX lines."""
    with tempfile.TemporaryDirectory() as folder, easel.MSAFile(written(Path(folder), "in", data), format) as file:
        return file.read()


def random_rows(seed, n_rows=14, n_columns=40):
    """Protein rows that descend from one another, some with gaps and some with ragged ends."""
    generator, letters = random.Random(seed), "ACDEFGHIKLMNPQRSTVWY"
    full, found = [generator.choices(letters, k=n_columns)], []
    for _ in range(n_rows):
        rate = generator.choice([0.03, 0.1, 0.2, 0.5])
        full.append([generator.choice(letters) if generator.random() < rate else old for old in generator.choice(full)])
        left, right = (generator.choice([0, 0, 0, 2, n_columns // 6]) for _ in range(2))
        inner = "".join("." if generator.random() < 0.06 else letter for letter in full[-1][left : n_columns - right])
        found.append("." * left + inner + "." * right)
    return found


def numbered(*texts):
    """Stockholm with the rows s1, s2 and so on."""
    return stockholm(*(f"s{number:<4} {text}" for number, text in enumerate(texts, 1)))


def aligned(*texts):
    return loads(numbered(*texts)).alignments[0]


def scene_of(text):
    (alignment,) = loads(text).alignments
    style = Style(LIGHT, scheme_for(alignment.alphabet))
    return Scene(alignment, Arrangement.initial(alignment), style, RunningStatistics.of(alignment))
