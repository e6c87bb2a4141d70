"""With the real aligners, and with stand-ins for the versions and faults that are not to hand."""

import random
import re
import subprocess
import sys

import numpy as np
import pytest

from alnwright.analysis.aligning.afresh import align_afresh, lay_out_afresh
from alnwright.base import extras
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.primitives import perform

from support import aligned, dumps, loads, numbered, program, random_rows, rows, run, shared, stockholm, written

CORE = "MKVLAGWDEKRYHCTPQNFIWHEYCMKRD"
SHORT = CORE[:12] + CORE[15:]
UNALIGNED = f">a|1 first\n{CORE}\n>b\n{SHORT}\n>c\n{CORE[:-1].lower()}u*\n"


def afresh(text, *options):
    result = run("filter", "-", "-", "--align-afresh", *options, stdin=text)
    assert result.exit_code == 0, result.stderr
    return result


def letters(text):
    return re.sub("[-.]", "", text)


def groups(texts):
    """For each column, which residues share it."""
    numbers = [np.cumsum([each not in "-." for each in text]) * [each not in "-." for each in text] for text in texts]
    return [column for column in np.array(numbers).T.tolist() if any(column)]


class Given:
    """An aligner with a ready answer."""

    title = "Given"

    def __init__(self, *texts):
        self.texts = texts

    def places(self, sequences, is_nucleic, progress):
        return [np.flatnonzero([each != "." for each in text]) for text in self.texts]


def lay_out(alignment, aligner, chosen=None, columns=None):
    chosen = np.arange(alignment.n_rows) if chosen is None else np.array(chosen)
    fresh = align_afresh(aligner, alignment, chosen, columns or range(alignment.n_columns))
    return perform(alignment, lay_out_afresh(alignment, fresh))


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(name, script):
        written(tmp_path, name, f"#!{sys.executable}\nimport sys\n{script}\n").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    return install


@pytest.mark.parametrize("name", ["mafft", "muscle", "kalign", "kalign-python"])
def test_unaligned_fasta_is_aligned_and_keeps_its_names_and_symbols(name, monkeypatch):
    if name == "kalign-python":
        monkeypatch.setenv("PATH", "")
    options = [] if name == "kalign-python" else ["--aligner", program(name) and name]
    (after,) = loads(afresh(UNALIGNED, *options, "--to", "stockholm").stdout).alignments
    assert (after.names, after.note_text("DE", after.row_id(0))) == (["a|1", "b", "c"], "first")
    assert list(map(letters, rows(after))) == [CORE, SHORT, f"{CORE[:-1].lower()}u*"]
    assert after.row(1).startswith(f"{CORE[:12]}---{CORE[15:-1]}")


def test_a_real_seed_gets_maffts_alignment_and_stays_bare(tmp_path):
    text = shared("families/pfam/PF01740/SEED").read_text()
    (before,) = loads(text).alignments
    fasta = written(tmp_path, "in.fa", "".join(f">{n}\n{letters(row)}\n" for n, row in enumerate(rows(before))))
    theirs = subprocess.run([program("mafft"), "--quiet", "--maxiterate", "16", fasta], capture_output=True).stdout
    (after,) = loads(afresh(text, "--aligner", "mafft").stdout).alignments
    assert rows(after) == [row.replace("-", ".") for row in rows(loads(theirs).alignments[0])]
    assert after.is_bare and after.names == before.names


