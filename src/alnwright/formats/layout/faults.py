"""The kinds of fault that readers find in a file's syntax. Their codes are stable, like those of the checks."""

from enum import Enum

from alnwright.base.errors import Severity


class Fault(Enum):
    FILE_HEADER = "file-header", Severity.WARNING, "The Stockholm header is missing or misspelt"
    MISSING_END = "missing-end", Severity.WARNING, "The alignment does not end with `//`"
    MISSING_STAR = "missing-star", Severity.WARNING, "A PIR entry does not end with `*`; for `modeller` an error"
    ENTRY_HEADER = "entry-header", Severity.WARNING, "A PIR entry has no type or no header line"
    NO_NAME = "no-name", Severity.WARNING, "A FASTA entry has no name"
    STRAY_TEXT = "stray-text", Severity.WARNING, "Text stands outside the alignment, or is unknown markup"
    MALFORMED_LINE = "malformed-line", Severity.ERROR, "A line of the alignment cannot be made out"
    UNKNOWN_SEQUENCE = "unknown-sequence", Severity.ERROR, "Markup names a sequence that is not there"
    UNLISTED_SEQUENCE = "unlisted-sequence", Severity.WARNING, "An MSF row has no `Name:` line"
    STATED_SIZE = "stated-size", Severity.ERROR, "An MSF or PHYLIP header gives another size than the rows have"
    UNEVEN_BLOCKS = "uneven-blocks", Severity.WARNING, "A block is cut or named unlike the others"
    MISSING_ROWS = "missing-rows", Severity.ERROR, "A SELEX block has another number of rows"
    BLANK_COLUMN = "blank-column", Severity.WARNING, "A SELEX column is blank in every row"
    MATCH_COLUMNS = "match-columns", Severity.ERROR, "An A3M row has another number of match columns"

    def __init__(self, code: str, severity: Severity, summary: str) -> None:
        self.code, self.severity, self.summary = code, severity, summary
