"""Makes the walk-throughs' synthetic examples again: python tests/examples/make.py [NAME...]

It needs HMMER and Infernal. Their files carry the date, so a new run differs from the shipped one at least in that.
"""

import sys
from pathlib import Path

import modeller_job
import pfam_family
import rfam_family

EXAMPLES = Path(__file__).resolve().parents[2] / "resources" / "examples"
MAKERS = {"pfam-family": pfam_family.files, "rfam-family": rfam_family.files, "modeller-job": modeller_job.files}

if __name__ == "__main__":
    for name in sys.argv[1:] or MAKERS:
        (EXAMPLES / name).mkdir(exist_ok=True)
        for file_name, text in MAKERS[name]().items():
            (EXAMPLES / name / file_name).write_text(text, encoding="ascii", newline="\n")
