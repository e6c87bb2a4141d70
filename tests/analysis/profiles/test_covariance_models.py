import re
from pathlib import Path

import numpy as np
import pytest
from rna_families import STRUCTURE, fasta, hide_infernal, infernal, member, noise, rna_seed, table

import alnwright
from alnwright.analysis.profiles.choosing import profile_for, read_profile
from alnwright.analysis.profiles.cm_building import nested_pairs
from alnwright.analysis.profiles.paths import read_entries
from alnwright.analysis.profiles.profile import row_scores
from alnwright.model.edit.reference import departures

from families import RFAM_DESC, rfam_folder
from support import diff, loads, program, rows, run, shared, stockholm, written

SHIFTED = member(3)[:24] + "-" + member(3)[24:31] + member(3)[31].lower() + "." + member(3)[32:]
"""One side of its second helix is out of register."""


@pytest.fixture(autouse=True)
def _needs_infernal():
    program("cmbuild")


def only(text):
    return loads(text).alignments[0]


def track(alignment, tag):
    tracks = alignment.column_tracks
    return tracks.text(tracks.labels.index(tag)).decode()


def in_consensus(alignment):
    is_consensus = alignment.marked_columns("RF")
    return ["".join(np.array(list(row))[is_consensus]) for row in rows(alignment)]


def residue_numbers(alignment):
    """By column, with 0 for a gap."""
    is_residue = alignment.is_residue[alignment.sequences.cells]
    return (is_residue.cumsum(axis=1) * is_residue).T


def unaligned(alignment):
    return fasta(**{name: re.sub("[-.]", "", alignment.row(row)) for row, name in enumerate(alignment.names)})


def built(folder, seed, *options):
    infernal("cmbuild", "-F", *options, folder / "CM", seed)
    return folder / "CM"


def reverse_complement(text):
    return text[::-1].translate(str.maketrans("ACGU", "UGCA"))


def test_realigning_mends_a_helix_and_changes_no_other_line(tmp_path):
    result = run("filter", written(tmp_path, "in.sto", rna_seed(r3=SHIFTED)), "-", "--realign")
    assert result.stdout == rna_seed()
    before, after = map(float, re.search(r"Canonical pairs: (.*)% before, (.*)% after", result.stderr).groups())
    assert before < after == 100


@pytest.mark.parametrize("layout", ["--as-seed", "--as-hmmalign"])
@pytest.mark.parametrize("family", ["RF00014", "RF00006-rfmatch"])
def test_rows_stand_where_cmalign_has_them(tmp_path, family, layout):
    seed = shared(f"families/rfam/{family}/SEED")
    sequences = written(tmp_path, "rows.fa", unaligned(only(seed.read_text())))
    expected = only(infernal("cmalign", "-g", seed.with_name("CM"), sequences))
    result = run("filter", seed, "-", "--realign", layout)
    assert "Used the CM beside the SEED" in result.stderr
    after = only(result.stdout)
    consensus = residue_numbers(expected)[expected.marked_columns("RF")]
    assert {tuple(column) for column in consensus if column.any()} <= set(map(tuple, residue_numbers(after)))
    assert ("PP" in after.residue_tracks.labels) == (layout == "--as-hmmalign")


@pytest.mark.parametrize("layout", ["--as-seed", "--as-hmmalign"])
def test_new_rows_keep_the_convention_and_the_pseudoknots(tmp_path, layout):
    new = {
        "flanked": "CCC" + member(20) + "G",
        "inserted": member(21)[:23] + "CCCC" + member(21)[23:],
        "short": member(22)[2:-2],
    }
    sequences = written(tmp_path, "new.fa", fasta(**new).replace("U", "T"))
    seed = written(tmp_path, "in.sto", rna_seed())
    expected = only(infernal("cmalign", "-g", built(tmp_path, seed, "--hand"), sequences))
    text = run("filter", seed, "-", "--add", sequences, layout).stdout
    after = only(text)
    assert in_consensus(after) == in_consensus(only(rna_seed())) + in_consensus(expected)
    assert [re.sub("[-.]", "", row).upper() for row in rows(after)[8:]] == list(new.values())
    assert track(after, "SS_cons").replace(".", "") == STRUCTURE
    assert [track(after, "RF")[track(after, "SS_cons_1").index(symbol)] for symbol in "<>"] == ["A", "U"]
    found = departures(after)
    assert (found.rows.tolist(), found.structure) == ([], None)
    built(tmp_path, written(tmp_path, "out.sto", text))


