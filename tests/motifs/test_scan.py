import csv
import io
import itertools
import math
import random

import numpy as np
import pytest

import alnwright
from alnwright.motifs.alphabets import PROTEIN
from alnwright.motifs.matrices import empty_set, matrix_from_columns
from alnwright.motifs.overlay import Overlay, Scan
from alnwright.motifs.readers.motif_files import log_odds_text, meme_text, read_motifs
from alnwright.motifs.scanning.scan import ScanOptions
from alnwright.motifs.scanning.windows import WindowScorer
from alnwright.motifs.strays import survey

from support import loads, run, shared, shared_names, stockholm, written

GATTC = "ALPHABET= ACGT\nlog-odds matrix: alength= 4 w= 5\n-1 -1 2 -1\n2 -1 -1 -1\n-1 -1 -1 2\n-1 -1 -1 2\n-1 2 -1 -1\n"


def table(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def motifs_of(folder, text):
    return read_motifs(str(written(folder, "motifs", text)))


def scanned(folder, text, motifs=GATTC, **options):
    return Overlay.of(Scan(motifs_of(folder, motifs), ScanOptions(**options)), loads(text).alignments[0])


@pytest.mark.parametrize("case", [name for name in shared_names("mast/cases/*") if "explicit_ambiguity" not in name])
def test_the_scan_equals_mast(case):
    folder = shared(case)
    command = "motifs", folder / "alignment.sto", "--motifs", next(folder.glob("motifs.*"))
    found, expected = table(run(*command).stdout), table((folder / "expected.tsv").read_text())
    assert [list(row.values())[:5] for row in found] == [list(row.values())[:5] for row in expected]
    for ours, theirs in zip(found, expected, strict=True):
        assert float(ours["score"]) == pytest.approx(float(theirs["score"]), abs=0.006)
        assert float(ours["pvalue"]) == pytest.approx(float(theirs["pvalue"]), rel=0.006, abs=0)
    by_name = {row["sequence"]: row for row in table(run(*command, "--format", "sequences").stdout)}
    for theirs in table((folder / "sequences.tsv").read_text()):
        for column, tolerance in (("combined_pvalue", 0.006), ("evalue", 0.06)):
            assert float(by_name[theirs["sequence"]][column]) == pytest.approx(
                float(theirs[column]), rel=tolerance, abs=0
            )


@pytest.mark.parametrize("widths", [[1], [5, 20, 3, 9, 31], [700, 2]])
def test_packed_scoring_equals_a_plain_loop(widths):
    generator = np.random.default_rng(1)
    tables, text = (
        [generator.integers(0, 101, (width, 26)) for width in widths],
        generator.integers(0, 26, 40_000, np.uint8),
    )
    for own, totals in zip(tables, WindowScorer(tables).totals(text), strict=True):
        n_windows = len(text) - len(own) + 1
        assert np.array_equal(
            totals[:n_windows], sum(row[text[offset : offset + n_windows]] for offset, row in enumerate(own))
        )


def test_pvalues_equal_a_count_over_all_words(tmp_path):
    overlay = scanned(tmp_path, stockholm("a GATAC"), threshold=1, both_strands=False, background="file")
    as_good = sum(sum(map(str.__eq__, word, "GATTC")) >= 4 for word in itertools.product("ACGT", repeat=5))
    assert overlay.hits[["score", "pvalue"]].tolist() == [(pytest.approx(7), pytest.approx(as_good / 4**5))]


def test_scores_given_for_ambiguous_letters_are_honoured_and_missing_ones_are_means(tmp_path):
    generator, background = random.Random(1), dict(zip(PROTEIN.core, PROTEIN.background, strict=True))
    scores = {letter: generator.randint(0, 100) for letter in PROTEIN.core} | {"A": 0, "C": 100, "X": 93, "B": 7}
    row = " ".join(map(str, scores.values()))
    motifs = f"ALPHABET= {''.join(scores).lower()}\nlog-odds matrix: alength= 22 w= 1\n{row}\n"

    def mean(letters):
        return math.floor(
            sum(scores[each] * background[each] for each in letters) / sum(map(background.get, letters)) + 0.5
        )

    overlay = scanned(tmp_path, stockholm("a XBZUOKLMPQEF"), motifs, threshold=1)
    assert overlay.hits["score"][:5].tolist() == [93, 7, mean("EQ"), mean(PROTEIN.core), 93]


def test_strands_odd_symbols_and_chain_breaks(tmp_path):
    text = stockholm("a CC#GA-TTCAAGAATC", "b GAT/TCAAAA/GAUUC")
    found = scanned(tmp_path, text, threshold=0.002).hits[["item", "is_reverse", "start", "first_column"]].tolist()
    assert found == [(0, False, 4, 3), (0, True, 11, 11), (1, False, 10, 11)]
    assert len(scanned(tmp_path, text, threshold=0.002, both_strands=False).hits) == 2


def test_the_alignments_background_makes_a_common_word_less_surprising(tmp_path):
    text = stockholm("a GATTC" + "T" * 60)
    pvalues = [
        scanned(tmp_path, text, threshold=0.01, both_strands=False, background=choice).hits["pvalue"][0]
        for choice in ("file", "alignment")
    ]
    assert pvalues[1] == pytest.approx((2 / 69) ** 3 * (63 / 69) ** 2)
    assert pvalues[0] == pytest.approx(4**-5)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (GATTC.replace("alength= 4", "alength= 5"), 2, "alength is 5"),
        (GATTC.replace("w= 5", "w= 6"), 2, "w is 6, but the matrix has 5 rows"),
        (GATTC.replace("2 -1 -1 -1", "2 -1 -1"), 4, "this row has 3 numbers"),
        (GATTC.replace("2 -1 -1 -1", "2 -1 x -1"), 4, "'x' in the matrix is not a number"),
        (GATTC.replace("2 -1 -1 -1", "nan -1 -1 -1"), 4, "'nan' in the matrix"),
        (GATTC.replace("ACGT", "ACGN"), 1, "lacks T"),
        (GATTC.partition("\n")[2], 1, "before any 'ALPHABET='"),
        ("# Gribskov Protein Profile\n", 1, "EMBOSS"),
        ("Cons A C G T Gap Len ..\n A 1 2 3 100 100\n", 2, "4 scores"),
        ('<!DOCTYPE MEME SYSTEM "absent.dtd">\n<MEME/>', 1, "another file"),
    ],
)
def test_a_bad_motif_file_gets_line_and_cause(tmp_path, text, line, words):
    with pytest.raises(alnwright.FormatError, match=words) as caught:
        motifs_of(tmp_path, text)
    assert caught.value.line == line


