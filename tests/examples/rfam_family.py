"""An Rfam working folder whose SEED has a slipped strand, a helix one pair short, and capitals in an insert."""

import re
from random import Random

from pipeline import fasta, lines, residues, run_among, without_comments

# fmt: off
ANCESTOR =  "AAGCGGUCAUAGCUCAGAUGAAA..AUCUGAGCAAGGACUGUUCGCAGUCCA..AUGACCGCUU"
STRUCTURE = "::(((((((,,<<<<<<<<____..>>>>>>>>,,<<<<<<____>>>>>>,..,)))))))::"
# fmt: on
UNMARKED_PAIR = (18, 25)
N_SEED, N_MEMBERS, N_DISTANT = 14, 26, 6
SLIPPED, MISSPELT = 5, 9
THRESHOLD = 40.0

DESC = """\
AC   RF99998
ID   Synthetic_3way
DE   Synthetic RNA with a three-way junction
AU   Alnwright P
SE   Synthetic
SS   Predicted; synthetic
GA   {GA:.2f}
TC   {TC:.2f}
NC   {NC:.2f}
TP   Gene; sRNA;
BM   cmbuild -F --hand CM SEED
CB   cmcalibrate --mpi CM
SM   cmsearch --cpu 4 --verbose --nohmmonly -T 10.00 -Z 1000 CM SEQDB
DR   SO; 0000655; ncRNA;
DR   GO; 0003674; molecular_function;
RN   [1]
RM   0
RT   A placeholder, since check-in wants a reference.
RA   Alnwright project
RL   Unpublished.
CC   Synthetic data, made to try Alnwright on. It describes no real RNA, and
CC   its accessions stand for nothing.
WK   Non-coding_RNA
"""


def pairs() -> list[tuple[int, int]]:
    found, waiting = [], []
    for column, symbol in enumerate(STRUCTURE):
        if symbol in "(<":
            waiting.append(column)
        elif symbol in ")>":
            found.append((waiting.pop(), column))
    return found


def member(draw: Random, rate: float) -> str:
    bases = list(ANCESTOR)
    for column, symbol in enumerate(STRUCTURE):
        if symbol in ":,_" and draw.random() < rate * 0.6:
            bases[column] = draw.choice("ACGU")
    for left, right in pairs():
        if draw.random() < rate:
            bases[left], bases[right] = draw.choice(["GC", "CG", "AU", "UA"] * 3 + ["GU", "UG"])
    first, *others = "".join(bases).split("..")
    inserts = ["".join(draw.choices("acgu", k=draw.choice([0, 0, 0, 0, 0, 0, 0, 1, 2]))) for _ in others]
    return first + "".join(insert.ljust(2, ".") + part for insert, part in zip(inserts, others, strict=True))


def member_rows(draw: Random) -> list[str]:
    rows = [member(draw, 0.3) for _ in range(N_MEMBERS)]
    for _ in range(N_DISTANT):
        rows.append("".join(draw.choice("ACGU") if draw.random() < 0.2 else base for base in member(draw, 0.4)))
    # Its loop lacks a base, and the gap has been put after the strand instead of before it.
    start, stop = STRUCTURE.rindex("_") + 1, STRUCTURE.rindex(">") + 1
    row = rows[SLIPPED]
    rows[SLIPPED] = row[: start - 1] + row[start:stop] + "-" + row[stop:]
    rows[2] = rows[2].replace("..", "cu", 1)  # No column may be empty.
    insert = STRUCTURE.rindex("..")
    rows[MISSPELT] = rows[MISSPELT][:insert] + "UA" + rows[MISSPELT][insert + 2 :]
    return rows


def scores(table: str) -> list[tuple[float, str]]:
    found = []
    for fields in map(str.split, without_comments(table)):
        name, start, end, bits = fields[0], fields[7], fields[8], float(fields[14])
        label = "seed" if int(name[6:8]) <= N_SEED else "full"
        place = f"{name}/{start}-{end} {start} {end} {name}"
        found.append((bits, f"{place} {bits} {fields[15]} {fields[5]} {fields[6]} 0 {label}"))
    return sorted(found, reverse=True)


def files() -> dict[str, str]:
    draw = Random(2)
    contigs, seed_rows = {}, {}
    for number, row in enumerate(member_rows(draw)):
        accession = f"SYNRNA{number + 1:02}.1"
        before, after = ("".join(draw.choices("ACGU", k=draw.randrange(100, 800))) for _ in range(2))
        contigs[accession] = before + residues(row) + after
        if number < N_SEED:
            seed_rows[f"{accession}/{len(before) + 1}-{len(before) + len(residues(row))}"] = row
    structure = "".join("_" if column in UNMARKED_PAIR else symbol for column, symbol in enumerate(STRUCTURE))
    body = [f"{name:22}{row}" for name, row in {**seed_rows, "#=GC SS_cons": structure, "#=GC RF": ANCESTOR}.items()]
    seed = lines(["# STOCKHOLM 1.0", "", *body, "//"])
    inputs = {
        "SEED": seed,
        "SEQDB": fasta(contigs),
        "REVDB": fasta({f"{name}-shuffled": text[::-1] for name, text in contigs.items()}),
        "SEEDDB": fasta({name: residues(row) for name, row in seed_rows.items()}),
    }
    search = "cmsearch --cpu 0 --nohmmonly --toponly -T 10 -Z 1000 --tblout"
    made = run_among(
        inputs,
        "cmbuild -F --hand CM SEED",
        "cmcalibrate --cpu 0 -L 0.02 CM",
        f"{search} TBLOUT CM SEQDB",
        f"{search} REVTBLOUT CM REVDB",
        f"{search} SEEDTBLOUT CM SEEDDB",
    )
    hits = scores(made["TBLOUT"])
    members = [(bits, line) for bits, line in hits if bits >= THRESHOLD]
    return {
        "SEED": seed,
        "DESC": DESC.format(GA=THRESHOLD, TC=members[-1][0], NC=hits[len(members)][0]),
        "CM": without_places(made["CM"]),
        **{name: without_places(made[name]) for name in ("TBLOUT", "REVTBLOUT", "SEEDTBLOUT")},
        "SCORES": lines([line for _, line in members]),
        "SEEDSCORES": lines([line for _, line in scores(made["SEEDTBLOUT"])]),
    }


def without_places(text: str) -> str:
    """Infernal records the folder that it ran in, and its own path."""
    return re.sub(r"/\S*/(cm[a-z]+)", r"\1", re.sub(r"# Current dir:.*\n", "", text))