def test_long_flanks_are_kept_and_pointed_out(tmp_path):
    sequences = written(tmp_path, "new.fa", fasta(long="A" * 30 + member(20), plain=member(21)))
    result = run("filter", written(tmp_path, "in.sto", rna_seed()), "-", "--add", sequences)
    assert only(result.stdout).row(8).upper().replace(".", "") == "A" * 30 + member(20)
    assert "leaves flanks off): long/1-76." in result.stderr


def test_a_row_whose_insert_fits_adds_one_line(tmp_path):
    sequences = written(tmp_path, "new.fa", fasta(new=member(20)[:32] + "C" + member(20)[32:]))
    folder = rfam_folder(tmp_path, SEED=rna_seed())
    assert run("filter", folder / "SEED", folder / "out", "--add", sequences).exit_code == 0
    (line,) = diff(rna_seed(), (folder / "out").read_text())
    assert line.startswith("+new/1-47 ")
    assert sorted(path.name for path in folder.iterdir()) == ["DESC", "SEED", "out"]
    assert (folder / "DESC").read_text() == RFAM_DESC


def test_consensus_columns_that_differ_from_rf_leave_a_seeds_rf_alone(tmp_path):
    gapped = {
        f"r{number}": member(number)[:22] + "-" + member(number)[23:32] + ".." + member(number)[32:]
        for number in range(1, 8)
    }
    text = rna_seed(**gapped)
    seed = rfam_folder(tmp_path, SEED=text) / "SEED"
    assert run("filter", seed, "-", "--realign").stdout == text
    after = only(run("filter", seed, "-", "--realign", "--as-hmmalign").stdout)
    assert track(after, "RF") == track(only(text), "RF")[:22] + "." + track(only(text), "RF")[23:]
    assert (departures(after).rows.tolist(), departures(after).structure) == ([], None)


def test_scores_are_cmaligns_in_python_and_in_filter(tmp_path):
    text = rna_seed("#=GF GA 30", r7=noise(1, 32) + ".." + noise(2, 14))
    seed = written(tmp_path, "in.sto", text)
    alignment = only(text)
    sequences = written(tmp_path, "rows.fa", unaligned(alignment))
    infernal("cmalign", "--sfile", tmp_path / "scores", built(tmp_path, seed, "--hand"), sequences)
    expected = [float(fields[6]) for fields in table(tmp_path / "scores")]
    assert row_scores(profile_for(alignment), alignment).tolist() == expected
    least = sorted(expected)[3]
    low = [name for name, score in zip(alignment.names, expected, strict=True) if score < least]
    assert list(alnwright.read(seed).alignments[0].find("low_scores", score=least)) == low
    assert set(alignment.names) - set(only(run("filter", seed, "-", "--min-score", least).stdout).names) == set(low)


@pytest.mark.parametrize("threshold", ["GA", "none"])
def test_an_uncalibrated_model_finds_what_the_calibrated_one_does(tmp_path, threshold):
    model = shared("families/rfam/RF00014/CM")
    members = [re.sub("[-.]", "", row).upper() for row in rows(only(model.with_name("SEED").read_text()))]
    genome = noise(1, 900) + members[0] + noise(2, 700) + reverse_complement(members[2]) + noise(3, 500)
    sequences = written(tmp_path, "genome.fa", fasta(other=noise(4, 800), genome=genome))
    infernal("cmsearch", "-T", 35, "--tblout", tmp_path / "hits", model, sequences)
    expected = [(fields[0], int(fields[7]), int(fields[8])) for fields in table(tmp_path / "hits")]
    assert len(expected) == 2
    text = model.read_text().replace("NULL ", "GA       35.00\nNULL " if threshold == "GA" else "NULL ", 1)
    for each in (text, re.sub(r"(?m)^ECM.*\n", "", text)):
        domains = read_profile(str(written(tmp_path, "model", each))).domains(list(read_entries(str(sequences))))
        assert [(domain.entry.name, *domain.span) for domain in domains] == expected


