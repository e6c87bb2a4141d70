import json
import random

import numpy as np
import pytest
from Bio import motifs as biopython_motifs
from Bio.Seq import reverse_complement

from alnwright.base.errors import FormatError
from alnwright.motifs.hits import DIFFERS, Motif
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.readers.either import read_motif_file
from alnwright.motifs.readers.motif_files import read_motifs
from alnwright.motifs.readers.results import read_result
from alnwright.motifs.summaries import motif_names

from support import loads, run, shared, shared_names, written

COUNTS = [[9, 0, 1, 0], [0, 8, 1, 1], [1, 1, 8, 0], [0, 0, 0, 10], [5, 5, 0, 0]]
BY_BASE = np.array(COUNTS).T.tolist()


def words(numbers):
    return " ".join(map(str, numbers))


DIALECTS = {
    "jaspar": ">MA1.1 Toy\n" + "".join(f"{base} [ {words(row)} ]\n" for base, row in zip("ACGT", BY_BASE, strict=True)),
    "rows": ">MA1.1 Toy\n" + "".join(f"{words(row)}\n" for row in BY_BASE),
    "shuffled": ">MA1.1 Toy\n" + "".join(f"{'ACGT'[base]} | {words(BY_BASE[base])}\r\n" for base in (0, 3, 2, 1)),
    "transfac": "AC MA1.1\nXX\nID Toy\nP0 A C G T\n"
    + "".join(f"0{place} {words(row)} N\n" for place, row in enumerate(COUNTS, 1))
    + "XX\n//\n",
    "homer": ">MA1.1\tToy\t6.0\t-10\n" + "".join(f"{words(count / 10 for count in row)}\n" for row in COUNTS),
    "streme": "<STREME><model><alphabet>"
    + "".join(f'<letter id="{base}" symbol="{base}"/>' for base in "ACGT")
    + '</alphabet></model><motifs><motif id="MA1.1" alt="Toy" total_sites="10">'
    + "".join('<pos A="{}" C="{}" G="{}" T="{}"/>'.format(*(count / 10 for count in row)) for row in COUNTS)
    + "</motif></motifs></STREME>",
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_dialect_gives_the_same_motif(tmp_path, dialect):
    (matrix,) = read_motifs(str(written(tmp_path, "motifs", DIALECTS[dialect]))).matrices
    assert (matrix.name, matrix.other_name) == ("MA1.1", "Toy")
    assert matrix.probabilities == pytest.approx(np.array(COUNTS) / 10)


@pytest.mark.parametrize("is_by_base", [False, True])
def test_four_by_four_is_told_by_its_totals(tmp_path, is_by_base):
    table = np.array(COUNTS[1:])
    text = ">x\n" + "".join(f"{words(row)}\n" for row in (table.T if is_by_base else table).tolist())
    assert read_motifs(str(written(tmp_path, "motifs", text))).matrices[0].probabilities == pytest.approx(table / 10)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (">x\nA [1 2 3]\nC [1 2]\nG [1 2 3]\nT [1 2 3]\n", 3, "has 2 numbers"),
        (">x\nA [1 2]\nC [1 2]\nG [1 2]\n", 2, "a row for each base"),
        (">x\n1 2 3\n1 2 3\n", 2, "2 by 3"),
        (">x\n1 1 1 1\n0 0 0 0\n", 2, "all 0"),
        (">x\n1 1 1 1\n1 1 1 1\n1 1 x 1\n", 4, "expected the numbers"),
        ("<html><body>MEME 3.5</body></html>", 1, "use the .txt or .xml"),
        ('<!DOCTYPE HTML>\n<script>var data = {"a":\n alert(1)};</script>', 3, "damaged"),
        ('<!DOCTYPE HTML>\n<script>var data = {"motifs": 3};</script>', 2, "lacks 'alphabet'"),
    ],
)
def test_a_damaged_file_is_refused_at_its_line(tmp_path, text, line, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        read_motifs(str(written(tmp_path, "motifs", text)))
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("MA0056.1.transfac", "transfac"),
        ("transfac.dat", "transfac"),
        ("SRF.pfm", "pfm"),
        ("fourrows.pfm", "pfm-four-rows"),
        ("fourcolumns.pfm", "pfm-four-columns"),
    ],
)
def test_real_matrices_are_read_as_biopython_reads_them(name, format):
    path = shared(f"mast/others/{name}")
    with path.open() as stream:
        theirs = biopython_motifs.parse(stream, format, strict=False)
    for matrix, motif in zip(read_motifs(str(path)).matrices, theirs, strict=True):
        counts = np.array([motif.counts[base] for base in "ACGT"], float).T
        assert matrix.probabilities == pytest.approx(counts / counts.sum(axis=1, keepdims=True))


