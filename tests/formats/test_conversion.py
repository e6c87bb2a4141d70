import io
import re

from Bio import AlignIO, SeqIO

from support import FAMILY, PIR_PAIR, content, dumps, loads, output_of, rows, stockholm


def test_stockholm_to_pir_is_read_by_biopython_and_lists_what_is_lost():
    file = loads(FAMILY)
    records = list(SeqIO.parse(io.StringIO(dumps(file, "pir")), "pir"))
    assert [str(record.seq) for record in records] == ["MKVLAG--WDEKRY-", "MRVLAGSDWDQSKYF", "MK-LSG--WE-TKYF"]
    assert records[0].description == "sequence:alpha:11::22:::::"
    losses = "\n".join(output_of(file, "pir").losses)
    for words in ("column track (SS_cons)", "per-residue track (PP)", "notes (ID, DE, SQ)", "notes (AC)", "upper case"):
        assert words in losses
    assert dumps(file) == FAMILY


def test_pir_to_stockholm_and_back_keeps_headers_ligands_and_comments():
    file = loads(PIR_PAIR)
    text = dumps(file, "stockholm")
    assert len(AlignIO.read(io.StringIO(text), "stockholm")) == 2
    assert len(output_of(file, "stockholm").losses) == 2
    assert content(loads(dumps(loads(text), "pir")).alignments[0]) == content(file.alignments[0])


def test_unaligned_entries_are_padded_and_what_follows_a_code_is_its_description():
    file = loads(">P1;my code\nsequence:a\nMKV*\n>P1;b\nstructure:b\n*\n")
    (alignment,) = loads(dumps(file, "stockholm")).alignments
    assert (alignment.names, rows(alignment)) == (["my", "b"], ["MKV", "---"])
    assert re.search(r"#=GS my +DE code", dumps(file, "stockholm"))
    assert len(output_of(file, "stockholm").losses) == 1


def test_further_alignments_and_unreadable_lines_are_reported():
    losses = output_of(loads(stockholm("#=GX what", "a MK") + stockholm("b MR")), "pir").losses
    assert "only the first of 2" in losses[0]
    assert "1 line" in losses[1]
