"""What Pfam and Rfam expect of a family's folder and of the notes in its DESC."""

from dataclasses import dataclass

SEED_NAME, DESC_NAME = "SEED", "DESC"
DESC_MARGIN = 5
"""A tag of two characters, and three blanks."""
RAW_TAG = "?"
"""That of a note which holds a whole line of DESC, because the line is not a tag, three blanks and a text."""


@dataclass(frozen=True)
class Database:
    name: str
    seed_profile: str
    """The check profile of its working folders."""
    prefix: str
    """Of its accessions."""
    longest_line: int
    """Of DESC, in bytes."""
    wrapped_line: int
    """The longest that its own programs write."""
    tags: tuple[str, ...]
    """Those of DESC, in the order in which its own programs write them."""
    outputs: tuple[str, ...]
    """The files that its pipeline makes from SEED and that a family needs."""
    in_order_made: tuple[str, ...]
    """The files whose times must not go down."""
    working_files: tuple[str, ...]
    full_alignment: str
    """The file that holds all members."""
    builder: str
    """The program that makes the outputs again."""

    @property
    def own_files(self) -> tuple[str, ...]:
        """Those by which its folders can be told."""
        return (*self.outputs, *self.working_files)


_REFERENCE = ("RC", "RN", "RM", "RT", "RA", "RL")

# fmt: off
PFAM = Database(
    name="Pfam",
    seed_profile="pfam-seed",
    prefix="PF",
    longest_line=75,
    wrapped_line=74,
    tags=("ID", "AC", "PI", "DE", "AU", "SE", "GA", "TC", "NC", "BM", "SM", "TP", "WK", "CL", "NE", "NL", *_REFERENCE,
          "DC", "DR", "CC", "SQ", "ED", "**"),
    outputs=("HMM", "PFAMOUT", "scores", "ALIGN"),
    in_order_made=("SEED", "HMM", "OUTPUT", "PFAMOUT", "scores", "ALIGN"),
    working_files=("OUTPUT",),
    full_alignment="ALIGN",
    builder="pfbuild",
)

RFAM = Database(
    name="Rfam",
    seed_profile="rfam-seed",
    prefix="RF",
    longest_line=79,
    wrapped_line=79,
    tags=("AC", "ID", "PI", "DE", "AU", "SE", "SS", "GA", "TC", "NC", "TP", "TX", "BM", "CB", "SM", "CL", "DC", "DR",
          *_REFERENCE, "CC", "WK", "**"),
    outputs=("CM", "TBLOUT", "REVTBLOUT", "SEEDTBLOUT", "SCORES", "SEEDSCORES"),
    in_order_made=("SEED", "CM", "TBLOUT", "SCORES"),
    working_files=("outlist", "species"),
    full_alignment="align",
    builder="rfsearch",
)
# fmt: on

DATABASES = {each.name: each for each in (PFAM, RFAM)}
BY_SEED_PROFILE = {each.seed_profile: each for each in DATABASES.values()}
