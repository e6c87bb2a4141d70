from families import RFAM_SEED
from support import run, stockholm, written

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