def test_motifs_of_the_other_alphabet_are_refused(tmp_path):
    result = run("motifs", "-", "--motifs", written(tmp_path, "m.txt", GATTC), stdin=stockholm("a MKVLAGIW"))
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.endswith("m.txt:1: error: these are DNA motifs, and the alignment is protein\n")


@pytest.mark.parametrize("name", [name for name in shared_names("mast/motifs/*") if "emboss" not in name])
def test_every_real_motif_file_loads_and_survives_being_written(name, tmp_path):
    motifs = read_motifs(str(shared(name)))
    for write in (meme_text, log_odds_text):
        again = motifs_of(tmp_path, write(motifs))
        assert again.alphabet is motifs.alphabet
        for ours, theirs in zip(again.matrices, motifs.matrices, strict=True):
            assert ours.scores == pytest.approx(theirs.scores, abs=0.001)


def test_a_motif_made_from_columns_finds_the_misaligned_row():
    texts = ["AAWH-CYMKK---", "GGWH-CYMRR---", "SSWH-CFMDD---", "TTT--EWHCYMLL"]
    (alignment,) = loads(stockholm(*(f"s{row} {text}" for row, text in enumerate(texts)))).alignments
    motifs = empty_set(alignment)
    motifs.matrices.append(matrix_from_columns(alignment, np.arange(3), range(2, 8), motifs))
    (stray,) = survey(alignment, Overlay.of(Scan(motifs, ScanOptions()), alignment).hits).strays
    assert (motifs.matrices[0].name, stray.row, stray.usual[0], stray.hit.first_column) == ("WHCYM", 3, 2, 6)


def test_gff3_is_on_the_whole_sequence_and_tables_are_safe_for_spreadsheets(tmp_path):
    command = "motifs", "-", "--motifs", written(tmp_path, "m", GATTC), "--threshold", "0.002"
    text = stockholm("=x;y/50-44 CGATTCC")
    fields = run(*command, "--format", "gff3", stdin=text).stdout.splitlines()[1].split("\t")
    assert fields[:8] == ["%3Dx%3By", "alnwright", "nucleotide_motif", "45", "49", "10.00", "-", "."]
    assert table(run(*command, stdin=text).stdout)[0]["sequence"] == "'=x;y/50-44"
