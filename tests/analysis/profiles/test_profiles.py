"""Against Debian's HMMER."""

import re
import subprocess

import numpy as np
import pytest

from alnwright.analysis.profiles.choosing import read_profile
from alnwright.analysis.profiles.hmmer import build_hmm
from alnwright.analysis.profiles.placements import place_rows
from alnwright.analysis.profiles.profile import row_scores
from alnwright.analysis.profiles.realigning import realign
from alnwright.base import extras
from alnwright.files.reading import load
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import LineKind

from support import aligned, dumps, loads, numbered, program, random_rows, rows, run, shared, stockholm, written

FAMILIES = ["corpus/stockholm/hmmer_fn3.sto", "corpus/stockholm/hmmer_Pkinase.sto"]
CORE = "MKVLAGWDEKRYHCTPQNFI"
SHIFTED = stockholm(
    "#=GS d DE the odd one",
    *(f"{name}         {CORE[:10]}..{CORE[10:]}" for name in "abc"),
    f"d         {CORE}..",
    "#=GR d SS CCCCCCCCCCHHHEEECCCC..",
    "#=GC AS   ............*.........",
)


def hmmer(name, *arguments):
    return subprocess.run([program(name), *map(str, arguments)], capture_output=True, check=True, text=True).stdout


def letters(text):
    return re.sub("[^A-Z]", "", text.upper())


def tracks(alignment, line_kind):
    return {
        alignment.describe(line_kind, index): alignment.matrices[line_kind].text(index).decode()
        for index in range(len(alignment.matrices[line_kind]))
    }


@pytest.fixture
def built(tmp_path):
    def build(name):
        hmmer("hmmbuild", tmp_path / "theirs.hmm", shared(name))
        (alignment,) = load(shared(name)).alignments
        entries = zip(alignment.names, rows(alignment), strict=True)
        return (
            alignment,
            tmp_path / "theirs.hmm",
            written(tmp_path, "all.fa", "".join(f">{n}\n{letters(r)}\n" for n, r in entries)),
        )

    return build


@pytest.mark.parametrize("name", FAMILIES)
def test_the_profile_is_hmmbuilds(built, tmp_path, name):
    alignment, theirs, _ = built(name)
    ours, expected = (
        read_profile(str(written(tmp_path, "ours.hmm", build_hmm(alignment).text()))),
        read_profile(str(theirs)),
    )
    assert (ours.hmm.name, ours.thresholds, ours.hmm.M) == (
        expected.hmm.name,
        expected.thresholds,
        expected.hmm.M,
    )
    assert np.asarray(ours.hmm.match_emissions) == pytest.approx(np.asarray(expected.hmm.match_emissions), abs=1e-4)


@pytest.mark.parametrize("from_file", [False, True])
@pytest.mark.parametrize("name", FAMILIES)
def test_realigning_gives_hmmaligns_rows_and_keeps_the_annotation(built, name, from_file):
    before, profile, fasta = built(name)
    (expected,) = loads(hmmer("hmmalign", profile, fasta)).alignments
    (after,) = loads(run("filter", shared(name), "-", "--realign", *["--hmm", profile] * from_file).stdout).alignments
    assert (after.names, rows(after)) == (before.names, rows(expected))
    own, old = tracks(after, LineKind.RESIDUE_TRACKS), tracks(before, LineKind.RESIDUE_TRACKS)
    pairs = [
        pair
        for label, text in tracks(expected, LineKind.RESIDUE_TRACKS).items()
        for pair in zip(text, own[label], strict=True)
    ]
    assert sum(a != b for a, b in pairs) < len(pairs) / 1000
    for label, text in old.items():
        row = before.names.index(label.split()[-1])
        assert [own[label][at] for at in after.residue_columns(row)] == [text[at] for at in before.residue_columns(row)]
    states = [at for at, symbol in enumerate(tracks(after, LineKind.COLUMN_TRACKS)["RF"]) if symbol == "x"]
    secondary = (tracks(each, LineKind.COLUMN_TRACKS)["SS_cons"] for each in (after, before))
    assert from_file or np.array_equal(
        np.array([*next(secondary)])[states], np.array([*next(secondary)])[build_hmm(before).columns]
    )
    assert sum(map(len, after.notes.values())) == sum(map(len, before.notes.values()))


