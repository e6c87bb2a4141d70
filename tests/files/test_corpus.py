import hashlib
import re

import pytest

import alnwright
from alnwright.files.checking import all_problems
from alnwright.files.reading import load

from support import dump_bytes, output_of, shared, shared_json, shared_names

FOLDERS = ("stockholm", "large", "pir", "mul", "selex", "phylip", "afa", "a2m", "a3m", "clustal", "msf")

# Where the reference reader is wrong, or the file's author meant something else.
DIFFERENCES = {
    # Its three annotation entries are tracks, not sequences.
    "a3m/hhsuite_test.a3m": {"nseq": 2544, "names_sha1": None, "residues_sha1": None},
    # When a block's first line is empty, Easel takes the margin of names for empty columns.
    "selex/easel_selex_good3.slx": {"ncol": 40},
    "mul/seqtools_PF02171_seed.mul": {"format": "selex", "ncol": 412},
    # Easel counts the #=GF, #=GS and // lines as sequences.
    "selex/seqtools_markup_headers.slx": {
        "format": "mul",
        "nseq": 3,
        "ncol": 305,
        "names_sha1": None,
        "residues_sha1": None,
    },
    # Easel turns the blanks in names into '_'.
    "phylip/bioperl_ids-with-spaces.phy": {"names_sha1": None},
}


def digest(lines):
    return hashlib.sha1("\n".join(lines).encode()).hexdigest()


@pytest.mark.parametrize("name", [name for folder in FOLDERS for name in shared_names(f"corpus/{folder}/*")])
def test_reads_as_an_independent_reader_did_and_saves_all_of_it(name):
    file, key = load(shared(name)), name.removeprefix("corpus/")
    expected = shared_json("corpus/expected.json")[key]
    for alignment, record in zip(file.alignments, expected["records"], strict=True):
        residues = [re.sub(r"[.\-_~\s]", "", alignment.row(row).upper()) for row in range(alignment.n_rows)]
        found = {"format": file.format.name, "nseq": alignment.n_rows, "ncol": alignment.n_columns}
        found |= {"names_sha1": digest(alignment.names), "residues_sha1": digest(residues)}
        wanted = {"format": expected["format"]} | record | DIFFERENCES.get(key, {})
        assert found == {field: found[field] if value is None else value for field, value in wanted.items()}
    assert output_of(file).losses == []
    assert dump_bytes(file) == shared(name).read_bytes()


SOUND_BY_OTHER_RULES = {
    "skbio_missing_header.sto": "Pfam's bare rows",
    "easel_phylip_bad7.phy": "a name indented by a tab",
    "easel_phylip_bad8.phy": "'~' as a gap",
    "easel_selex_bad9.slx": "#=RF at another place in the second block",
}


@pytest.mark.parametrize("name", shared_names("corpus/bad/*"))
def test_a_malformed_file_is_refused_or_reported(name):
    path = shared(name)
    try:
        file = load(path)
    except alnwright.FormatError as error:
        assert error.line >= 1
        return
    assert bool(all_problems(file)) != (path.name in SOUND_BY_OTHER_RULES)
    assert dump_bytes(file) == path.read_bytes()


@pytest.mark.parametrize("name", [name for name in shared_names("faults/*") if not name.endswith(".json")])
def test_faults_that_users_report(name):
    file = load(shared(name))
    expected = shared_json("faults/expected.json")[shared(name).name]
    if expected["ok"]:
        assert (file.alignments[0].n_rows, file.alignments[0].n_columns) == (expected["nseq"], expected["ncol"])
        assert all(problem.severity == "warning" for problem in all_problems(file))
    else:
        assert [problem.line for problem in all_problems(file)] == [expected["line"]]
