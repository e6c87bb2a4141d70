"""Names the files that are no alignments, or none in a format that is read here, by how they begin."""

import re

_LINE = rb"[^\r\n]*[\r\n]+"
_NUMBER = rb"[0-9][0-9.e-]*"
_KINDS = {
    rb"HMMER[0-9]": "a profile HMM",
    rb"HHsearch [0-9]": "a profile HMM",
    rb"INFERNAL": "a covariance model",
    rb"# (?:[hj][a-z]+|p?hmm[a-z]+|nhmmer|cm[a-z]+) :: ": "the report of a HMMER or Infernal program",
    rb"T?BLAST[NPX] [0-9]|PSIBLAST [0-9]": "a BLAST report",
    rb"#{30,}\s+# Program: ": "an EMBOSS report",
    rb"(?i:#mega\b)": "a MEGA file",
    rb"##maf": "a MAF file",
    rb"#FormatVersion Mauve": "an XMFA file",
    rb"##gff-version": "a GFF file",
    rb"##fileformat=VCF": "a VCF file",
    rb"@HD\tVN:|@SQ\tSN:": "a SAM file",
    rb"@" + _LINE + rb"[A-Za-z.-]+[\r\n]+\+": "a FASTQ file",
    rb"LOCUS +\S+ +[0-9]+ (?:bp|aa)": "a GenBank record",
    rb"ID   \S+[^\r\n]*[0-9] (?:AA|BP)\.": "a UniProt or EMBL record",
    rb"HEADER    \S[^\r\n]* |(?:ATOM  |HETATM) *[0-9]+ ": "a PDB structure",
    rb"data_\S*\s*[\r\n](?:#|_|loop_)": "an mmCIF structure",
    rb"MEME version|\*{20,}\s+(?:MEME|STREME) - ": "a motif file",
    rb"\*{20,}\s+MAST - ": "a MAST report",
    rb"#? ?(?:motif_id|pattern name)\t": "a table of FIMO's hits",
    rb">" + _LINE + rb"(?:\s*[ACGT]\s*[\[:|]?\s*" + _NUMBER + rb"[\s\]])": "a JASPAR motif file",
    rb">[A-Z]+\t" + _LINE + rb"(?:" + _NUMBER + rb"\s+){4}": "a HOMER motif file",
    rb">" + _LINE + rb"(?:\s*" + _NUMBER + rb"\s){4}": "a table of numbers under FASTA titles, such as a motif file",
    rb">" + _LINE + rb"[A-Za-z-]+\s*[\r\n][.]*\([().]*\)": "a file of sequences with dot-bracket structures",
    rb"# All non-overlapping hits": "a MAST hit list",
    rb"\([^\r\n]*,[^;]*\)[^;()]*;": "a Newick tree",
    rb"(?:[A-Za-z.-]{20,}[\r\n]+){3}": "a file of rows without names, as PSICOV reads them",
    rb"<": "XML or HTML",
    rb"\{\\rtf": "rich text",
    rb"%PDF": "a PDF document",
}
_PATTERNS = {re.compile(rb"\s*(?:" + start + rb")"): kind for start, kind in _KINDS.items()}
_LOOKED_AT = 20_000


def foreign_kind(head: bytes) -> str | None:
    head = head[:_LOOKED_AT].lstrip() + b"\n"
    return next((kind for pattern, kind in _PATTERNS.items() if pattern.match(head)), None)