@pytest.mark.parametrize("text", [name for name in shared_names("mast/*/*meme*.txt") if "3." not in name])
def test_memes_text_and_xml_have_the_same_sites(text):
    xml = shared(text).with_suffix(".xml")
    if not xml.exists():
        pytest.skip("it has no XML beside it")
    in_text, in_xml = (read_result(str(path)) for path in (shared(text), xml))
    assert {(hit.sequence, *hit[1:5], hit.residues) for hit in in_text.hits} == {
        (hit.sequence[:24], *hit[1:5], hit.residues) for hit in in_xml.hits
    }


def test_memes_sites_lie_on_their_residues():
    result = run("motifs", shared("mast/others/farntrans5.fa"), "--hits", shared("mast/others/farntrans5.meme.xml"))
    assert (len(result.stdout.splitlines()), result.stderr) == (1 + 24 + 21, "")


def test_memes_sites_on_the_reverse_strand_are_where_mast_saw_those_residues():
    def bases(name, strands):
        hits = [hit for hit in read_result(str(shared(name))).hits if hit.strand in strands]
        return {(hit.sequence, place): base for hit in hits for place, base in enumerate(hit.residues, hit.start)}

    of_meme, of_mast = bases("mast/motifs/meme3.5_dna.txt", "-"), bases("mast/results/mast3.5_dna.txt", "+-")
    assert len(of_meme.items() & of_mast.items()) == len(of_meme.keys() & of_mast.keys()) > 100


def test_fimos_table_and_gff_agree():
    table, gff = (read_result(str(shared(f"mast/others/fimo.{ending}"))) for ending in ("tsv", "gff"))
    assert {hit._replace(score=0) for hit in table.hits} == {hit._replace(score=0) for hit in gff.hits}
    assert table.motifs == gff.motifs


BASES = "".join(random.Random(1).choices("ACGT", k=60))
FIMO_HEADER = "motif_id\tmotif_alt_id\tsequence_name\tstart\tstop\tstrand\tscore\tp-value\tq-value\tmatched_sequence\n"


@pytest.mark.parametrize("shift", [-1, 0, 1])
@pytest.mark.parametrize("suffix", ["", "(+)", "(-)"])
def test_genomic_hits_go_by_their_matched_sequence(tmp_path, shift, suffix):
    lines = [
        f"ACGT\tMEME-2\tchr1\t{1010 + shift}\t{1017 + shift}\t+\t9\t1e-5\t1\t{BASES[10:18]}\n",
        f"ACGT\tMEME-2\tchr1\t{1030 + shift}\t{1037 + shift}\t-\t9\t1e-5\t1\t{reverse_complement(BASES[30:38])}\n",
        "ACGT\tMEME-2\tchr1\t5000\t5007\t+\t9\t1e-5\t1\tACGTACGT\n",
    ]
    row = reverse_complement(BASES) if suffix == "(-)" else BASES
    (alignment,) = loads(f">chr1:1000-1060{suffix}\n{row}\n>chr2:1000-1060\n{row}\n").alignments
    overlay = Overlay.of(read_result(str(written(tmp_path, "fimo.tsv", FIMO_HEADER + "".join(lines)))), alignment)
    expected = [(2, False, 23, 30), (2, True, 43, 50)] if suffix == "(-)" else [(2, False, 11, 18), (2, True, 31, 38)]
    assert overlay.hits[["motif", "is_reverse", "start", "end"]].tolist() == expected
    assert overlay.doubts() == "Left out: 1 outside the stretch that their row covers."


def test_a_hit_with_other_residues_is_flagged_as_fimos(tmp_path):
    path = written(
        tmp_path,
        "fimo.txt",
        "#pattern name\tsequence name\tstart\tstop\tscore\tp-value\tq-value\tmatched sequence\n"
        "1\ta\t6\t3\t9\t1e-5\t\tTTTT\n",
    )
    overlay = Overlay.of(read_result(str(path)), loads(">a\nCCAAAGCC\n").alignments[0])
    assert overlay.hits[["is_reverse", "start", "end"]].tolist() == [(True, 3, 6)]
    assert overlay.hits["flags"] & DIFFERS
    assert "FIMO saw" in overlay.doubts()


