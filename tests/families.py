"""Small family folders that pass check-in."""

import os

from support import stockholm

PFAM_SEED = """\
A00001.1/11-30    KVLVVDDEPLIREGLKRLLE
A00002.1/3-18     RILIVDDD....ESLRRLLE
A00003.2/5-24     TVLLVEDNETLRRALARLLR
"""

PFAM_DESC = """\
ID   Toy_reg
DE   Toy regulator
AU   Curator A;0000-0001-0000-000X
SE   By eye
GA   25.00 22.00;
TC   25.10 22.40;
NC   24.90 21.80;
BM   hmmbuild -o /dev/null HMM SEED
TP   Domain
RN   [1]
RM   1234
RT   A title that is long enough to need a second line of its own in a
RT   DESC file.
RA   Curator A;
RL   J Toys 2001;1:1-2.
DR   SMART; REC;
CC   This domain receives a signal [1]. It is found in many bacteria, and
CC   also in a few plants.
"""

SCORES = """\
61.5 A00001.1/9-31 10-31 1e-12
40.2 A00002.1/3-18 3-18 2e-08
30.0 B00009.1/1-20 1-20 3e-05
"""

PFAMOUT = """\
# Sequence scores
A00001.1    A TOY PROTEIN.    62.0   1e-12   1   1.0   0.0
# Domain scores

A00001.1    9   31   10   31   1   20   61.5   1e-12   1   0.0
A00002.1    3   18    3   18   1   20   40.2   2e-08   1   0.0
B00009.1    1   20    1   20   1   20   30.0   3e-05   1   0.0
A00003.2    6   22    6   22   2   18   17.5     0.4   1   0.0
//
"""

ALIGN = """\
A00001.1/9-31  msKVLVVDDEPLIREGLKRLLEa
A00002.1/3-18  ..RILIVDDD----ESLRRLLE.
B00009.1/1-20  ..KILVVDDDPTIRELLRLYLE.
"""

PFAM_FILES = {
    "SEED": PFAM_SEED,
    "DESC": PFAM_DESC,
    "HMM": "HMMER3/f\nNAME  SEED\nLENG  20\nNSEQ  3\n//\n",
    "PFAMOUT": PFAMOUT,
    "scores": SCORES,
    "ALIGN": ALIGN,
}

RFAM_SEED = stockholm(
    "a.1/1-20     GGGCAGCAAAGCCC.AAGCUA",
    "b.1/21-1     GGACAGCAAAGUCCuAAGCUA",
    "#=GC SS_cons <<<<______>>>>.::::::",
    "#=GC RF      xxxxxxxxxxxxxx.xxxxxx",
)

RFAM_DESC = """\
ID   toy
DE   Toy hairpin
AU   Curator A; 0000-0001-0000-0001
SE   Curator A
SS   Predicted; RNAalifold
GA   30.00
TC   31.00
NC   29.00
TP   Gene; snRNA; snoRNA; CD-box;
BM   cmbuild -F CM SEED
CB   cmcalibrate --mpi CM
SM   cmsearch --cpu 4 --verbose --nohmmonly -T 20.00 -Z 1000.5
SM   CM SEQDB
DR   SO; 0000593; C_D_box_snoRNA;
DR   GO; 0006396; RNA processing;
RN   [1]
RM   1234
RT   A title.
RA   Curator A
RL   J Toys 2001;1:1-2.
WK   Toy_RNA
"""


def family_folder(parent, files, name="family", **changes):
    """The files get times in the order given. None leaves one out."""
    folder = parent / name
    folder.mkdir(exist_ok=True)
    for number, (file_name, text) in enumerate((files | changes).items()):
        if text is not None:
            (folder / file_name).write_bytes(text.encode() if isinstance(text, str) else text)
            os.utime(folder / file_name, (1e9 + number,) * 2)
    return folder


def pfam_folder(parent, **changes):
    return family_folder(parent, PFAM_FILES, **changes)


def rfam_folder(parent, **changes):
    return family_folder(parent, {"SEED": RFAM_SEED, "DESC": RFAM_DESC}, **changes)
