"""Runs Alnwright beside its peers and prints the ratios: `python3 packaging/bootstrap.py benchmark [PART ...]`."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent
MAKER = HERE.parents[2] / "shared" / "make_alignment.py"
SEARCH_MAKER = MAKER.with_name("make_search_output.py")
REAL_SHAPES = {
    "search.sto": ("stockholm", 1),
    "full.sto": ("stockholm", 1.5),
    "full.afa": ("afa", 2),
    "full.a3m": ("a2m", 4),
}
"""For each file, Easel's name for its format, and how many times Easel's time reading it may take."""
EXAMPLE = HERE.parents[1] / "resources" / "examples" / "protein-family.sto"
ALNWRIGHT = (sys.executable, "-m", "alnwright")
WITHOUT_NUMBA = (
    sys.executable,
    "-c",
    "import sys, runpy; sys.modules['numba'] = None; runpy.run_module('alnwright', run_name='__main__')",
)
MB = 1e6


def made(rows, columns, *options):
    path = Path("_".join(map(str, (rows, columns, *options))).replace("--", "") + ".sto")
    if not path.exists():
        subprocess.run([sys.executable, MAKER, "draft", *map(str, (rows, columns, *options))], check=True)
        Path("draft").replace(path)
    return path


def searched(rows):
    """The folder of one family as hmmsearch, Pfam, aligned FASTA and A3M have it."""
    folder = Path(f"search_{rows}")
    if not folder.exists():
        subprocess.run([sys.executable, SEARCH_MAKER, "draft_search", str(rows)], check=True)
        Path("draft_search").replace(folder)
    return folder


def probe(name, *arguments):
    """Run one measurement in a process of its own."""
    command = [sys.executable, HERE / "probes.py", name, *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def timed(*command):
    start = time.perf_counter()
    output = subprocess.run(list(map(str, command)), check=True, capture_output=True).stdout
    return time.perf_counter() - start, output


def measured(*command):
    """Its seconds and its peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / MB


def best_of(count, *command):
    return min(measured(*command) for _ in range(count))


def is_installed(program):
    if not shutil.which(program):
        print(f"{program} is not installed")
    return bool(shutil.which(program))


def report(work, ours, peer, theirs, most, unit="s"):
    verdict = "" if most is None else f"target {most:.3g}: {'met' if ours / theirs <= most else 'MISSED'}"
    print(f"{work:44} {ours:9.3f} {unit:2} / {theirs:9.3f} {peer:16} = {ours / theirs:7.3f}  {verdict}", flush=True)


def files():
    """Each reading is the first of its process, as a user's is. Ours and Easel's take turns, and the best counts."""
    for rows, (name, (easel_format, most)) in product((20_000, 50_000), REAL_SHAPES.items()):
        path = searched(rows) / name
        rounds = [(probe("easel_read", path, easel_format), probe("read_and_save", path)) for _ in range(5)]
        found = {key: min(ours[key] for _, ours in rounds) for key in rounds[0][1]}
        report(f"Read {name}, {rows:,} rows", found["read"], "Easel", min(easel for easel, _ in rounds), most)
        report("  save after an edit", found["save"], "reading", found["read"], 2)
        report("  peak memory", found["memory"] / MB, "2 x cells + 100", 2 * found["cells"] / MB + 100, 1, "MB")


def start():
    """In turn, so that a change in the machine's speed falls on each alike."""
    command = sys.executable, HERE / "first_screen.py"
    rounds = [(timed(*command)[0], timed(*command, EXAMPLE)[0]) for _ in range(41)]
    empty, usable = map(median, zip(*rounds, strict=True))
    report("Start to a painted window with its menus", usable, "empty window", empty, 4.5)


def frames():
    found = probe("frames", made(1000, 500, "--pp"), made(1_000_000, 500, "--pp"))
    report("A scrolling frame, 1,000 rows", found["small"], "QTableView", found["table"], 1 / 30, "ms")
    report("  on 1,000,000 rows", found["large"], "1,000 rows", found["small"], 1.1, "ms")
    report("  zoomed furthest out", found["far"], "30 frames/s", 1000 / 30, 1, "ms")


