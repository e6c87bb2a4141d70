"""Which residues of an atom file a PIR header stands for."""

import re
from typing import NamedTuple

from alnwright.analysis.structures.coordinates import Residue, Role
from alnwright.model import pir_header as field
from alnwright.model.modeller_letters import LIGAND, LIGANDS, WATER
from alnwright.model.pir_header import PirHeader

_ANY_CHAIN = (".", "@")
_ANY_NUMBER = ("", ".", "@")


class Segment(NamedTuple):
    residues: list[Residue]
    fault: str = ""
    """What the header names and the file lacks. Without residues it is the beginning, and else the end."""
    is_open: bool = False
    """Whether the header leaves the end to the row."""


def agrees(letter: str, residue: Residue) -> bool:
    """MODELLER reads any residue as '.', which makes it a rigid body."""
    return letter in (residue.letter, LIGAND) or letter in residue.own_letters


def spells(letters: str, residues: list[Residue]) -> bool:
    return len(letters) == len(residues) and all(map(agrees, letters, residues))


def readings(residues: list[Residue], letters: str) -> list[list[Residue]]:
    """The ways MODELLER may read the file. A script turns ligands and waters on; here the row shows which."""
    used = set(letters)
    has_ligands = not used.isdisjoint(LIGANDS) or any(
        each.role is Role.LIGAND and not used.isdisjoint(each.own_letters) for each in residues
    )
    left_out = {Role.LIGAND: not has_ligands, Role.WATER: WATER not in used}
    read = [residue for residue in residues if not left_out.get(residue.role)]
    unmodified = [residue for residue in read if residue.role is not Role.MODIFIED]
    return [read] if has_ligands or len(unmodified) == len(read) else [read, unmodified]


def occurrences(letters: str, residues: list[Residue]) -> list[int]:
    """Where the row's letters begin among the residues."""
    # A residue may have several letters. The pattern leaves those open, and each find is then looked over.
    is_open = {LIGAND}.union(*(each.own_letters for each in residues if each.own_letters != each.letter))
    pattern = re.compile(f"(?={''.join('.' if letter in is_open else re.escape(letter) for letter in letters)})")
    starts = (match.start() for match in pattern.finditer("".join(residue.letter for residue in residues)))
    return [start for start in starts if spells(letters, residues[start : start + len(letters)])]


def _fits(residue: Residue, number: str, chain: str) -> bool:
    is_numbered = number in _ANY_NUMBER or number in ("FIRST", "LAST") or number == residue.number
    return is_numbered and (chain in _ANY_CHAIN or chain == residue.chain)


def _absence(residues: list[Residue], number: str, chain: str) -> str:
    chains = list(dict.fromkeys(residue.chain or "blank" for residue in residues if residue.is_polymer))
    if not any(_fits(residue, "", chain) for residue in residues):
        lacking = f"no chain {chain}" if chain else "no blank chain"
        return f"{lacking} (it has {', '.join(chains[:12]) or 'none'})"
    return f"no residue {number}" + ("" if chain in (*_ANY_CHAIN, "") else f" in chain {chain}")


def resolve(header: PirHeader, residues: list[Residue], letters: str) -> Segment:
    """`letters` are the row's, and settle what the header leaves unspecified."""
    first, first_chain, last, last_chain = header.fields[field.FIRST_RESIDUE : field.LAST_CHAIN + 1]
    starts = [place for place, residue in enumerate(residues) if _fits(residue, first, first_chain)]
    if not starts:
        return Segment([], _absence(residues, first, first_chain))
    if letters and (first in field.UNSPECIFIED or first_chain == "."):
        allowed = set(starts)
        if first in ("FIRST", "@"):
            allowed = {place for place in starts if _begins_chain(residues, place)}
        for start in occurrences(letters, residues):
            if start not in allowed:
                continue
            segment = _ended(residues[start:], last, last_chain, len(letters))
            if not segment.fault and len(segment.residues) == len(letters):
                return segment
    return _ended(residues[starts[0] :], last, last_chain, len(letters))


def _begins_chain(residues: list[Residue], place: int) -> bool:
    return place == 0 or residues[place - 1].chain != residues[place].chain


def _ended(residues: list[Residue], number: str, chain: str, n_letters: int) -> Segment:
    if number == "END":
        return Segment(residues)
    if re.fullmatch(r"\+[0-9]{1,9}", number):
        count = max(1, int(number))
        fault = f"only {len(residues):,} residues from there on" if count > len(residues) else ""
        return Segment(residues[:count], fault)
    if number in field.UNSPECIFIED and n_letters:
        return Segment(residues[:n_letters], is_open=True)
    fitting = [place for place, residue in enumerate(residues) if _fits(residue, number, chain)]
    if number in _ANY_NUMBER and (n_letters - 1 in fitting or (not n_letters and chain in _ANY_CHAIN)):
        return Segment(residues[: n_letters or None])
    if not fitting:
        return Segment(residues, _absence(residues, number, chain))
    end = fitting[0]
    if number == "LAST" or number in _ANY_NUMBER:
        while end + 1 < len(residues) and not _begins_chain(residues, end + 1):
            end += 1
    return Segment(residues[: end + 1])
