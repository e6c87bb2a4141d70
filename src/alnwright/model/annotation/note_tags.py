"""The names of the note tags that Pfam, Rfam, HMMER and PIR use."""

ALIGNMENT_TAGS = {
    "ID": "Identifier",
    "AC": "Accession",
    "DE": "Description",
    "AU": "Author",
    "SE": "Source of the seed",
    "SS": "Source of the structure",
    "GA": "Gathering threshold",
    "TC": "Trusted cutoff",
    "NC": "Noise cutoff",
    "TP": "Type",
    "BM": "Build method",
    "CB": "Calibration method",
    "SM": "Search method",
    "PI": "Previous identifiers",
    "CL": "Clan",
    "MB": "Clan member",
    "WK": "Wikipedia page",
    "RN": "Reference number",
    "RM": "Reference PubMed number",
    "RT": "Reference title",
    "RA": "Reference authors",
    "RL": "Reference location",
    "RC": "Reference comment",
    "DR": "Database reference",
    "DC": "Database comment",
    "KW": "Keywords",
    "CC": "Comment",
    "NE": "Nested domain",
    "NL": "Location of a nested domain",
    "TN": "Tree name",
    "NH": "Tree",
    "FR": "False discovery rate",
    "SQ": "Number of sequences",
}
DESC_TAGS = ALIGNMENT_TAGS | {"TX": "Taxon", "ED": "Edit of a hit", "**": "Private remark"}

SEQUENCE_TAGS = {
    "AC": "Accession",
    "DE": "Description",
    "DR": "Database reference",
    "OS": "Organism",
    "OC": "Organism classification",
    "LO": "Colour of the name",
    "WT": "Weight",
}
PIR_COMMENT_TAGS = {"C": "Comment", "R": "Reference"}

TITLE_TAGS = ("ID", "AC", "DE")
"""Those by which an alignment is listed."""
