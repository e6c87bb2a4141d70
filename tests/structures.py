"""Small structures of our own."""

import gemmi
import numpy as np

NAMES = {letter: gemmi.expand_one_letter(letter, gemmi.ResidueKind.AA) for letter in "ACDEFGHIKLMNPQRSTVWY"}


def atom(name, residue, chain, number, point, record="ATOM", alternative=" "):
    digits = str(number).rstrip("ABC")
    place = "".join(f"{value:8.3f}" for value in point)
    label = f"{alternative}{residue:>3} {chain}{digits:>4}{str(number)[len(digits) :]:1}"
    return f"{record:6}    1  {name:3}{label}   {place}  1.00 10.00           {name[0]}\n"


def chain(name, residues, numbers=None):
    """A straight backbone of letters or residue names. A None among them is a break."""
    lines, numbers = [], iter(numbers or range(1, 9999))
    for place, residue in enumerate(residues):
        if residue:
            number, record = next(numbers), "ATOM" if residue in NAMES else "HETATM"
            for step, each in enumerate(("N", "CA", "C")):
                point = 3.8 * place + 1.25 * step, 20 * (ord(name) % 8), 0
                lines.append(atom(each, NAMES.get(residue, residue), name, number, point, record))
    return "".join(lines) + "TER\n"


def hetero(residue, name, number):
    return atom("O", residue, name, number, (number, -30, 0), "HETATM")


def helix(length):
    """The alpha carbons of an ideal alpha helix."""
    turns = np.radians(100) * np.arange(length)
    points = zip(2.3 * np.cos(turns), 2.3 * np.sin(turns), 1.5 * np.arange(length), strict=True)
    return "".join(atom("CA", "ALA", "A", number, point) for number, point in enumerate(points, 1))


def hairpin(length):
    """The alpha carbons of two straight strands, 4 Å apart."""
    half = length // 2
    points = [(3.8 * min(place, length - 1 - place), 4 * (place >= half), 0) for place in range(length)]
    return "".join(atom("CA", "ALA", "A", number, point) for number, point in enumerate(points, 1))


TWO_CHAINS = (
    chain("A", [*"MKVLAG", None, *"WDEKRY"], [-1, 0, 1, 2, "2A", 3, 8, 9, 10, 11, 12, 13])
    + hetero("HEM", "A", 20)
    + chain("B", "STKVLNQ")
    + hetero("HOH", "B", 30)
)
HELIX_RECORD = "HELIX    1   1 TRP A    8  ARG A   12  1                                   5\n"


def entry(segment, row, code="toy"):
    return f">P1;tmpl\nstructureX:{code}:{segment}::::\n{row}*\n"


def with_target(template, row):
    return f"{template}>P1;target\nsequence:target::::::::\n{row}*\n"


def helical_bundle(n_residues, length=24):
    """The PDB text and the sequence of one chain that runs up and down a square lattice of helices."""
    side = int(np.ceil(np.sqrt(n_residues / length / 2.5)))
    letters = np.random.default_rng(1).choice(list(NAMES), n_residues)
    records, atoms = [], []
    for place, letter in enumerate(letters):
        number, step = divmod(place, length)
        layer, line, spot = number // side**2, number // side % side, number % side
        way = 1 if number % 2 else -1
        turn = np.radians(100) * step * way
        point = (
            10 * spot + 2.3 * np.cos(turn),
            10 * line + 2.3 * np.sin(turn),
            1.6 * length * layer + 1.5 * way * (step - length / 2),
        )
        atoms.append(atom("CA", NAMES[letter], "A", place + 1, point))
        if step == 0:
            last = min(place + length, n_residues)
            records.append(f"HELIX  {number + 1:3}   1 ALA A {place + 1:4}  ALA A {last:4}  1\n")
    return "".join(records + atoms), "".join(letters)