@pytest.mark.parametrize("name", FAMILIES)
def test_scores_are_hmmsearchs(built, tmp_path, name):
    alignment, profile, fasta = built(name)
    hmmer("hmmsearch", "--max", "--tblout", tmp_path / "table", profile, fasta)
    lines = [line.split() for line in (tmp_path / "table").read_text().splitlines() if line[0] != "#"]
    expected = {words[0]: float(words[5]) for words in lines}
    assert row_scores(build_hmm(alignment), alignment) == pytest.approx(
        [expected[each] for each in alignment.names], abs=0.11
    )


def test_one_row_is_realigned_alone_and_its_track_follows():
    file = loads(SHIFTED)
    (alignment,) = file.alignments
    placement = place_rows(build_hmm(alignment), alignment, np.array([3]))
    assert placement.moved(alignment)[0].tolist() == list(range(10, 20))
    inverse = perform(alignment, realign(alignment, placement)).inverse
    assert rows(alignment) == [CORE] * 4
    assert tracks(alignment, LineKind.RESIDUE_TRACKS)["SS of d"] == "CCCCCCCCCCHHHEEECCCC"
    assert tracks(alignment, LineKind.COLUMN_TRACKS)["AS"].index("*") == 10
    inverse.apply(alignment)
    assert dumps(file) == SHIFTED


@pytest.mark.parametrize("seed", range(6))
def test_no_residue_changes_whatever_the_symbols(seed):
    texts = [row.replace("W", "*").replace("C", "u") for row in random_rows(seed)] + ["." * 40]
    alignment = aligned(*texts)
    perform(alignment, realign(alignment, place_rows(build_hmm(alignment), alignment, np.arange(seed, 15))))
    assert [re.sub("[-.]", "", row).upper() for row in rows(alignment)] == [
        row.replace(".", "").upper() for row in texts
    ]


def test_rf_chooses_the_match_columns():
    (alignment,) = loads(stockholm("a ACDEFG", "b ACDEFG", "#=GC RF xx..xx")).alignments
    assert build_hmm(alignment).columns.tolist() == [0, 1, 4, 5]


def test_sequences_are_added_whole_and_domains_by_their_ranges(tmp_path):
    fasta = written(tmp_path, "new.fa", f">long a protein\nSSSSS{CORE}GGGGGSSS{CORE}\n>other\nPPPPPPPPPP\n")
    (whole,) = loads(run("filter", "-", "-", "--add", fasta, stdin=SHIFTED).stdout).alignments
    assert (whole.names[4:], letters(whole.row(4))) == (["long", "other"], f"SSSSS{CORE}GGGGGSSS{CORE}")
    (found,) = loads(run("filter", "-", "-", "--search", fasta, stdin=SHIFTED).stdout).alignments
    assert found.names[4:] == ["long/6-25", "long/34-53"]
    assert (found.row(4), found.note_text("DE", found.row_id(4))) == (found.row(0), "a protein")


def test_a_domain_on_the_reverse_strand_counts_down(tmp_path):
    bases = "GCGGAUUUAGCUCAGUUGGGAGAGCGCCAGACUGAAGAUCUGGAGGUCCUGUGUUCGAUCCACAGAAUUCGC"
    fasta = written(
        tmp_path, "genome.fa", f">g\n{'A' * 50}{bases[::-1].translate(str.maketrans('ACGU', 'UGCA'))}{'A' * 50}\n"
    )
    (found,) = loads(run("filter", "-", "-", "--search", fasta, stdin=numbered(bases, bases)).stdout).alignments
    assert (found.names[2], found.row(2)) == ("g/122-51", bases)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (numbered("KL/M", "KL/M"), [], "chain breaks"),
        (numbered("KLM"), ["--hmm", __file__], "no profile HMM can be read. HMMER says"),
    ],
)
def test_a_failure_is_a_plain_message(text, options, words):
    result = run("filter", "-", "-", "--realign", *options, stdin=text)
    assert (result.exit_code, words in result.stderr) == (1, True)


def test_without_the_library_the_command_says_what_to_install(monkeypatch):
    monkeypatch.setattr(extras.Extra, "is_installed", False)
    assert "pip install pyhmmer" in run("filter", "-", "-", "--realign", stdin=SHIFTED).stderr
