"""The one table of checks, behind `alnwright check`, the Problems page and the Python interface."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import islice
from operator import attrgetter

from alnwright.base.errors import FormatError, Severity
from alnwright.checks import (
    builders,
    cells,
    families,
    modeller,
    notes,
    pairs,
    r2r,
    rows,
    stockholm_text,
    targets,
    templates,
)
from alnwright.checks.context import CheckContext
from alnwright.checks.seeds import desc, outputs, pfam, rfam, shared
from alnwright.formats.layout.faults import Fault
from alnwright.model.annotation.databases import PFAM, RFAM
from alnwright.model.problems import Problem

MOST_OF_A_KIND = 200
PROFILES = {
    "pfam": "Pfam release",
    "rfam": "Rfam release",
    "modeller": "MODELLER",
    "hmmer": "HMMER",
    "infernal": "Infernal",
    PFAM.seed_profile: "Pfam check-in",
    RFAM.seed_profile: "Rfam check-in",
}
"""The title of each, by its name."""
UNREADABLE = "unreadable"
"""The code of a file that cannot be opened at all."""


class Reach(Enum):
    """Which cells a check's findings depend on. It decides what must be checked again after an edit of cells."""

    ALL_CELLS = auto()
    OWN_LINE = auto()
    """Those of the line that a problem is reported at."""
    NO_CELLS = auto()
    """None, or only whether a line has any there."""


@dataclass(frozen=True)
class Check:
    code: str
    """Programs rely on it, so it never changes."""
    find: Callable[[CheckContext], Iterable[Problem]]
    summary: str
    reach: Reach = Reach.ALL_CELLS
    profiles: tuple[str, ...] = ()
    """Those that it belongs to. With none, it is always made."""
    needs: Callable[[CheckContext], object] | None = None
    """What the file must have. Elsewhere the check is not made, and so never calls for a new look at all cells."""
    replaced_in: tuple[str, ...] = ()
    """The check profiles that have a stricter check of their own."""

    def applies_to(self, context: CheckContext) -> bool:
        if context.check_profile in self.replaced_in:
            return False
        if self.profiles and context.check_profile not in self.profiles:
            return False
        return self.needs is None or bool(self.needs(context))


_PIR_HEADERS = attrgetter("pir_entries")
_DATABASES = ("pfam", "rfam")
_PFAM_SEED, _RFAM_SEED = (PFAM.seed_profile,), (RFAM.seed_profile,)
_SEEDS = _PFAM_SEED + _RFAM_SEED
_FOLDER = attrgetter("family")
_MODELLER = ("modeller",)
_BUILDERS = ("hmmer", "infernal")