@pytest.mark.parametrize(("least", "names"), [("30.00", ["g/246-201"]), ("99.00", [])])
def test_a_search_takes_ga_from_desc(tmp_path, least, names):
    folder = rfam_folder(tmp_path, SEED=rna_seed(), DESC=RFAM_DESC.replace("30.00", least))
    genome = noise(1, 200) + reverse_complement(member(30)) + noise(2, 100)
    sequences = written(tmp_path, "genome.fa", fasta(g=genome.replace("U", "T")))
    after = only(run("filter", folder / "SEED", "-", "--search", sequences).stdout)
    assert (after.names[8:], in_consensus(after)[8:]) == (names, [member(30)] * len(names))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (rna_seed(), "Used the CM beside the SEED."),
        (rna_seed(r3=SHIFTED), "by cmbuild. The CM beside the SEED has another checksum."),
        (rna_seed(structure=STRUCTURE[:24] + ":" * 16 + STRUCTURE[40:]), "has other base pairs."),
    ],
)
def test_the_folders_model_is_used_while_it_fits(tmp_path, text, said):
    seed = written(tmp_path, "SEED", rna_seed())
    built(tmp_path, seed)
    seed.write_text(text)
    assert said in run("filter", seed, "-", "--min-score", 0).stderr


def test_a_model_from_a_file_is_used_and_a_broken_one_explained(tmp_path):
    model = built(tmp_path, written(tmp_path, "good.sto", rna_seed()))
    seed = written(tmp_path, "in.sto", rna_seed(r3=SHIFTED))
    result = run("filter", seed, "-", "--realign", "--hmm", model)
    assert (result.stdout, "covariance model in CM" in result.stderr) == (rna_seed(), True)
    cut = written(tmp_path, "cut.cm", model.read_text()[:3000])
    assert "is incomplete" in run("filter", seed, "-", "--realign", "--hmm", cut).stderr
    damaged = written(tmp_path, "damaged.cm", model.read_text().replace("MATP", "WHAT", 1))
    assert "cmalign failed: " in run("filter", seed, "-", "--realign", "--hmm", damaged).stderr
    protein = written(tmp_path, "protein.sto", stockholm("a MKVLWE", "b MKVIWE"))
    assert "is not one for protein" in run("filter", protein, "-", "--realign", "--hmm", model).stderr


def test_what_cmbuild_refuses_is_kept_from_it(tmp_path):
    crossed = STRUCTURE.replace("AA", "((").replace("aa", "))")
    text = rna_seed(structure=crossed, r1="~~" + member(1)[2:32] + ".." + member(1)[32:], r2="-" * 32 + ".." + "-" * 14)
    assert nested_pairs(only(text)) == nested_pairs(only(rna_seed()))
    assert (
        track(only(run("filter", written(tmp_path, "in.sto", text), "-", "--realign").stdout), "SS_cons").replace(
            ".", ""
        )
        == crossed
    )


def test_without_infernal_the_hmm_runs_and_has_no_ga(tmp_path, monkeypatch):
    folder = Path(program("cmbuild")).parent
    seed = written(tmp_path, "in.sto", rna_seed("#=GF GA 30"))
    infernal("hmmbuild", tmp_path / "their.hmm", seed)
    alignment = only(seed.read_text())
    assert profile_for(alignment).thresholds == {"GA": 30}
    hide_infernal(monkeypatch, tmp_path)
    assert profile_for(alignment).thresholds == {}
    assert profile_for(alignment, read_profile(str(tmp_path / "their.hmm"))).thresholds == {}
    result = run("filter", seed, "-", "--realign")
    assert result.exit_code == 0
    assert all(words in result.stderr for words in ("apt install infernal", "does not apply", "Canonical pairs"))
    monkeypatch.setenv("ALNWRIGHT_INFERNAL", str(folder))
    assert "Used a covariance model" in run("filter", seed, "-", "--realign").stderr
