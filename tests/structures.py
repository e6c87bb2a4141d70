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


def helical_bundle(n_residues, length=20):
    """The PDB text and the sequence of one unbroken chain of helices and loops, as dense as a protein."""
    side = int(np.ceil(np.sqrt(n_residues / length / 3.5)))
    steps = np.arange(length)
    points, records = [], []
    for number in range(n_residues // length + 1):
        layer, place = divmod(number, side**2)
        line, spot = divmod(side**2 - 1 - place if layer % 2 else place, side)
        way = -1 if number % 2 else 1
        turns = np.radians(100) * steps * way
        axis = 10 * (side - 1 - spot if line % 2 else spot), 10 * line, (1.5 * length + 4) * layer
        coil = np.column_stack([2.3 * np.cos(turns), 2.3 * np.sin(turns), 1.5 * way * (steps - length / 2)]) + axis
        if points:
            points += [*np.linspace(points[-1], coil[0], 2 + int(np.linalg.norm(coil[0] - points[-1]) / 3.8))[1:-1]]
        if (first := len(points) + 1) <= n_residues:
            records.append(
                f"HELIX  {number + 1:3}   1 ALA A {first:4}  ALA A {min(first + length - 1, n_residues):4}  1\n"
            )
        points += [*coil]
    letters = np.random.default_rng(1).choice(list(NAMES), n_residues)
    atoms = [atom("CA", NAMES[letter], "A", place + 1, points[place]) for place, letter in enumerate(letters)]
    return "".join(records + atoms), "".join(letters)
