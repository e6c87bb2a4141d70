"""The files of ../shared/reported/formats, each against the result that expected.json calls right."""

import pytest

import alnwright

from support import diff, dump_bytes, loads, read_with_easel, rows, run, shared, shared_json, shared_names

FOLDER = "reported/formats"
REFUSED = "psicov.aln"
MISSED_ERRORS = ["blank_in_block.sto", "two_de.sto", "inner_tilde.sto", "no_end.sto", "hash_residue.sto"]
FALSE_ERRORS = ["old_pfam_ga.sto", "genus_species.afa"]


def reported(name):
    return shared(f"{FOLDER}/{name}")


def right(name):
    return shared_json(f"{FOLDER}/expected.json")[name]["right"]


def opened(path):
    return loads(path.read_bytes(), path.name)


def converted(name, target, *options):
    result = run("convert", reported(name), target, *options)
    assert result.exit_code == 0
    return result.stderr


@pytest.mark.parametrize("relative", shared_names(f"{FOLDER}/*"))
def test_an_unedited_save_gives_the_same_bytes(relative):
    path = shared(relative)
    if path.name not in ("expected.json", REFUSED):
        assert dump_bytes(opened(path)) == path.read_bytes()


def test_size_labels_are_fasta_and_convert_with_their_residues(tmp_path):
    name = "size_labels.fasta"
    file = opened(reported(name))
    (alignment,) = file.alignments
    assert {"format": file.format.name, "names": alignment.names, "n_columns": alignment.n_columns} == right(name)
    converted(name, tmp_path / "out.aln")
    assert list(read_with_easel((tmp_path / "out.aln").read_bytes(), "clustal").alignment) == rows(alignment)


def test_kalign_descriptions_are_no_residues(tmp_path):
    name = "kalign_descriptions.aln"
    converted(name, tmp_path / "out.afa")
    assert rows(opened(tmp_path / "out.afa").alignments[0]) == right(name)["rows"]


def test_msf_blocks_need_no_blank_line():
    name = "no_blank_between_blocks.msf"
    (alignment,) = opened(reported(name)).alignments
    assert {"names": alignment.names, "rows": rows(alignment)} == right(name)


def test_a_pir_code_is_one_word(tmp_path):
    converted("ligand.ali", tmp_path / "out.afa")
    assert opened(reported("ligand.ali")).alignments[0].names == right("ligand.ali")["names"]
    assert opened(tmp_path / "out.afa").alignments[0].names == right("ligand.ali")["names"]


def test_a_dropped_colabfold_entry_takes_only_its_two_lines(tmp_path):
    path = reported("colabfold_complex.a3m")
    assert run("filter", path, tmp_path / "out.a3m", "--drop", "UniRef100_A3").exit_code == 0
    lines = path.read_text().splitlines()
    title = next(index for index, line in enumerate(lines) if line.startswith(">UniRef100_A3"))
    assert (tmp_path / "out.a3m").read_text().splitlines() == lines[:title] + lines[title + 2 :]


def test_the_colabfold_header_follows_a_trim(tmp_path):
    assert run("filter", reported("colabfold_complex.a3m"), tmp_path / "out.a3m", "--columns", "2-16").exit_code == 0
    assert (tmp_path / "out.a3m").read_text().splitlines()[0] == "#7,5\t1,1"


def test_a_gap_in_a_colabfold_row_changes_that_row_alone(tmp_path):
    path = reported("colabfold_complex.a3m")
    file = alnwright.read(path)
    file.alignments[0].insert_gaps("UniRef100_A2", 2)
    file.write(tmp_path / "out.a3m")
    lines = path.read_text().splitlines()
    title = next(index for index, line in enumerate(lines) if line.startswith(">UniRef100_A2"))
    removed, added = diff(path.read_text(), (tmp_path / "out.a3m").read_text())
    assert removed == f"-{lines[title + 1]}"
    assert sum(not symbol.islower() for symbol in added[1:]) == 14


def test_match_columns_can_be_those_of_the_query(tmp_path):
    converted("query_gaps.afa", tmp_path / "out.a3m", "--match-columns", "first")
    assert (tmp_path / "out.a3m").read_text().splitlines()[1::2] == right("query_gaps.afa")["rows"]


def test_a_gf_line_does_not_become_the_clustal_header(tmp_path):
    converted("al_clustalw.sto", tmp_path / "out.aln")
    assert (tmp_path / "out.aln").read_text().startswith(right("al_clustalw.sto")["first_line_begins"])


def test_repeated_hits_get_names_of_their_own_in_stockholm(tmp_path):
    assert "'hit' becomes" in converted("repeated_hit.a3m", tmp_path / "out.sto")
    assert len(set(read_with_easel((tmp_path / "out.sto").read_bytes()).names)) == 3


def test_long_phylip_names_are_remarked_on(tmp_path):
    assert right("long_names.afa")["remark"] in converted("long_names.afa", tmp_path / "out.phy")


@pytest.mark.parametrize("name", MISSED_ERRORS + FALSE_ERRORS)
def test_check_gives_the_right_status_and_line(name):
    result = run("check", reported(name))
    assert result.exit_code == right(name)["exit"]
    if "line" in right(name):
        assert f"{name}:{right(name)['line']}: error:" in result.stdout


@pytest.mark.usefixtures("qapp")
def test_whole_titles_can_be_the_labels(tmp_path):
    path = reported("genus_species.afa")
    assert run("render", path, tmp_path / "out.svg", "--descriptions").exit_code == 0
    figure = (tmp_path / "out.svg").read_text()
    for title in path.read_text().splitlines()[::2]:
        name, description = title[1:].split(" ", 1)
        assert (f">{name}<" in figure, f">{description}<" in figure) == (True, True)


def test_a_nul_may_end_each_stockholm_entry():
    path = reported("nul_mmseqs.sto")
    assert len(alnwright.read(path).alignments) == right(path.name)["n_alignments"]
    assert f"{right(path.name)['n_alignments']} alignments" in run("info", path).stdout


def test_rows_without_names_are_refused_as_what_they_are():
    """expected.json leaves it open whether they are read."""
    with pytest.raises(alnwright.FormatError, match="rows without names"):
        alnwright.read(reported(REFUSED))


def test_phylip_with_an_option_line_is_phylip():
    file = opened(reported("options.phy"))
    assert (file.format.name, file.alignments[0].names) == ("phylip", ["alpha", "beta"])
