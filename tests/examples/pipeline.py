"""Runs HMMER and Infernal on texts."""

import subprocess
import tempfile
from pathlib import Path


def run_among(files: dict[str, str], *commands: str) -> dict[str, str]:
    """The files that a folder holds after the commands have run in it."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        for command in commands:
            subprocess.run(command.split(), cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return {path.name: path.read_text() for path in Path(folder).iterdir()}


def fasta(sequences: dict[str, str]) -> str:
    return "".join(f">{name}\n{text}\n" for name, text in sequences.items())


def residues(row: str) -> str:
    return "".join(filter(str.isalpha, row)).upper()


def without_comments(text: str) -> list[str]:
    return [line for line in text.splitlines() if line and not line.startswith(("#", "//"))]


def lines(texts: list[str]) -> str:
    return "".join(f"{text}\n" for text in texts)
