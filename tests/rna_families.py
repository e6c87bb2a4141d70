"""A small RNA family with two hairpins and a pseudoknot, and Infernal run by hand."""

import random
import subprocess

from support import program, stockholm

STRUCTURE = "::<<<<<<___AA___>>>>>>::<<<<<______>>>>>::aa::"
_PAIRS = [(2 + step, 21 - step) for step in range(6)] + [(24 + step, 39 - step) for step in range(5)]
_ANCESTOR = "AUGGCUCGAUAGCAAUCGAGCCUAGCAGCUUCAGAGCUGCAAGCUU"


def member(seed):
    generator = random.Random(seed)
    bases = list(_ANCESTOR)
    for left, right in generator.sample(_PAIRS, 3):
        bases[left], bases[right] = generator.choice(["GC", "CG", "AU", "UA"])
    return "".join(bases)


def noise(seed, length):
    return "".join(random.Random(seed).choices("ACGU", k=length))


def rna_seed(*notes, structure=STRUCTURE, **changed):
    """It follows Rfam's convention. Row r0 has an insert of two bases in the second loop."""
    rows = {f"r{number}": member(number) for number in range(8)}
    rows = {name: row[:32] + ("cc" if name == "r0" else "..") + row[32:] for name, row in rows.items()} | changed
    tracks = {"SS_cons": structure, "SS_cons_1": "<" + "." * 44 + ">", "RF": _ANCESTOR}
    return stockholm(
        *notes,
        *(f"{f'{name}/1-{sum(map(str.isalpha, row))}':16}{row}" for name, row in rows.items()),
        *(f"#=GC {tag:11}{text[:32]}..{text[32:]}" for tag, text in tracks.items()),
    )


def fasta(**sequences):
    return "".join(f">{name}\n{text}\n" for name, text in sequences.items())


def infernal(name, *arguments):
    return subprocess.run([program(name), *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def hide_infernal(monkeypatch, folder):
    """Debian's programs are scripts that choose a build, and need these on the PATH."""
    (tools := folder / "tools").mkdir()
    for name in ("basename", "grep"):
        (tools / name).symlink_to(program(name))
    monkeypatch.setenv("PATH", str(tools))


def table(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
