"""Hypothesis strategies for files as awkward as the formats allow."""

from itertools import pairwise
from typing import NamedTuple

from hypothesis import strategies as st

blanks = st.sampled_from([" ", " ", "  ", "     ", "\t", " \t "])
trailing = st.sampled_from(["", "", "", " ", "\t"])
newlines = st.sampled_from(["\n", "\n", "\r\n", "\r"])
names = st.from_regex(r"[a-zé][a-z0-9_|.]{0,7}(/[1-9]-[1-9][0-9])?", fullmatch=True)
tags = st.sampled_from(["SS", "PP", "RF", "SA_cons", "CC", "DE", "mine", "a_rather_long_private_tag"])
free_text = st.text("abc XYZ#;/<&é", max_size=12).map(str.strip)


class Sample(NamedTuple):
    text: str
    names: list[str]
    rows: list[str]


def symbols(alphabet, width):
    return st.text(alphabet, min_size=width, max_size=width)


@st.composite
def stockholm_files(draw):
    row_names = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    width = draw(st.integers(1, 14))
    rows = [draw(symbols("ACDEFGwy.-", width)) for _ in row_names]
    labelled = []
    for name, row in zip(row_names, rows, strict=True):
        labelled.append(([name], row))
        for tag in draw(st.lists(tags, max_size=2, unique=True)):
            labelled.append((["#=GR", name, tag], draw(symbols("HE9*.", width))))
    for tag in draw(st.lists(tags, max_size=2, unique=True)):
        labelled.insert(draw(st.sampled_from([0, len(labelled)])), (["#=GC", tag], draw(symbols("x<>.", width))))

    def line(*fields):
        return "".join(field + draw(blanks) for field in fields[:-1]) + fields[-1] + draw(trailing)

    lines = []
    for start, stop in pairwise(sorted({0, width, *draw(st.lists(st.integers(0, width), max_size=2))})):
        lines += [line(*label, text[start:stop]) for label, text in labelled] + [draw(trailing)]
    for _ in range(draw(st.integers(0, 5))):
        start = draw(st.sampled_from([["#=GF"], ["#=GS", draw(st.sampled_from(row_names))], ["#"]]))
        lines.insert(draw(st.integers(0, len(lines))), line(*start, draw(tags), draw(free_text)))
    newline = draw(newlines)
    text = newline.join(["# STOCKHOLM 1.0", *lines]) + draw(
        st.sampled_from([f"{newline}//{newline}", f"{newline}//", ""])
    )
    return Sample(text, row_names, rows)


@st.composite
def pir_files(draw):
    row_names = draw(st.lists(names, min_size=1, max_size=3, unique=True))
    rows = [draw(st.text("ACDEFGw./-", max_size=14)) for _ in row_names]
    lines = []
    for name, row in zip(row_names, rows, strict=True):
        lines += draw(st.lists(st.sampled_from(["", "C; remark ", "R;paper", " "]), max_size=2))
        header = draw(
            st.sampled_from(["sequence:x", "structureX:1abc:  1 :A: +20 :A:name:source: 1.9:-1.0", "free text", ""])
        )
        lines += [f">{draw(st.sampled_from(['P1', 'DL']))};{name}{draw(trailing)}", header + draw(trailing)]
        text = row + "*"
        for start, stop in pairwise(sorted({0, len(text), *draw(st.lists(st.integers(0, len(text)), max_size=3))})):
            lines.append(draw(trailing) + draw(trailing).join(text[start:stop]) + draw(trailing))
    newline = draw(newlines)
    return Sample(newline.join(lines) + draw(st.sampled_from([newline, ""])), row_names, rows)