def edits():
    path = made(100_000, 1000, "--block", 200, "--pp")
    found = probe("gap_edits", path)
    frame = found.pop("frame")
    for title, taken in found.items():
        report(f"100,000 rows: {title}", taken, "scrolling frame", frame, 1, "ms")
    stalls = probe("stalls", path)
    memory = stalls.pop("memory")
    for title, stall in stalls.items():
        report(f"  stall: {title}", stall, "allowed", 200, 1, "ms")
    report("  peak memory", memory / MB, "the file", path.stat().st_size / MB, None, "MB")


def scale():
    for shape, tenth in (((1_000_000, 500), (100_000, 500)), ((200, 1_000_000), (200, 100_000))):
        large, small = probe("whole_job", made(*shape)), probe("whole_job", made(*tenth))
        report(f"Open, browse, edit, save {shape[0]:,} x {shape[1]:,}", large["time"], "a tenth", small["time"], 12)
        report("  peak memory", large["memory"] / MB, "a tenth", small["memory"] / MB, 12, "MB")


def many():
    path, one = Path("many.sto"), made(300, 300)
    if not path.exists():
        with path.open("wb") as stream:
            text = one.read_bytes()
            stream.writelines(text.replace(b"ID synthetic", b"ID family%d" % number) for number in range(20_000))
    found, alone = probe("many", path), probe("many", one)
    report("20,000 alignments, 2 GB: first on screen", found["first"], "it alone", alone["first"], 2)
    report("  all listed", found["listed"], "copying the file", copying := timed("cp", path, "copy.sto")[0], None)
    report("  edit one and save", found["save"], "copying the file", copying, None)
    report("  peak memory", found["memory"] / MB, "it alone", alone["memory"] / MB, 2, "MB")
    Path("copy.sto").unlink()


def filters():
    """hhfilter has its own rule of identity, and keeps a few more rows. It reads the A3M, and uses one core."""
    if not is_installed("hhfilter"):
        return

    def hhfilter(rows):
        source = searched(rows) / "full.a3m"
        return measured("hhfilter", "-i", source, "-o", "peer.a3m", "-id", 80, "-maxseq", rows, "-v", 0)[0]

    def ours(count, rows, name, *options, program=ALNWRIGHT):
        return best_of(count, *program, "filter", searched(rows) / name, f"out_{name}", *options)

    thinning = "--max-identity", 80
    jobs = {f"Thin 20,000 rows to 80%, {name}": (name, *thinning) for name in ("full.a3m", "full.sto", "search.sto")}
    jobs["Outliers below 40%, 20,000 rows"] = ("full.a3m", "--outliers", 40)
    # In turn, so that a change in the machine's speed falls on each alike.
    rounds = [[hhfilter(20_000), *(ours(1, 20_000, *job)[0] for job in jobs.values())] for _ in range(5)]
    theirs, *best = map(min, zip(*rounds, strict=True))
    for (title, job), taken in zip(jobs.items(), best, strict=True):
        report(title, taken, "hhfilter", theirs, 0.5 if "--outliers" in job else 0.4)
    taken, memory = ours(3, 100_000, "full.a3m", *thinning)
    theirs = hhfilter(100_000)
    report("Thin 100,000 rows to 80%, full.a3m", taken, "hhfilter", theirs, 0.2)
    report(
        "  without Numba", ours(1, 100_000, "full.a3m", *thinning, program=WITHOUT_NUMBA)[0], "hhfilter", theirs, None
    )
    cells = probe("read_and_save", searched(100_000) / "full.a3m")["cells"]
    report("  peak memory", memory, "3 x cells + 200", 3 * cells / MB + 200, 1, "MB")


def previews():
    for name, cutoffs in (("redundant", (90, 70, 40)), ("outliers", (20, 40, 60))):
        found = probe("preview", searched(5000) / "full.sto", name, *cutoffs)
        report(f"A new cutoff, 5,000 rows, {name}", found["verdict"], "allowed", 200, 1, "ms")
        report("  stall while the preview opens", found["stall"], "allowed", 200, 1, "ms")


def trees():
    if not is_installed("quicktree"):
        return
    source = searched(5000) / "full.sto"
    taken, memory = best_of(3, *ALNWRIGHT, "tree", source)
    theirs = measured("quicktree", "-in", "a", "-out", "t", source)[0]
    report("Neighbour joining, 5,000 rows", taken, "QuickTree", theirs, 0.06)
    report("  peak memory", memory, "allowed", 500, 1, "MB")
    large, memory = measured(*ALNWRIGHT, "tree", searched(20_000) / "full.sto")
    report("Neighbour joining, 20,000 rows", large, "5,000 rows", taken, None)
    report("  peak memory", memory, "allowed", 5000, 1, "MB")