def page(**data):
    symbols = [{"symbol": base} for base in "ACGTN"]
    motif = {"id": "ACGTM", "alt": "MEME-1", "len": 5, "nsites": 10, "pwm": (np.array(COUNTS) / 10).tolist()}
    data = {"alphabet": {"ncore": 4, "symbols": symbols}, "motifs": [motif | data.pop("motif", {})], **data}
    return (
        f"<!DOCTYPE HTML>\n<html><script>\n// @JSON_VAR data\nvar data = {json.dumps(data)};\nboom();</script></html>"
    )


ROWS = ">a\nGGACGTAGG\n>b\nGTACGTGGG\n"
MEME_PAGE = page(
    program="MEME",
    options={"revcomp": False},
    sequence_db={"sequences": [{"name": "a"}, {"name": "b"}]},
    motif={
        "sites": [
            {"seq": 0, "pos": 2, "rc": False, "pvalue": 1e-3, "match": "ACGTA"},
            {"seq": 1, "pos": 1, "rc": True, "pvalue": 1e-3, "match": "ACGTA"},
        ]
    },
)


def test_web_pages_give_their_motifs_and_hits(tmp_path):
    segment = {"pos": 0, "data": "GGACGTAGG", "hits": [{"pos": 2, "idx": 0, "rc": False, "pvalue": 1e-5}]}
    sequence = {"name": "a", "score": [{"combined_pvalue": 1e-3, "evalue": 2e-3}], "segs": [segment]}
    rows = written(tmp_path, "rows.fa", ROWS)
    of_mast = run("motifs", rows, "--hits", written(tmp_path, "mast.html", page(program="MAST", sequences=[sequence])))
    of_meme = run("motifs", rows, "--hits", written(tmp_path, "meme.html", MEME_PAGE))
    assert [line.split()[:5] for line in of_mast.stdout.splitlines()[1:]] == [["a", "1", "+", "3", "7"]]
    assert [line.split()[:5] for line in of_meme.stdout.splitlines()[1:]] == [
        ["a", "1", "+", "3", "7"],
        ["b", "1", "-", "2", "6"],
    ]
    assert of_mast.stderr == of_meme.stderr == ""
    assert read_motifs(str(tmp_path / "meme.html")).matrices[0].probabilities == pytest.approx(np.array(COUNTS) / 10)


def test_the_command_scans_both_strands_and_says_if_the_file_names_one(tmp_path):
    arguments = ("motifs", written(tmp_path, "rows.fa", ROWS), "--motifs", written(tmp_path, "meme.html", MEME_PAGE))
    assert "names only the forward one" in run(*arguments).stderr
    assert "Both strands" not in run(*arguments, "--strands", "forward").stderr
    assert not read_motif_file(str(tmp_path / "meme.html")).source.options.both_strands


def test_rows_whose_names_meme_cut_are_told_apart_by_their_residues(tmp_path):
    name = "a_name_of_twenty_four_ch"
    text = (
        "MEME version 4\nALPHABET= ACGT\nMOTIF 1\nMotif 1 sites sorted by position p-value\n"
        f"{'-' * 80}\nSequence name Start P-value Site\n------------- ----- -------\n"
        f"{name} 3 1.00e-03 GG ACGTA GG\n{name} 1 1.00e-03 . ACGTC G\n{'-' * 80}\n"
        "letter-probability matrix: alength= 4 w= 5\n" + "".join(f"{words(row)}\n" for row in COUNTS)
    )
    (alignment,) = loads(f">{name}1\nGGACGTAGG\n>{name}2\nACGTCGGGG\n").alignments
    overlay = Overlay.of(read_result(str(written(tmp_path, "meme.txt", text))), alignment)
    assert (overlay.hits["start"].tolist(), overlay.doubts()) == ([3, 1], "")


@pytest.mark.parametrize("dialect", DIALECTS)
def test_motifs_given_as_hits_are_called_motifs(tmp_path, dialect):
    with pytest.raises(FormatError, match="scan for the motifs instead"):
        read_result(str(written(tmp_path, "motifs", DIALECTS[dialect])))


def test_a_homer_name_keeps_its_blanks(tmp_path):
    text = DIALECTS["homer"].replace("Toy", "1-ACGTA,BestGuess:SeqBias: CA-repeat(0.9)")
    assert read_motifs(str(written(tmp_path, "motifs", text))).matrices[0].other_name.endswith(": CA-repeat(0.9)")


def test_a_streme_name_does_not_repeat_the_number():
    assert motif_names(Motif(3, "3-RCCACA", other_name="STREME-3")) == "RCCACA"
