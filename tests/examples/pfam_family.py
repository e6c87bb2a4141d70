"""A Pfam working folder whose SEED has a fragment, two near copies and a misplaced gap."""

from random import Random
from typing import NamedTuple

from pipeline import fasta, lines, residues, run_among, without_comments

ANCESTOR = "LRVTEGHPLYAAAKRGDLETVKRLLSEGIPVNYRDEDGWCPIHIATYNNHPEIAQFLIDMGV"
CONSERVED = {5, 6, 7, 15, 16, 23, 27, 31, 37, 38, 39, 40, 42, 49, 56, 60}
LOOP = 35
"""Rows differ in length before this residue."""
LOOP_WIDTH = 3
KINDS = ("ILVMF", "FYWL", "DENQ", "KRQE", "STAN", "GASN", "PASE", "HNYQ", "CAVS")
AMINO_ACIDS = "AACDDEEFGGHIKKLLLMNPQRSSTVVWY"
N_SEED, N_MEMBERS, N_DISTANT = 18, 44, 8
FRAGMENT, SLIPPED, COPIES = 13, 6, {3: 2, 10: 9}
THRESHOLD = 40.0

DESC = """\
ID   Synthetic_dom
AC   PF99998
DE   Domain of unknown function
AU   Alnwright project;
SE   Synthetic
GA   {GA:.2f} {GA:.2f};
TC   {TC:.2f} {TC:.2f};
NC   {NC:.2f} {NC:.2f};
BM   hmmbuild -o /dev/null HMM SEED
SM   hmmsearch -Z 1000000 -E 1000 --cpu 4 HMM pfamseq
TP   Domain
CC   Synthetic data, made to try Alnwright on. It describes no real
CC   protein, and its accessions stand for nothing.
"""


class Domain(NamedTuple):
    sequence: str
    envelope: tuple[int, int]
    aligned: tuple[int, int]
    in_model: tuple[int, int]
    bits: float
    evalue: str

    @property
    def name(self) -> str:
        return f"{self.sequence}/{self.envelope[0]}-{self.envelope[1]}"


def mutated(draw: Random, sequence: str, rate: float, wild_share: float = 0.2) -> str:
    letters = list(sequence)
    for place, letter in enumerate(letters):
        if draw.random() < (rate / 12 if place in CONSERVED else rate):
            alike = next(kind for kind in KINDS if letter in kind)
            letters[place] = draw.choice(AMINO_ACIDS if draw.random() < wild_share else alike)
    return "".join(letters)


def member_rows(draw: Random) -> list[str]:
    founders = [mutated(draw, ANCESTOR, 0.4) for _ in range(4)]
    rows = []
    for number in range(N_MEMBERS + N_DISTANT):
        if number < N_MEMBERS:
            core = mutated(draw, founders[number // 5 % 4], draw.uniform(0.35, 0.6))
        else:
            core = mutated(draw, ANCESTOR, 0.8, wild_share=0.9)
        loop = "".join(draw.choices("GSDNKT", k=draw.choice([0, 0, 0, 1, 3])))
        rows.append(core[:LOOP] + loop.ljust(LOOP_WIDTH, ".") + core[LOOP:])
    for copy, original in COPIES.items():
        rows[copy] = mutated(draw, rows[original][:LOOP], 0.3) + rows[original][LOOP:]
    rows[FRAGMENT] = "." * 21 + rows[FRAGMENT][21:]
    after_loop = rows[SLIPPED][LOOP + LOOP_WIDTH :]
    rows[SLIPPED] = rows[SLIPPED][:LOOP] + after_loop[:8] + "." * LOOP_WIDTH + after_loop[8:]
    return rows


def domains_of(table: str) -> list[Domain]:
    found = []
    for fields in map(str.split, without_comments(table)):
        in_model, aligned, envelope = ((int(fields[at]), int(fields[at + 1])) for at in (15, 17, 19))
        found.append(Domain(fields[0], envelope, aligned, in_model, float(fields[13]), fields[12]))
    return sorted(found, key=lambda domain: -domain.bits)


def pfamout(domains: list[Domain]) -> str:
    of_sequences = [
        f"{each.sequence}  SYNTHETIC PROTEIN  {each.bits:6} {each.evalue:>8}  1  1.0  0.0" for each in domains
    ]
    of_domains = []
    for each in domains:
        ranges = " ".join(f"{end:4}" for end in (*each.envelope, *each.aligned, *each.in_model))
        of_domains.append(f"{each.sequence} {ranges} {each.bits:6} {each.evalue:>8}  1  0.0")
    return lines(["# Sequence scores", *of_sequences, "", "# Domain scores", *of_domains, "//"])


def files() -> dict[str, str]:
    draw = Random(4)
    proteins, seed_lines = {}, []
    for number, row in enumerate(member_rows(draw)):
        accession = f"SYN{number + 1:03}.1"
        n_before = 0 if number == FRAGMENT else draw.randrange(5, 300)
        before, after = ("".join(draw.choices(AMINO_ACIDS, k=length)) for length in (n_before, 40))
        proteins[accession] = before + residues(row) + after
        name = f"{accession}/{n_before + 1}-{n_before + len(residues(row))}"
        seed_lines.append(f"{name:20}{row}")
    seed = lines(seed_lines[:N_SEED])
    searched = run_among(
        {"SEED": f"# STOCKHOLM 1.0\n{seed}//\n", "pfamseq": fasta(proteins)},
        "hmmbuild HMM SEED",
        "hmmsearch -Z 1000000 -E 1000 --domtblout table HMM pfamseq",
    )
    domains = domains_of(searched["table"])
    members = [each for each in domains if each.bits >= THRESHOLD]
    regions = {each.name: proteins[each.sequence][each.envelope[0] - 1 : each.envelope[1]] for each in members}
    full = run_among({"HMM": searched["HMM"], "FA": fasta(regions)}, "hmmalign --outformat pfam -o ALIGN HMM FA")
    return {
        "SEED": seed,
        "DESC": DESC.format(GA=THRESHOLD, TC=members[-1].bits, NC=domains[len(members)].bits),
        "HMM": searched["HMM"],
        "PFAMOUT": pfamout(domains),
        "scores": lines([f"{one.bits} {one.name} {one.aligned[0]}-{one.aligned[1]} {one.evalue}" for one in members]),
        "ALIGN": lines(["{:20}{}".format(*line.split()) for line in without_comments(full["ALIGN"])]),
    }
