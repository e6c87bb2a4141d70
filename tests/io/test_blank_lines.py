"""A small file must not take minutes and gigabytes."""

import gzip

import pytest

import alnwright

from support import TRIO, written


@pytest.mark.parametrize("line", [b"\n", b"\r", b" \n", b"# comment\n"])
def test_a_small_gzip_of_millions_of_lines_is_refused(tmp_path, line):
    path = written(tmp_path, "bomb.gz", gzip.compress(b"# STOCKHOLM 1.0\n" + line * 5_000_000 + b"a AC\n//\n", 1))
    with pytest.raises(alnwright.FormatError, match="too many for its size"):
        alnwright.read(path)


@pytest.mark.parametrize("format", TRIO)
def test_millions_of_blank_lines_are_refused_in_any_format(tmp_path, monkeypatch, format):
    monkeypatch.setattr("alnwright.io.limits.MAX_TINY_LINES", 1000)
    with pytest.raises(alnwright.FormatError, match="blank or nearly so"):
        alnwright.read(written(tmp_path, "blank", TRIO[format].replace("gamma", "\n" * 200_000 + "gamma", 1)))


def test_many_rows_that_are_alike_are_not(tmp_path):
    text = "# STOCKHOLM 1.0\n" + "".join(f"s{number:<7} ACDEFGHIKL\n" for number in range(600_000)) + "//\n"
    assert alnwright.read(written(tmp_path, "many.gz", gzip.compress(text.encode(), 1))).alignments[0].n_rows == 600_000
