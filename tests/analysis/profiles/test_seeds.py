"""Realigning, adding and searching leave a seed a seed."""

import itertools
import random
import re
import subprocess

import numpy as np
import pytest

from alnwright.analysis.profiles.choosing import profile_for, read_profile
from alnwright.analysis.profiles.fitting import Wish, fit_row
from alnwright.analysis.profiles.hmmer import build_hmm
from alnwright.analysis.profiles.operations import realignment
from alnwright.analysis.profiles.paths import read_entries
from alnwright.analysis.profiles.placements import place_rows
from alnwright.analysis.profiles.searching import new_domains
from alnwright.base.progress import no_progress
from alnwright.files.reading import load
from alnwright.model.alignment import Note
from alnwright.model.annotation.databases import PFAM
from alnwright.model.edit.primitives import perform

from support import aligned, diff, dumps, loads, program, random_rows, rows, run, shared, stockholm, written

CORE = "MKVLAGWDEKRYHCTPQNFI"
GAPPED = f"{CORE[:10]}..{CORE[10:]}"
LINES = [f"A.1/1-20    {GAPPED}", f"B.1/1-20    {GAPPED}", f"C.1/1-22    {CORE[:10]}SS{CORE[10:]}"]
SEED = "".join(f"{line}\n" for line in LINES)


def filtered(text, *options):
    result = run("filter", "-", "-", *options, stdin=text)
    assert result.exit_code == 0, result.stderr
    return result


def letters(text):
    return re.sub("[^A-Za-z]", "", text)


def assert_still_a_seed(alignment, before):
    after = rows(alignment)
    assert list(map(letters, after)) == list(map(letters, before))
    for old, new in zip(before, after, strict=True):
        assert new[0].isalpha() >= old[0].isalpha() and new[-1].isalpha() >= old[-1].isalpha()
    assert all(letters("".join(column)) for column in zip(*after, strict=True))
    assert set("".join(after)) <= set("".join(before))


@pytest.mark.parametrize(
    "name",
    ["families/pfam/PF01740/SEED", "corpus/mul/seqtools_PF02171_seed.mul", "reported/pfam/masked-seed.mul"],
)
def test_mending_any_row_of_a_real_seed_changes_its_line_alone(name):
    file = load(shared(name))
    (alignment,) = file.alignments
    profile, text, before = build_hmm(alignment), dumps(file), rows(alignment)
    for chosen in [*([row] for row in range(alignment.n_rows)), range(alignment.n_rows)]:
        placement = place_rows(profile, alignment, np.array(chosen))
        outcome = perform(alignment, realignment(alignment, placement, as_seed=True).steps)
        assert_still_a_seed(alignment, before)
        assert alignment.is_bare
        for end in (slice(2), slice(-2, None)):
            assert sum(row[end].isalpha() for row in rows(alignment)) >= 0.8 * sum(row[end].isalpha() for row in before)
        assert len(chosen) > 1 or len(diff(text, dumps(file))) <= 2
        perform(alignment, outcome.inverse)
    assert dumps(file) == text


@pytest.mark.parametrize("seed", range(12))
def test_random_rows_keep_their_residues_and_their_ends(seed):
    texts = random_rows(seed)
    generator = random.Random(seed)
    for row in range(0, len(texts), 3):
        own = list(letters(texts[row]))
        while len(own) < 40:
            own.insert(generator.choice([0, len(own), generator.randrange(len(own))]), ".")
        texts[row] = "".join(own)
    alignment = aligned(*texts)
    placement = place_rows(build_hmm(alignment), alignment, np.arange(seed, 14))
    perform(alignment, realignment(alignment, placement, as_seed=True).steps)
    assert_still_a_seed(alignment, texts)


@pytest.mark.parametrize("seed", range(40))
def test_a_fit_is_the_best_of_all_placements(seed):
    generator = np.random.default_rng(seed)
    width, length = 9, 6
    columns = np.full(length, -1)
    columns[np.sort(generator.choice(length, 4, replace=False))] = np.sort(generator.choice(width, 4, replace=False))
    weights = generator.random(length)
    fit = fit_row(Wish(columns, weights, (True, True)), np.ones(width), column_cost=100)
    every = ([0, *middle, width - 1] for middle in itertools.combinations(range(1, width - 1), length - 2))
    assert not len(fit.added) and (np.diff(fit.places) > 0).all() and fit.places[[0, -1]].tolist() == [0, width - 1]
    assert weights[fit.places == columns].sum() == pytest.approx(max(weights[each == columns].sum() for each in every))


def test_bare_rows_are_a_seed_unless_told_otherwise_and_stockholm_only_when_told():
    shifted = f"D.1/1-20    {CORE}.."
    assert filtered(f"{SEED}{shifted}\n", "--realign").stdout == f"{SEED}D.1/1-20    {GAPPED}\n"
    assert " PP " in filtered(SEED, "--realign", "--as-hmmalign").stdout
    assert " PP " in filtered(stockholm(*LINES), "--realign").stdout
    assert filtered(stockholm(*LINES, shifted), "--realign", "--as-seed").stdout == stockholm(
        *LINES, f"D.1/1-20    {GAPPED}"
    )


