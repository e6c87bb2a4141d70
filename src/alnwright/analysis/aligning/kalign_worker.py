"""Asks kalign-python, in a process of its own: the library cannot be stopped, and a crash of it would be the window's.

Run as a program, it reads the kind of sequence and then one sequence a line, and writes aligned FASTA to RESULT.
It imports nothing of Alnwright, to start quickly.
"""

import sys
from pathlib import Path

RESULT = "aligned.fa"
WORKER_FLAG = "--ask-kalign"


def main() -> None:
    import kalign

    kind, *sequences = sys.stdin.read().split()
    try:
        rows = kalign.align(sequences, seq_type=kind)
    except (RuntimeError, ValueError):
        # It refuses a kind other than the one it guesses, and a short peptide may look like DNA.
        rows = kalign.align(sequences)
    Path(RESULT).write_text("".join(f">s{number}\n{row}\n" for number, row in enumerate(rows)), encoding="ascii")


if __name__ == "__main__":
    main()
