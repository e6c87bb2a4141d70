import bz2
import codecs
import gzip
import lzma
import re

import psutil
import pytest

import alnwright
from alnwright.files.checking import all_problems
from alnwright.files.reading import load
from alnwright.files.writing import write
from alnwright.io import limits
from alnwright.model.edit.notes import add_note
from alnwright.model.line_matrix import WHOLE

from support import TRIO, TRIO_NAMES, TRIO_ROWS, content, dump_bytes, loads, plain_rows, run, stockholm, written

ENCODED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "blank lines above": lambda text: ("\n \n" + text).encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
}
RETYPED = {
    "tabs": lambda text: re.sub(r"(?m)^(\S+) {2,}", "\\1\t", text).encode(),
    "title": lambda text: ("Kinases, from the 2024 search\n\n" + text).encode(),
    "lower-case header": lambda text: re.sub("STOCKHOLM|MUSCLE|MSF|P1", lambda word: word[0].lower(), text).encode(),
}


@pytest.mark.parametrize("variant", ENCODED | RETYPED)
@pytest.mark.parametrize("format", TRIO)
def test_a_variant_is_the_same_alignment(format, variant):
    data = (ENCODED | RETYPED)[variant](TRIO[format])
    file = loads(data)
    (alignment,) = file.alignments
    assert (file.format.name, alignment.names, plain_rows(alignment)) == (format, TRIO_NAMES, TRIO_ROWS)
    if variant in ENCODED:
        assert content(alignment) == content(loads(TRIO[format]).alignments[0])
        assert [problem.severity for problem in all_problems(file)] == expected_severities(format, variant, data)
    assert dump_bytes(file) == data


def expected_severities(format, variant, data):
    if variant == "cp1252" and not data.isascii():
        return ["warning"]  # The code page is a guess.
    is_refused_by_easel = variant in ("bom", "cr") or variant.startswith("utf-16")
    return ["error"] if format == "stockholm" and is_refused_by_easel else []


def test_a_letter_that_the_encoding_lacks_stops_the_save_and_spoils_nothing(tmp_path):
    data = TRIO["stockholm"].encode("latin-1")
    file = load(path := written(tmp_path, "seed.sto", data))
    (alignment,) = file.alignments
    add_note(alignment, WHOLE, 1, "AU", "Gómez").apply(alignment)
    assert "Gómez".encode("latin-1") in dump_bytes(file)
    add_note(alignment, WHOLE, 1, "AU", "Dvořák").apply(alignment)
    with pytest.raises(alnwright.FormatError, match="'ř' cannot be written"):
        write(file, path)
    assert path.read_bytes() == data


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".bz2", bz2), (".xz", lzma)])
def test_compression_in_and_out(tmp_path, suffix, module):
    text = TRIO["stockholm"].encode()
    packed = written(tmp_path, "unnamed", module.compress(text))
    assert run("convert", "-", "-", stdin=packed.read_bytes()).stdout_bytes == text
    write(load(packed), packed)
    assert module.decompress(packed.read_bytes()) == text
    run("convert", packed, tmp_path / f"out.afa{suffix}")
    assert module.decompress((tmp_path / f"out.afa{suffix}").read_bytes()).startswith(b">alpha")
    with pytest.raises(alnwright.FormatError, match="damaged or cut short"):
        loads(module.compress(text)[:-12])


@pytest.mark.parametrize(
    "text",
    [
        stockholm("long " + "M" * 100_000, *(f"s{row} M" for row in range(10_000))),
        ">long\n" + "M" * 100_000 + "\n" + ">s\nM\n" * 10_000,
        ">long\nM" + "k" * 100_000 + "\n" + ">s\nM\n" * 10_000,
        "#=RF x\nlong " + "M" * 100_000 + "\n" + "s    M\n" * 10_000,
    ],
    ids=["stockholm", "fasta", "a3m", "selex"],
)
def test_a_small_file_that_would_expand_is_refused(text):
    with pytest.raises(alnwright.FormatError, match="nearly all padding") as caught:
        loads(text)
    assert caught.value.line <= 2


def test_the_other_limits(monkeypatch):
    text = stockholm("a " + "M" * 20_000_000)
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SMALL_TEXT_BYTES", 1000)
        with pytest.raises(alnwright.FormatError, match="decompresses to over"):
            loads(gzip.compress(text.encode(), 6))
    with monkeypatch.context() as patch:
        patch.setattr(limits, "MAX_LINE_BYTES", 10_000_000)
        with pytest.raises(alnwright.FormatError, match=r":2: error: the line is over"):
            loads(text)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: type("Memory", (), {"available": 1 << 20}))
    with pytest.raises(alnwright.FormatError, match="1 MB is available"):
        loads(text)