def test_added_rows_are_cut_to_the_ends_and_change_no_other_line(tmp_path):
    entries = f">D.1 words\nSSSSS{CORE.lower()}GGG\n>E.1/11-31\n{CORE[:10]}P{CORE[10:]}\n>B.1\n{CORE}\n"
    result = filtered(SEED, "--add", written(tmp_path, "new.fa", entries))
    assert diff(SEED, result.stdout) == [f"+D.1/6-25    {GAPPED}", f"+E.1/11-31   {CORE[:10]}P.{CORE[10:]}"]
    assert "Cut to the alignment's ends: D.1/6-25" in result.stderr and "not added: B.1" in result.stderr


def test_an_insert_too_long_for_the_gaps_gets_columns_that_the_mask_calls_inserts(tmp_path):
    masked = f"#=RF        {'x' * 10}..{'x' * 10}\n{SEED}"
    fasta = written(tmp_path, "new.fa", f">D.1\n{CORE[:10]}SGSGS{CORE[10:]}\n")
    result = filtered(masked, "--add", fasta, "--as-seed")
    (after,) = loads(result.stdout).alignments
    assert after.is_bare and "Added 3 columns" in result.stderr
    assert after.column_tracks.text(0).decode() == f"{'x' * 10}.....{'x' * 10}"
    assert rows(after)[::3] == [f"{CORE[:10]}.....{CORE[10:]}", f"{CORE[:10]}SGSGS{CORE[10:]}"]


def test_small_letters_and_pp_are_kept_up_where_the_file_has_them(tmp_path):
    texts = [f"{CORE[:10]}..-{CORE[11:]}", GAPPED, f"{CORE[:10]}ss{CORE[10:]}"]
    lines = [f"s{n} {text}\n#=GR s{n} PP {re.sub('[A-Za-z]', '5', text)}" for n, text in enumerate(texts)]
    fasta = written(tmp_path, "new.fa", f">new\n{CORE[:10]}SGS{CORE[10:]}\n")
    (after,) = loads(filtered(stockholm(*lines), "--add", fasta, "--as-seed").stdout).alignments
    assert rows(after)[::3] == [f"{CORE[:10]}...-{CORE[11:]}", f"{CORE[:10]}sgs{CORE[10:]}"]
    assert (after.residue_tracks.labels, after.column_tracks.labels) == (["PP"] * 4, [])


def test_a_search_fills_out_ragged_domains_and_skips_those_that_overlap_a_row(tmp_path):
    odd_ends = f"PP{CORE[2:-1]}D"
    fasta = written(tmp_path, "all.fa", f">A.1\n{CORE}GGGSSS{CORE}\n>F.1 words\nGGGG{odd_ends}GGGG\n>B.1\nM{CORE}\n")
    assert diff(SEED, filtered(SEED, "--search", fasta).stdout) == [
        f"+A.1/27-46   {GAPPED}",
        f"+F.1/5-24    {odd_ends[:10]}..{odd_ends[10:]}",
    ]


def test_names_and_thresholds_come_from_desc(tmp_path):
    (alignment,) = loads(SEED).alignments
    from_file = read_profile(str(written(tmp_path, "HMM", build_hmm(alignment).text())))
    alignment.database = PFAM
    alignment.desc_notes = [Note(90, "ID", "Toy"), Note(91, "GA", "21.50 20.00;")]
    assert build_hmm(alignment).hmm.name == "Toy"
    assert profile_for(alignment, None).thresholds == profile_for(alignment, from_file).thresholds == {"GA": 21.5}


@pytest.mark.parametrize(("searcher", "alphabet"), [("hmmsearch", "ACDEFGHIKLMNPQRSTVWY"), ("nhmmer", "ACGT")])
def test_a_search_of_many_batches_finds_what_hmmer_finds(tmp_path, searcher, alphabet):
    generator = random.Random(1)
    core = generator.choices(alphabet, k=60)

    def mutant(rate):
        return "".join(generator.choice(alphabet) if generator.random() < rate else each for each in core)

    def sequence(number):
        rates = (0.3, 0.8) if searcher == "hmmsearch" else (0.2, 0.6)
        if number % 20:
            return mutant(1)
        return mutant(generator.uniform(*rates)) + mutant(1)[:20] + mutant(rates[1] - 0.1)[:35]

    profile = build_hmm(aligned(*(mutant(0.25) for _ in range(8))))
    model = written(tmp_path, "model.hmm", profile.text())
    fasta = written(tmp_path, "all.fa", "".join(f">t{number}\n{sequence(number)}\n" for number in range(8400)))
    hits = tmp_path / "hits.sto"
    subprocess.run([program(searcher), "-A", hits, model, fasta], check=True, capture_output=True)
    found = read_profile(str(model)).domains(list(read_entries(str(fasta))), no_progress)
    expected = load(hits).alignments[0].names
    assert len(expected) > 100
    assert sorted(entry.name for entry in new_domains(found, [])) == sorted(expected)


def test_an_unrelated_protein_is_added_with_a_warning(tmp_path):
    added = written(tmp_path, "new.fa", f">kin\n{CORE}\n>stranger\nPPGGPPSSGGPPNNGGSSPP\n")
    warnings = filtered(SEED, "--add", added).stderr
    assert re.search(r"Unlike the family: stranger\S* \([^)]+\)\.", warnings)
