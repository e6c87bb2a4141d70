import re

from rna_families import fasta, hide_infernal, member, rna_seed

from families import RFAM_SEED
from support import loads, program, run, shared, stockholm, written

LOOSE = stockholm("a GGgAAAC.CC", "b GGGAAA.ACC", "#=GC SS_cons ((......))", "#=GC RF xxxxxx.xxx")


def test_follow_rf_is_the_last_step(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", LOOSE), "-", "--follow-rf", "--columns", "2-9")
    assert result.stdout == stockholm("a GGAAAc-C", "b GGAAA.AC", "#=GC SS_cons <____._>", "#=GC RF xxxxx.xx")


def test_follow_rf_needs_rf(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", stockholm("a GGGAAACCC")), "-", "--follow-rf")
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert "no RF track" in result.stderr


def test_a_cut_keeps_a_seed_to_rfams_convention(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", RFAM_SEED), "-", "--columns", "2-21")
    assert "#=GC SS_cons <<<______>>>:.::::::\n" in result.stdout


def test_column_filters_spare_pairs_and_cited_labels_when_asked(tmp_path):
    text = stockholm("#=GF R2R tick_label x here", "a GAAC", "b -A--", "#=GC SS_cons <..>", "#=GC R2R_LABEL ..x.")
    path = written(tmp_path, "in.sto", text)

    def first_row(*flags):
        return run("filter", path, "-", "--column-gaps", "50", *flags).stdout.splitlines()[2].split()[1]

    assert [first_row(), first_row("--spare-pairs"), first_row("--spare-labels")] == ["A", "GAC", "AA"]


def reverse_complement(bases):
    return bases[::-1].translate(str.maketrans("ACGU", "UGCA"))


def test_a_row_from_the_other_strand_is_called_out_and_does_not_score_by_its_own_model(tmp_path):
    program("cmalign")
    seed = written(tmp_path, "in.sto", rna_seed("#=GF GA 25"))
    new = written(tmp_path, "new.fa", fasta(good=member(20), turned=reverse_complement(member(21))))
    result = run("filter", seed, "-", "--add", new, "--min-score", "25")
    assert ("good" in result.stdout, "turned" in result.stdout) == (True, False)
    assert re.search(
        r"Below GA 25: turned/1-46 \(-?[0-9.]+ bits; its reverse complement has [0-9.]+\)\.", result.stderr
    )


def test_a_protein_is_not_added_to_rna(tmp_path):
    new = written(tmp_path, "new.fa", fasta(protein="MKVLLEEFPQWIRLLE"))
    result = run("filter", written(tmp_path, "in.sto", rna_seed()), "-", "--add", new)
    assert (result.exit_code != 0, result.stdout, "protein is not a nucleic acid" in result.stderr) == (True, "", True)


def test_without_infernal_the_ends_stay_and_a_cut_by_score_is_counted(tmp_path, monkeypatch):
    hide_infernal(monkeypatch, tmp_path)
    seed = shared("families/rscape/RF00005/RF00005.sto")
    result = run("filter", seed, "-", "--realign")
    (reference,) = loads(result.stdout).alignments
    assert reference.marked_columns("RF").sum() == 71
    assert f"Columns: 118 before, {reference.n_columns} after." in result.stderr
    assert "Removed 623 of 954 sequences by the HMM's scores" in run("filter", seed, "-", "--min-score", "29").stderr


def test_a_folder_stands_for_its_seed(tmp_path):
    written(tmp_path, "SEED", RFAM_SEED)
    assert run("filter", tmp_path, "-").stdout == RFAM_SEED
    assert run("pairs", tmp_path).stdout == run("pairs", tmp_path / "SEED").stdout != ""
