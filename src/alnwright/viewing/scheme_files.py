"""Schemes as files: our own TOML, and Belvu's colour codes."""

import json
import re
import tomllib
from collections import defaultdict
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.resources import resource
from alnwright.io.source import open_source
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.colour_names import COLOUR_NAMES, colour_named
from alnwright.viewing.schemes import METHODS, Group, Scheme
from alnwright.viewing.theme import Colour, channels

SCHEME_VERSION = 1
_N_COMPENSATION_CASES = (6, 8)
"""The two for a gap in the reference row may be left out."""


@cache
def _shipped_paths() -> dict[str, Path]:
    return {path.stem: path for path in resource("schemes").iterdir() if path.suffix == ".toml"}


@cache
def _read_shipped(name: str) -> Scheme:
    path = _shipped_paths()[name]
    return _from_toml(path.read_text(encoding="utf-8"), str(path))


def shipped_scheme(name: str) -> Scheme | None:
    """Reads that one alone."""
    return _read_shipped(name) if name in _shipped_paths() else None


@cache
def shipped_schemes() -> dict[str, Scheme]:
    schemes = map(_read_shipped, _shipped_paths())
    return {scheme.name: scheme for scheme in sorted(schemes, key=lambda scheme: (scheme.order, scheme.name))}


def scheme_for(alphabet: Alphabet, preferred: Scheme | None = None) -> Scheme:
    """The preferred scheme if it suits the alphabet, else the usual one."""
    if preferred and alphabet in preferred.alphabets:
        return preferred
    return _read_shipped("bases" if alphabet.is_nucleic else "residue-type")


def read_scheme(path: str, progress: Progress = no_progress) -> Scheme:
    source = open_source(path, progress)
    if re.search(rb"(?m)^\s*version\s*=", source.data):
        return _from_toml(source.encoding.decode(source.data), path)
    letters: dict[Colour, str] = defaultdict(str)
    for symbol, colour in read_colour_codes(path).symbols.items():
        letters[colour] += symbol if symbol.isupper() else ""
    groups = tuple(Group(own, colour) for colour, own in letters.items() if own and colour != COLOUR_NAMES["WHITE"])
    name = Path(path).stem
    return Scheme(name=name, title=name, order=0, alphabets=tuple(Alphabet), groups=groups, flat=True)


def _group(data: dict[str, Any]) -> Group:
    colour = colour_named(data["colour"])
    letters = data.get("letters", "")
    when = tuple(data.get("when", ()))
    if (
        colour is None
        or not re.fullmatch("[A-Za-z]*", letters)
        or not all(re.fullmatch(r"[A-Z]+(\|[A-Z]+)*>[0-9]+", rule) for rule in when)
    ):
        raise ValueError(f"the group {data} needs letters, a colour such as '#aabbcc', and rules such as 'KR>60'")
    return Group(
        letters=letters.upper(),
        colour=colour,
        label=str(data.get("label", "")),
        separate=bool(data.get("separate")),
        above=float(data.get("above", 0)),
        when=when,
    )


def _from_toml(text: str, path: str) -> Scheme:
    try:
        data = tomllib.loads(text)
        if data["version"] > SCHEME_VERSION:
            raise ValueError(f"it has version {data['version']}, from a later Alnwright")
        groups = tuple(map(_group, data["group"]))
        method = data.get("method", "groups")
        if method not in METHODS or (method == "compensation" and len(groups) not in _N_COMPENSATION_CASES):
            raise ValueError(f"the method {method!r} is unknown, or has the wrong number of groups")
        alphabets = tuple(map(Alphabet, data["alphabets"]))
        return Scheme(
            name=Path(path).stem,
            title=str(data["title"]),
            order=int(data.get("order", 0)),
            alphabets=alphabets,
            groups=groups,
            method=method,
            flat=bool(data.get("flat")),
            family=str(data.get("family", "")),
        )
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise FormatError(path, None, f"not a colour scheme: {cause}") from None


def scheme_text(scheme: Scheme) -> str:
    def entry(key: str, value: object) -> str:
        return f"{key} = {json.dumps(value, ensure_ascii=False)}"

    facts = {
        "version": SCHEME_VERSION,
        "title": scheme.title,
        "alphabets": scheme.alphabets,
        "method": scheme.method,
        "flat": scheme.flat,
    }
    lines = [entry(key, value) for key, value in facts.items()] + ["group = ["]
    for group in scheme.groups:
        fields = asdict(group) | {"colour": f"#{group.colour:06x}"}
        lines.append("    { " + ", ".join(entry(key, value) for key, value in fields.items() if value) + " },")
    return "\n".join([*lines, "]", ""])


class ColourCodes(NamedTuple):
    symbols: dict[str, Colour]
    organisms: dict[str, Colour]


def read_colour_codes(path: str, progress: Progress = no_progress) -> ColourCodes:
    """Lines of a symbol and a colour's name, or of '#=OS', a colour's name and an organism."""
    source = open_source(path, progress)
    codes = ColourCodes(symbols={}, organisms={})
    for number, line in enumerate(source.lines(), 1):
        words = source.encoding.decode(line).split()
        if not words or (words[0].startswith("#") and words[0] != "#=OS"):
            continue
        colour = colour_named(words[1]) if len(words) > 1 else None
        if colour is None or (words[0] != "#=OS" and (len(words[0]) > 1 or not words[0].isascii())):
            raise source.error(number, f"expected a symbol and one of Belvu's colour names, found {source.quote(line)}")
        if words[0] == "#=OS":
            codes.organisms[" ".join(words[2:])] = colour
        else:
            codes.symbols.update(dict.fromkeys((words[0].upper(), words[0].lower()), colour))
    return codes


def colour_codes_text(scheme: Scheme) -> str:
    """Belvu knows only its named colours, so each becomes the nearest of those."""

    def nearest(colour: Colour) -> str:
        own = channels(colour)

        def distance(name: str) -> int:
            return sum((a - b) ** 2 for a, b in zip(own, channels(COLOUR_NAMES[name]), strict=True))

        return min(COLOUR_NAMES, key=distance)

    return "".join(f"{letter} {nearest(group.colour)}\n" for group in scheme.groups for letter in group.letters)