@pytest.mark.parametrize("seed", range(30))
def test_a_block_gets_the_aligners_answer_and_the_rest_stays(seed):
    generator = random.Random(seed)
    texts = random_rows(seed, n_rows=6)
    file = loads(numbered(*texts))
    (alignment,) = file.alignments
    chosen = sorted(generator.sample(range(6), generator.choice([2, 3, 6])))
    start, stop = generator.choice([0, 5]), generator.choice([25, 40])
    answer = [list(letters(texts[row][start:stop])) for row in chosen]
    for own in answer:
        while len(own) < stop - start + seed % 4:
            own.insert(generator.randint(0, len(own)), ".")
    answer = ["".join(column) for column in zip(*answer, strict=True) if set(column) != {"."}]
    answer = ["".join(row) for row in zip(*answer, strict=True)]
    outcome = lay_out(alignment, Given(*answer), chosen, range(start, stop))
    after = rows(alignment)
    end = len(after[0]) - (40 - stop)
    assert [(row[:start], row[end:]) for row in after] == [(row[:start], row[stop:]) for row in texts]
    assert groups([after[row][start:end] for row in chosen]) == groups(answer)
    others = [row for row in range(6) if row not in chosen]
    assert groups([after[row] for row in others]) == groups([texts[row] for row in others])
    assert list(map(letters, after)) == list(map(letters, texts))
    perform(alignment, outcome.inverse)
    assert dumps(file) == numbered(*texts)


def test_tracks_and_pairs_follow_the_residues():
    text = stockholm("a GGG.AAACCC", "b GGG.AAACCC", "c GGGAAACCC.", "#=GR c SS <<<...>>>.", "#=GC SS_cons <<<....>>>")
    (alignment,) = loads(text).alignments
    assert lay_out(alignment, Given(*["GGGAAACCC"] * 3)).remarks == ["Canonical pairs: 88.9% before, 100.0% after."]
    assert alignment.column_tracks.text(0) == alignment.residue_tracks.text(0) == b"<<<...>>>"


def test_annotation_that_cannot_follow_is_reported_and_leaves_no_half_pair():
    (alignment,) = loads(stockholm("a GGGAAAC.CC", "b GGGAAA.CCC", "#=GC SS_cons <<<<..>>>>")).alignments
    remarks = " ".join(lay_out(alignment, Given(*["GGGAAACCC"] * 2)).remarks)
    assert "Removed with their columns: 1 symbol of SS_cons" in remarks and "1 base pair" in remarks
    assert not parse_wuss(alignment.column_tracks.text(0)).unmatched.any()


def test_muscle_3_gets_its_own_flags(stand_in):
    stand_in(
        "muscle",
        "if sys.argv[1] == '-version': print('MUSCLE v3.8.31 by Robert C. Edgar'); sys.exit()\n"
        "assert sys.argv[1:4:2] == ['-in', '-out']\n"
        "open(sys.argv[4], 'w').write('>s1\\nK-M\\n>s0\\nKLM\\n')",
    )
    assert afresh(">a\nKLM\n>b\nKM\n").stdout == ">a\nKLM\n>b\nK-M\n"


@pytest.mark.parametrize(
    ("answer", "words"),
    [(">s0\nKLM\n", "1 of the 2"), (">s0\nKLM\n>s1\nK-W\n", "changed residues"), (">s0\nKLM\n>s1\nKM\n", "length")],
)
def test_a_wrong_answer_is_refused(stand_in, answer, words):
    stand_in("mafft", f"print({answer!r})")
    result = run("filter", "-", "-", "--align-afresh", stdin=">a\nKLM\n>b\nKM\n")
    assert (result.exit_code, result.stdout, words in result.stderr) == (1, "", True)


def test_without_an_aligner_the_command_says_what_to_install(stand_in, monkeypatch):
    monkeypatch.setattr(extras.Extra, "is_installed", False)
    assert "pip install kalign-python" in run("filter", "-", "-", "--align-afresh", stdin=UNALIGNED).stderr
    assert "program mafft" in run("filter", "-", "-", "--align-afresh", "--aligner", "mafft", stdin=UNALIGNED).stderr


def test_a_fresh_alignment_that_is_the_old_one_changes_nothing():
    assert lay_out(aligned("KL.M", "KLWM"), Given("KL.M", "KLWM")).inverse is None


def test_columns_that_some_rows_add_at_an_end_are_reported():
    alignment = aligned("KLM", "WKL", "KLM", "KLM")
    remarks = lay_out(alignment, Given(".KLM", "WKL.", ".KLM"), [0, 1, 2]).remarks
    assert (alignment.row(3), remarks) == ("-KLM", ["Added 1 column at the ends, which the other rows do not reach."])
