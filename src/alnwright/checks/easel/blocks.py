"""Easel's rules for Clustal and SELEX."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from alnwright.checks.easel.reading import Line, Reading, RefusalError

CLUSTAL_WORDS = b"multiple sequence alignment"
_SELEX_SIGNS = (b"#=RF", b"#=CS", b"#=SS", b"#=SA")
_SELEX_TRACKS = (*_SELEX_SIGNS, b"#=MM")
_BLOCKS_TO_BE_SURE = 3


def letters_of_clustal(lines: list[Line]) -> Iterator[bytes]:
    return (line.after_name for line in lines[1:])


def letters_of_selex(lines: list[Line]) -> Iterator[bytes]:
    return (line.after_name for line in lines if not line.text.lstrip(b" \t").startswith(b"#"))


def read_clustal(lines: list[Line], reading: Reading) -> None:
    header, *body = lines
    if CLUSTAL_WORDS not in header.after_name:
        raise RefusalError(header.number, "the header must be a program's name and 'multiple sequence alignment'")
    blocks: list[list[Line]] = []
    is_within = False
    for line in body:
        if is_within and not line.text.strip(b" .:*"):
            is_within = False
        elif is_within:
            blocks[-1].append(line)
        elif not line.is_blank:
            blocks.append([line])
            is_within = True
    if is_within or not blocks:
        raise RefusalError(lines[-1].number, "the last block must end with a line of marks, or a blank line")
    for block in blocks:
        if min(len(line.words) for line in block) < 2 or len(block) != len(blocks[0]):
            raise RefusalError(block[0].number, "every block must have a name and residues for each row")
        for row, (line, first) in enumerate(zip(block, blocks[0], strict=True)):
            name, symbols, *_ = line.words
            if symbols.span() != block[0].words[1].span():
                raise RefusalError(line.number, "the residues of a block must begin and end in one column of the text")
            if name[0] != first.words[0][0]:
                raise RefusalError(line.number, "every block must have the names of the first, in their order")
            reading.extend(row, symbols[0], line)


def check_looks_like_selex(lines: list[Line]) -> None:
    """What is in no other format that it knows is tried as SELEX, by stricter rules than those of reading it."""
    block: list[Line] = []
    first_name = None
    n_blocks = n_above = 0
    for line in lines:
        if line.text.startswith(_SELEX_SIGNS):
            return
        if line.text.startswith(b"#"):
            continue
        if line.is_blank:
            fits = n_above in (0, len(block))
            n_blocks += bool(block)
            if fits and n_blocks == _BLOCKS_TO_BE_SURE:
                return
            n_above, block = len(block), []
        else:
            block.append(line)
            words = [word[0] for word in line.words]
            first_name = first_name or words[0]
            fits = len(words) == 2 and len(words[1]) == len(block[0].words[1][0]) and block[0].words[0][0] == first_name
        if not fits:
            raise RefusalError(line.number, "it does not recognise the format; `alnwright convert` can write Stockholm")


def read_selex(lines: list[Line], reading: Reading) -> None:
    uncommented = (line for line in lines if not line.text.startswith(b"#") or line.text.startswith(b"#="))
    blocks = [list(group) for is_blank, group in groupby(uncommented, lambda line: line.is_blank) if not is_blank]
    if not blocks:
        raise RefusalError(1, "there are no rows")
    labels = list(map(_selex_label, blocks[0]))
    _check_tracks(blocks[0], labels)
    for block in blocks:
        if list(map(_selex_label, block)) != labels:
            raise RefusalError(block[0].number, "every block must have the lines of the first, in their order")
        starts = [line.words[1].start() for line in block if len(line.words) > 1]
        # A first line without symbols makes it take the margin for columns.
        left = min(starts, default=0) if len(block[0].words) > 1 else -1
        right = max((len(line.text.rstrip()) for line in block if len(line.words) > 1), default=left)
        row = 0
        for line, label in zip(block, labels, strict=True):
            start = line.words[1].start() if len(line.words) > 1 else right
            symbols = (b"." * (start - left) + line.text[start:].rstrip()).ljust(right - left, b".")
            if label == b"#=CS":
                reading.consensus_pairs = (reading.consensus_pairs or b"") + symbols
            elif label not in _SELEX_TRACKS:
                reading.extend(row, symbols.replace(b" ", b"."), line)
                row += 1


def _selex_label(line: Line) -> bytes:
    return line.text[:4] if line.text.startswith(_SELEX_TRACKS) else line.words[0][0]


def _check_tracks(block: list[Line], labels: list[bytes]) -> None:
    seen: Counter[tuple[int, bytes]] = Counter()
    n_rows = 0
    for line, label in zip(block, labels, strict=True):
        n_rows += label not in _SELEX_TRACKS
        is_of_row = label in (b"#=SS", b"#=SA")
        if label in _SELEX_SIGNS:
            key = n_rows if is_of_row else 0, label
            seen[key] += 1
            if seen[key] > 1 or (is_of_row and not n_rows):
                raise RefusalError(line.number, f"this {label.decode()} line is one too many, or follows no row")