def realign():
    """hmmalign is given its profile and the bare sequences; ours first builds one from the alignment."""
    folder = searched(5000)
    ours = (*ALNWRIGHT, "filter", folder / "full.sto", "out.sto", "--realign")
    theirs = ("hmmalign", "-o", "peer.sto", folder / "family.hmm", folder / "database.fa")
    rounds = [(measured(*ours)[0], measured(*theirs)[0]) for _ in range(5)]
    taken, peer = map(min, zip(*rounds, strict=True))
    report("Realign 5,000 rows", taken, "hmmalign", peer, 1)


def family():
    for name in ("search.sto", "full.sto"):
        print(f"Longest stalls on {name}, 100,000 rows")
        rounds = [probe("family_stalls", searched(100_000) / name) for _ in range(3)]
        for title in rounds[0]:
            report(f"  {title}", median(found[title] for found in rounds), "allowed", 200, 1, "ms")


def belvu():
    if not is_installed("belvu"):
        return
    flags = ("-n", 80, "-o", "mul", made(4000, 500))
    (theirs, expected), (ours, found) = (
        timed("belvu", *flags),
        min(timed(*ALNWRIGHT, "belvu", *flags) for _ in range(5)),
    )
    assert [line for line in found.splitlines() if line[:1] != b"#"] == [
        line for line in expected.splitlines() if line[:1] != b"#"
    ]
    report("belvu -n 80 -o mul, 4,000 x 500, same rows", ours, "Belvu", theirs, 1 / 40)
    larger = probe("peak_of_command", "belvu", "-n", 80, "-o", "mul", made(20_000, 500))
    report("  20,000 x 500, peak memory", larger / MB, "a byte a pair", 20_000**2 / MB, 1, "MB")
    flags = ("-o", "tree", made(2000, 500))
    report(
        "Neighbour joining, 2,000 x 500",
        timed(*ALNWRIGHT, "belvu", *flags)[0],
        "Belvu",
        timed("belvu", *flags)[0],
        1 / 10,
    )


def motifs():
    found = probe("scan", made(40_000, 400))
    report("Scan 40,000 x 400 with three motifs", found["scan"], "plain NumPy", found["plain"], 0.35)


def figures():
    source = made(1000, 500)
    for kind in ("pdf", "svg"):
        seconds = timed(*ALNWRIGHT, "render", source, target := Path(f"figure.{kind}"))[0]
        print(f"{f'Draw 1,000 x 500 as {kind.upper()}':44} {seconds:9.3f} s, {target.stat().st_size / MB:.1f} MB")


def structure():
    for n_residues, width in ((300, 370), (3000, 370), (3000, 900)):
        found = probe("structure_page", n_residues, width)
        print(f"A structure of {n_residues:,} residues in {found.pop('size')} pixels")
        report("  shift a gap", found.pop("shift"), "on another page", found.pop("shift without"), None, "ms")
        for title, taken in found.items():
            is_frame = "rest" not in title
            report(f"  {title}", taken, "30 frames/s", 1000 / 30, 1 if is_frame else None, "ms")


def review():
    for name in ("search.sto", "full.sto"):
        found = probe("comparing", searched(20_000) / name)
        reading = found.pop("reading both")
        for title, taken in found.items():
            report(f"Compare {name}, {title}", taken, "reading both", reading, 5)


def main():
    every = files, start, frames, edits, scale, many, family, filters, previews, trees, realign, belvu
    every += motifs, figures, structure, review
    parts = {part.__name__: part for part in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"default: all of {', '.join(parts)}")
    parser.add_argument("--folder", type=Path, help="keep the generated files (8 GB) here for the next run")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    if not MAKER.exists():
        parser.error("the inputs are made by ../shared/make_alignment.py, which is absent")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(ALNWRIGHT_HOME=scratch, QT_QPA_PLATFORM="offscreen", QT_LOGGING_RULES="default.warning=false")
        (folder := options.folder or Path(scratch)).mkdir(exist_ok=True)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program starts from compiled files.
        os.chdir(folder)
        for name in options.parts or parts:
            parts[name]()
            Path(scratch, "settings.ini").unlink(missing_ok=True)
        os.chdir(HERE)


if __name__ == "__main__":
    main()
