import pytest

from alnwright.checks.table import check
from alnwright.files.checking import check_context
from alnwright.model.edit.primitives import perform

from support import loads, rows, stockholm


def problems(file, code):
    return [problem for problem in check(check_context(file, 0, None)) if problem.code == code]


@pytest.mark.parametrize(
    ("texts", "line", "mended"),
    [
        (["GGAUUUCC", "GGAtUUCC", "GGAUUTCC"], 3, ["GGAUUUCC", "GGAuUUCC", "GGAUUUCC"]),
        (["GGAUUCCC", "GGATTTCC"], 2, ["GGATTCCC", "GGATTTCC"]),
    ],
)
def test_a_mixture_of_t_and_u_is_one_warning_with_a_fix(texts, line, mended):
    file = loads(stockholm(*(f"s{number} {text}" for number, text in enumerate(texts))))
    (problem,) = problems(file, "mixed-t-and-u")
    assert (problem.severity, problem.line, problem.column) == ("warning", line, 3)
    perform(file.alignments[0], problem.fix.make())
    assert (rows(file.alignments[0]), problems(file, "mixed-t-and-u")) == (mended, [])


def test_selenocysteine_beside_threonine_is_no_mixture():
    assert problems(loads(stockholm("a MKTULEWF")), "mixed-t-and-u") == []


def test_the_shorter_of_two_crossing_helices_gets_the_letters():
    file = loads(stockholm("a " + "GAUC" * 5, "#=GC SS_cons (((.<.))).>.<<<..>>>"))
    (problem,) = problems(file, "crossing-brackets")
    perform(file.alignments[0], problem.fix.make())
    assert file.alignments[0].column_tracks.text(0) == b"(((.A.))).a.<<<..>>>"


def test_the_fix_for_a_lone_bracket_says_which_it_took():
    file = loads(stockholm("a GACUAAAAAGUC", "#=GR a SS <<<<....>.>>"))
    (problem,) = problems(file, "unbalanced-pairs")
    assert "column 3," in perform(file.alignments[0], problem.fix.make()).remarks[0]
    assert file.alignments[0].residue_tracks.text(0) == b"<<.<....>.>>"
