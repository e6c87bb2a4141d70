"""A small RNA, and what R-scape might say of it."""

from support import stockholm

ROWS = ("a GGGAAGCACCCAAAGCAA", "b GCGAAGGACGCAAACCAA", "c GAGAAUCACUCAAAGAAA")
HAIRPIN = "<<<.....>>>......."
KNOT = ".....<<.......>>.."
RNA = stockholm(*ROWS, f"#=GC SS_cons {HAIRPIN}")
KNOTTED = stockholm(*ROWS, f"#=GC SS_cons {HAIRPIN}", f"#=GC SS_cons_1 {KNOT}")
HEADER = "#\n# Method Target_E-val [cov_min,cov_max] [FP | TP True Found | Sen PPV F] \n# GTp    0.05   [-9.95,21.6]\n"


def cov_line(mark, left, right, evalue):
    return f"{mark}\t{left:10}\t{right:10}\t88.43485\t{evalue}\t1.9e-08\t6\t\t0.16\t84.22 (88.6%)\t100.0\n"


COV = HEADER + cov_line("*", 2, 10, 4.25319e-05) + cov_line("~", 6, 16, 0.002)