# fmt: off
CHECKS = (
    Check("no-sequences", rows.presence, "The alignment has no rows", Reach.NO_CELLS),
    Check("unequal-length", rows.lengths,
          "Rows or tracks differ in length; for FASTA and PIR, one warning that they look unaligned", Reach.NO_CELLS),
    Check("repeated-name", rows.repeats, "A name or a track is repeated", Reach.NO_CELLS),
    Check("uneven-blocks", stockholm_text.blocks,
          "A Stockholm block has a blank line within it, or is cut or ordered unlike the first", Reach.NO_CELLS),
    Check("not-plain-text", stockholm_text.plain_text,
          "A Stockholm file has a byte-order mark, is in UTF-16, or ends lines with CR alone", Reach.NO_CELLS),
    Check("range-length", rows.ranges, "`name/start-end` does not fit the number of residues", Reach.OWN_LINE),
    Check("blank-symbol", cells.blanks, "A row or track holds blanks", Reach.OWN_LINE),
    Check("stray-symbol", cells.stray_symbols, "A row holds what is no residue or gap", Reach.OWN_LINE,
          replaced_in=_PFAM_SEED),
    Check("dots-for-residues", cells.dots_for_residues, "A PHYLIP row has `.`, which may mean the first row's residue",
          needs=attrgetter("format.dot_may_repeat_first_row")),
    Check("track-symbol", cells.track_symbols, "A known track holds a letter that it does not allow", Reach.OWN_LINE),
    Check("inner-tilde", cells.inner_tildes, "A Stockholm row has `~` elsewhere than at its ends", Reach.OWN_LINE,
          replaced_in=_PFAM_SEED),
    Check("unbalanced-pairs", pairs.unbalanced, "A bracket or pseudoknot letter has no partner", Reach.OWN_LINE),
    Check("crossing-brackets", pairs.nesting, "Brackets of `SS_cons` cross, or point the old way", Reach.OWN_LINE),
    Check("missing-label", r2r.missing_labels, "A `#=GF R2R` line cites a label that no column has",
          needs=r2r.has_commands),
    Check("mixed-t-and-u", cells.mixed_t_and_u, "The rows of a nucleic acid have both `T` and `U`", Reach.OWN_LINE),
    Check("stale-track", cells.stale_tracks, "`seq_cons` or `PP_cons` is older than the rows", Reach.NO_CELLS),
    Check("note-value", notes.values,
          "`ID` and `AC` are one word, thresholds one or two numbers, `FR` 0 to 1, `WT` positive, `LO` a colour, and"
          " `DR` reads `database; accession;`", Reach.NO_CELLS),
    Check("repeated-note", notes.once_only, "One of `ID AC DE GA TC NC SQ` occurs twice", Reach.NO_CELLS),
    Check("repeated-row-note", notes.once_for_a_row, "A row has `AC`, `DE` or `WT` twice", Reach.NO_CELLS),
    Check("sequence-count", notes.sequence_count, "`SQ` is not the number of rows", Reach.NO_CELLS),
    Check("reference", notes.references, "A reference is repeated, or does not begin with `RN`", Reach.NO_CELLS),
    Check("tree", notes.trees,
          "A stored tree cannot be read, lacks the name that it needs, or does not match the rows", Reach.NO_CELLS),
    Check("nested-domain", notes.nested_domains, "`NE` and `NL` do not come together", Reach.NO_CELLS),
    Check("missing-weight", notes.weights, "Some rows have `WT` and others do not", Reach.NO_CELLS),
    Check("pir-range-length", modeller.stated_lengths,
          "A PIR range does not fit the number of residues", needs=_PIR_HEADERS),
    Check("broken-element", templates.broken_elements,
          "A target's gap or insertion lies inside a helix or strand of a template's SS track", needs=_PIR_HEADERS),
    Check("packing", builders.packing, "The file is compressed, but not as `.gz`", profiles=_BUILDERS),
    Check("unnamed-model", builders.names_of_models, "One of several alignments has no `ID`", profiles=_BUILDERS),
    Check("no-model", builders.models_of_stockholm,
          "The alphabet cannot be told, no column is half full, or cmbuild has no `SS_cons`", profiles=_BUILDERS),
    Check("refused-format", builders.other_formats,
          "The program would not read this file in another format than Stockholm", profiles=_BUILDERS),
    Check("missing-field", families.fields, "A compulsory field is missing", profiles=_DATABASES),
    Check("field-value", families.values,
          "`AC`, `TP` or a threshold is not as the database writes it", profiles=_DATABASES),
    Check("threshold-order", families.thresholds, "The thresholds do not keep NC <= GA <= TC", profiles=_DATABASES),
    Check("overlap", families.overlaps, "Two regions of one sequence overlap on one strand",
          profiles=_DATABASES + _SEEDS),
    Check("seed-line", pfam.lines,
          "SEED has a line that is no row or `#=RF`, an uneven margin, or no final line end", profiles=_PFAM_SEED),
    Check("seed-name", pfam.names, "A name is not `ACCESSION.version/start-end`", profiles=_PFAM_SEED),
    Check("seed-symbol", pfam.symbols, "A row holds other symbols than letters, `.` and `-`", profiles=_PFAM_SEED),
    Check("fragment", pfam.fragments, "A row begins or ends with over 15 gaps", profiles=_PFAM_SEED),
    Check("ragged-ends", pfam.ragged_ends, "Rows begin or end with over 0.5 gaps on average", profiles=_PFAM_SEED),
    Check("mask", pfam.mask, "SEED has `#=RF` and DESC no `NE`, or the reverse", profiles=_PFAM_SEED),
    Check("seed-form", rfam.form,
          "SEED is not Stockholm with two rows, `RF` and `SS_cons`, or does not suit its type", profiles=_RFAM_SEED),
    Check("missing-range", rfam.names, "A name has no `/start-end`", profiles=_RFAM_SEED),
    Check("rf-convention", rfam.conventions,
          "Case, gap symbols or `SS_cons` are not as `RF` implies", profiles=_RFAM_SEED),
    Check("empty-column", shared.empties, "A column has only gaps", profiles=_SEEDS),
    Check("desc-line", desc.syntax,
          "A line of DESC is not a known tag, three blanks and a text", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-length", desc.lengths,
          "A line of DESC is over 75 bytes, or for Rfam 79", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-field", desc.fields, "A field of DESC is missing or repeated", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-value", desc.values,
          "A value or a link in DESC is not as check-in wants it", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-threshold", desc.thresholds,
          "The thresholds of DESC are no numbers, or out of order", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-order", desc.order,
          "The lines of a reference, or `NE` and `NL`, are out of order", profiles=_SEEDS, needs=desc.has_desc),
    Check("desc-citation", desc.citations,
          "`CC` cites a reference that is not there, or never cites one", profiles=_PFAM_SEED, needs=desc.has_desc),
    Check("desc-edit", outputs.edits,
          "An `ED` line does not fit PFAMOUT and scores", profiles=_PFAM_SEED, needs=desc.has_desc),
    Check("missing-output", outputs.presence,
          "The folder lacks DESC or a file of the pipeline", profiles=_SEEDS, needs=_FOLDER),
    Check("outdated-output", outputs.ages,
          "A file of the pipeline is older than its source, or disagrees with it", profiles=_SEEDS, needs=_FOLDER),
    Check("output-format", outputs.formats,
          "Check-in could not parse a file of the pipeline", profiles=_SEEDS, needs=_FOLDER),
    Check("seed-size", outputs.seed_size, "SEED has more rows than ALIGN", profiles=_PFAM_SEED, needs=_FOLDER),
    Check("model-length", outputs.model_length,
          "The CM has under 60 consensus columns; under 50 is an error", profiles=_RFAM_SEED, needs=_FOLDER),
    Check("pir-header", modeller.headers,
          "The file is not PIR, or a type or header field is not one that MODELLER reads", profiles=_MODELLER),
    Check("doubled-break", modeller.chain_breaks, "A chain break is doubled", profiles=_MODELLER),
    Check("atom-file", templates.atom_files, "A template's atom file is missing or unusable", profiles=_MODELLER),
    Check("template-range", templates.ranges, "A header's range is not that of the row", profiles=_MODELLER),
    Check("template-residues", templates.residues, "A row differs from its structure", profiles=_MODELLER),
    Check("template-break", templates.breaks, "A chain break is missing, or splits a bond", profiles=_MODELLER),
    Check("modified-residue", templates.modified, "A modified residue has a letter", profiles=_MODELLER),
    Check("target-symbol", targets.symbols,
          "A target has a letter that MODELLER takes for something else, or a `.` without a residue opposite",
          profiles=_MODELLER),
    Check("far-apart", targets.far_apart,
          "Neighbours in a target are over 8 Å apart in a template", profiles=_MODELLER),
    Check("templates-disagree", targets.disagreeing_templates,
          "Aligned residues of two templates stay over 6 Å apart when superposed", profiles=_MODELLER),
)
# fmt: on


