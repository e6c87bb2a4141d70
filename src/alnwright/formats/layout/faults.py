"""The kinds of fault that readers find in a file's syntax. Their codes are stable, like those of the checks."""

from enum import Enum

from alnwright.base.errors import Severity


class Fault(Enum):
    FILE_HEADER = "file-header", Severity.ERROR, "The Stockholm header is missing or misspelt"
    MISSING_END = "missing-end", Severity.ERROR, "The alignment does not end with `//`, or a NEXUS matrix with `;`"
    MISSING_STAR = "missing-star", Severity.WARNING, "A PIR entry does not end with `*`; for `modeller` an error"
    ENTRY_HEADER = "entry-header", Severity.WARNING, "A PIR entry has no type or no header line"
    ENCODING = (
        "encoding",
        Severity.WARNING,
        "The text is not UTF-8, so its code page is a guess, or it has a stray byte",
    )
    DESCRIBED_ROWS = (
        "described-rows",
        Severity.WARNING,
        "Descriptions stand between a Clustal file's names and residues",
    )
    NO_NAME = "no-name", Severity.WARNING, "A FASTA entry has no name"
    STRAY_TEXT = "stray-text", Severity.WARNING, "Text stands outside the alignment, or is unknown markup"
    MALFORMED_LINE = "malformed-line", Severity.ERROR, "A line of the alignment cannot be made out"
    UNKNOWN_SEQUENCE = "unknown-sequence", Severity.ERROR, "Markup names a sequence that is not there"
    UNLISTED_SEQUENCE = "unlisted-sequence", Severity.WARNING, "An MSF row has no `Name:` line"
    STATED_SIZE = "stated-size", Severity.ERROR, "An MSF, NEXUS or PHYLIP header gives another size than the rows have"
    SHORTHAND_BLOCK = "shorthand-block", Severity.WARNING, "A later SELEX block has other names or tracks"
    MISSING_ROWS = "missing-rows", Severity.ERROR, "A SELEX block has another number of rows"
    BLANK_COLUMN = "blank-column", Severity.WARNING, "A SELEX column is blank in every row"
    MATCH_COLUMNS = "match-columns", Severity.ERROR, "An A3M row has another number of match columns"

    def __init__(self, code: str, severity: Severity, summary: str) -> None:
        self.code = code
        self.severity = severity
        self.summary = summary
