import hashlib
import re

import pytest

import alnwright

from support import dump_bytes, shared, shared_json, shared_names

FAITHFUL = [name for folder in ("stockholm", "large", "pir") for name in shared_names(f"corpus/{folder}/*")]


def digest(lines):
    return hashlib.sha1("\n".join(lines).encode()).hexdigest()


@pytest.mark.parametrize("name", FAITHFUL)
def test_reads_as_an_independent_reader_did_and_saves_the_same_bytes(name):
    file = alnwright.read(shared(name))
    expected = shared_json("corpus/expected.json")[name.removeprefix("corpus/")]
    assert file.format == expected["format"]
    for alignment, record in zip(file.alignments, expected["records"], strict=True):
        residues = [re.sub(r"[.\-_~\s]", "", alignment.row(row).upper()) for row in range(alignment.n_rows)]
        assert alignment.n_rows == record["nseq"]
        assert record["ncol"] in (None, alignment.n_columns)
        assert digest(alignment.names) == record["names_sha1"]
        assert digest(residues) == record["residues_sha1"]
    assert dump_bytes(file) == shared(name).read_bytes()
