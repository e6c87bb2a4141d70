from support import run, stockholm, written

LOOSE = stockholm("a GGgAAAC.CC", "b GGGAAA.ACC", "#=GC SS_cons ((......))", "#=GC RF xxxxxx.xxx")


def test_follow_rf_is_the_last_step(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", LOOSE), "-", "--follow-rf", "--columns", "2-9")
    assert result.stdout == stockholm("a GGAAAc-C", "b GGAAA.AC", "#=GC SS_cons <____._>", "#=GC RF xxxxx.xx")


def test_follow_rf_needs_rf(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", stockholm("a GGGAAACCC")), "-", "--follow-rf")
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert "no RF track" in result.stderr