def check(context: CheckContext) -> list[Problem]:
    """Every problem of one alignment, in the order of its lines, and then those of the files beside it."""
    problems = context.record.findings.standing(context.alignment)
    if problems and context.saved_lines:
        problems = context.saved_lines.relocated(problems)
    if context.check_profile == "modeller":  # Other programs read an entry without its '*'.
        problems = [
            replace(problem, severity=Severity.ERROR) if problem.code == Fault.MISSING_STAR.code else problem
            for problem in problems
        ]
    for each in CHECKS:
        if each.applies_to(context):
            problems += _found_by(each, context)
    if context.builder and not context.is_read_as_stockholm:  # Then it has its own rules, and ours are advice.
        own = {each.code for each in CHECKS if each.profiles}
        problems = [each if each.code in own else replace(each, severity=Severity.WARNING) for each in problems]
    return sorted(problems, key=lambda problem: (problem.path, problem.line or 0))


def _found_by(each: Check, context: CheckContext) -> list[Problem]:
    problems = each.find(context)
    if context.format.has_pir_headers:
        problems = (problem for problem in problems if problem.item not in context.non_molecules)
    found = [replace(problem, code=each.code) for problem in islice(problems, MOST_OF_A_KIND + 1)]
    if len(found) > MOST_OF_A_KIND:
        found[-1] = replace(found[-1], cause=f"{found[-1].cause} (further problems of this kind are not listed)")
    return found


def refusal_as_problem(error: FormatError) -> Problem:
    return Problem(Severity.ERROR, error.cause, error.line, path=error.path, code=UNREADABLE)


def codes_table() -> str:
    """As Markdown, for the manual."""
    entries = [(UNREADABLE, "", "No alignment can be made out")]
    entries += [(fault.code, "", fault.summary) for fault in Fault]
    entries += [(each.code, ", ".join(each.profiles), each.summary) for each in CHECKS]
    lines = [f"| `{code}` | {profiles} | {summary} |" for code, profiles, summary in entries]
    return "\n".join(["| Code | Only in | Problem |", "|---|---|---|", *lines])
