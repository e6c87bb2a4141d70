"""Seeded files in the formats other than Stockholm and PIR, spaced in the many ways that programs and people do."""

import random
from typing import NamedTuple

from support import random_rows

FORMATS = ("afa", "a2m", "a3m", "clustal", "msf", "phylip", "phylips", "selex", "nexus")


class Made(NamedTuple):
    text: str
    names: list[str]
    rows: list[str]
    """In upper case, with '-' for every gap."""


def made(format, seed):
    choose = random.Random(f"{format} {seed}")
    n_rows, width = choose.randint(3, 7), choose.choice([24, 30, 41, 63])
    names = [f"s{number}{'x' * choose.randint(0, 5)}" for number in range(n_rows)]
    rows = [row.replace(".", "-") for row in random_rows(seed, n_rows, width)]
    rows[0] = rows[0].replace("-", "W")
    lines = globals()[f"_{format}"](choose, names, rows)
    newline = choose.choice(["\n", "\n", "\r\n"])
    return Made(newline.join(lines) + choose.choice([newline, newline, ""]), names, rows)


def _cut(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def _entries(choose, names, texts):
    width, lead = choose.choice([10, 17, 1000]), choose.choice(["", "", " "])
    lines = choose.choice([[], ["; by hand"], ["#A remark", ""]])
    for name, text in zip(names, texts, strict=True):
        lines.append(f">{lead}{name}" + choose.choice(["", "", " a kinase", "\tchain\tB ", " "]))
        body = _cut(text, choose.choice([width] * 5 + [7]))
        if choose.random() < 0.15:
            body.insert(choose.randint(0, len(body)), "; doubtful")
        lines += body + choose.choice([[], [], [""]])
    return lines


def _afa(choose, names, rows):
    if choose.random() < 0.3:
        place = choose.choice([0, len(names)])
        names = [*names[:place], "ss_pred", *names[place:]]
        rows = [*rows[:place], "H" * len(rows[0]), *rows[place:]]
    return _entries(choose, names, rows)


def _by_case(choose, rows):
    """One letter to an insert, so that leaving out the dots moves nothing."""
    inserts = choose.sample(range(1, len(rows[0]) - 1, 2), 3)
    rows[1] = "".join("-" if column in inserts else symbol for column, symbol in enumerate(rows[1]))
    return [
        "".join(symbol.lower().replace("-", ".") if column in inserts else symbol for column, symbol in enumerate(row))
        for row in rows
    ]


def _a2m(choose, names, rows):
    dot = choose.choice([".", ""])
    return _entries(choose, names, [row.replace(".", dot) for row in _by_case(choose, rows)])


def _a3m(choose, names, rows):
    return _entries(choose, names, [row.replace(".", "") for row in _by_case(choose, rows)])


def _clustal(choose, names, rows):
    width, margin = choose.choice([10, 20, 100]), choose.choice([12, 16])
    has_counts, marks = choose.random() < 0.5, choose.choice(["*", ":", " "])
    lines = [
        choose.choice(["CLUSTAL W (1.83) multiple sequence alignment", "MUSCLE (3.8) multiple sequence alignment"]),
        "",
    ]
    for start in range(0, len(rows[0]), width):
        lines.append("")
        for name, row in zip(names, rows, strict=True):
            count = f"\t{len(row[: start + width].replace('-', ''))}" if has_counts else ""
            lines.append(name.ljust(margin) + row[start : start + width] + count)
        lines.append(" " * margin + marks * len(rows[0][start : start + width]))
    return lines


def _msf(choose, names, rows):
    texts = [row.replace("-", ".") for row in rows]
    if choose.random() < 0.4:
        texts = [text.rstrip(".") for text in texts]
    pad, width, has_numbers = choose.choice([str.ljust, str.rjust]), choose.choice([20, 50]), choose.random() < 0.5
    lines = choose.choice([["PileUp", ""], ["!!AA_MULTIPLE_ALIGNMENT 1.0", "By hand"], []])
    lines += [f" toy  MSF: {len(rows[0])}  Type: P  Check: 0 ..", ""]
    weight = choose.choice(["1.00", "0.5"])
    lines += [
        f" Name: {name:9} Len: {len(text):4}  Check:    0  Weight: {weight}"
        for name, text in zip(names, texts, strict=True)
    ]
    lines += ["", "//"]
    for start in range(0, len(rows[0]), width):
        lines += ["", f"{'':12}{start + 1}"] if has_numbers else choose.choice([[""], []])
        pieces = [
            (name, " ".join(_cut(text[start : start + width], 10))) for name, text in zip(names, texts, strict=True)
        ]
        lines += [f"{pad(name, 10)}  {piece}" for name, piece in pieces if piece]
    return lines


def _phylip(choose, names, rows):
    width, indent, group = choose.choice([20, 100]), choose.choice([0, 10]), choose.choice([10, 100])
    lines = [choose.choice(["{} {}", "  {:3} {:4}", "{} {} I"]).format(len(rows), len(rows[0]))]
    for start in range(0, len(rows[0]), width):
        lines += [""] if start else []
        for name, row in zip(names, rows, strict=True):
            lines.append(
                (" " * indent if start else name.ljust(10)) + " ".join(_cut(row[start : start + width], group))
            )
    return lines


def _phylips(choose, names, rows):
    width, gap = choose.choice([15, 100]), choose.choice([" ", "\t", "      "])
    lines = [f"{len(rows)} {len(rows[0])}"]
    for name, row in zip(names, rows, strict=True):
        first, *rest = _cut(row, width)
        lines += [name + gap + first, *rest, *choose.choice([[], [], [""]])]
    return lines


def _selex(choose, names, rows):
    width, gap = choose.choice([15, 100]), choose.choice([".", " "])
    lines = choose.choice(
        [[], ["# a remark", "#=ID toy"], [f"#=SQ {name} 1.0 - P1 0..0::0 A kinase" for name in names]]
    )
    labelled = [("#=RF", "x" * len(rows[0])), *zip(names, (row.replace("-", gap) for row in rows), strict=True)]
    if choose.random() < 0.5:
        labelled.insert(3, ("#=SS", "H" * len(rows[0])))
    for start in range(0, len(rows[0]), width):
        lines += ["", *((label.ljust(11) + text[start : start + width]).rstrip() for label, text in labelled)]
    return lines


def _nexus(choose, names, rows):
    width, has_taxa, matches = choose.choice([20, 100]), choose.random() < 0.5, choose.random() < 0.4
    is_interleaved = choose.random() < 0.5
    spelled = [f"'{name}'" if choose.random() < 0.3 else name for name in names]
    texts = list(rows)
    if matches:
        texts[1:] = ["".join("." if a == b else a for a, b in zip(row, rows[0], strict=True)) for row in rows[1:]]
    lines = ["#NEXUS", "[by hand; it's [nested]]"]
    if has_taxa:
        lines += ["begin taxa;", f" dimensions ntax={len(rows)};", " taxlabels " + " ".join(spelled) + ";", "end;"]
        lines += ["begin characters;", f" dimensions nchar={len(rows[0])};"]
    else:
        lines += ["BEGIN DATA;", f" DIMENSIONS NTAX = {len(rows)} NCHAR = {len(rows[0])};"]
    options = (" matchchar=." if matches else "") + (" interleave" if is_interleaved else "")
    lines += [f" format datatype=protein gap=-{options};", " matrix"]
    for start in range(0, len(rows[0]), width) if is_interleaved else [0]:
        lines += choose.choice([[""], ["[ 1 ]"], []])
        for name, text in zip(spelled, texts, strict=True):
            first, *rest = [text[start : start + width]] if is_interleaved else _cut(text, width)
            lines += [f"  {name:11} {first}" + choose.choice(["", "", " [ok]"]), *rest]
    if choose.random() < 0.5:
        lines[-1] += ";"
    else:
        lines.append(" ;")
    return [*lines, "end;", "begin mrbayes;", " mcmc ngen=10;", "end;"]
