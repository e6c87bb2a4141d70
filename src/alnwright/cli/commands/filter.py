"""`alnwright filter`: the window's edits and filters from the command line."""

from pathlib import Path
from typing import Any

import click

from alnwright.analysis.aligning.aligners import TITLES
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import some
from alnwright.cli.filter_options import filter_options
from alnwright.cli.filter_recipe import Recipe
from alnwright.cli.hit_options import hit_options
from alnwright.cli.messages import warn
from alnwright.cli.options import NumberRange, Span, atom_option, format_option, input_options
from alnwright.cli.reading import Input
from alnwright.cli.rewriting import Rewriting
from alnwright.files.family import existing_seed_path, is_family_seed, join_folder
from alnwright.files.whole import AlignmentFile
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.upkeep import keeping_convention

_PERCENT = NumberRange(0, 100)


@click.command("filter")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--drop", metavar="NAME", multiple=True, help="Delete this sequence; without a range, all of that name.")
@click.option("--ranges", is_flag=True, help="Add /1-N to names without a range, so that trims keep their numbering.")
@click.option("--columns", type=Span(), help="Keep only these columns.")
@click.option("--full-sequences", metavar="FASTA", help="Fill the gaps at the rows' ends from their full sequences.")
@click.option(
    "--extend",
    type=(click.IntRange(0, 100_000),) * 2,
    default=(0, 0),
    metavar="LEFT RIGHT",
    help="With that, add this many columns.",
)
@click.option(
    "--grow",
    type=(click.IntRange(0, 100_000),) * 2,
    default=(0, 0),
    metavar="N C",
    help="With that, grow each row by this many residues instead, and align the new flanks.",
)
@click.option(
    "--max-pad", type=click.IntRange(0), metavar="GAPS", help="With that, fill only ends of at most this many gaps."
)
@click.option("--align-afresh", is_flag=True, help="Align all rows, aligned or not, with MAFFT, MUSCLE or Kalign.")
@click.option("--block", type=Span(), help="With that, only these columns.")
@click.option(
    "--aligner",
    type=click.Choice(list(TITLES)),
    help="For --grow and --align-afresh. Default: the first that is installed.",
)
@click.option(
    "--anchor", type=click.IntRange(1), metavar="N", help="Add end gaps, so that the best hits of this motif line up."
)
@hit_options
@click.option("--suggest-trims", is_flag=True, help="List trim points, with the rows that each keeps whole.")
@click.option("--trim-ends", type=_PERCENT, metavar="PERCENT", help="Trim until this many of the rows are whole.")
@click.option("--add", metavar="FASTA", help="Align these sequences to the profile, and add them.")
@click.option("--search", metavar="FASTA", help="Add the domains that the profile finds in these.")
@click.option("--realign", is_flag=True, help="Align every row to the profile.")
@click.option(
    "--as-seed/--as-hmmalign",
    default=None,
    help="Whether those three keep the ends, case and markup as they are, or write inserts, RF and PP. "
    "Default: as a seed for a family's SEED, for bare rows in mul format, and for RNA with RF and no PP.",
)
@click.option(
    "--hmm",
    metavar="FILE",
    help="The profile: an HMM or a CM. Default: one built from the alignment; for RNA with a structure a CM, "
    "by Infernal from the PATH or $ALNWRIGHT_INFERNAL, or the CM beside a SEED while it fits.",
)
@click.option(
    "--scores",
    metavar="FILE",
    help="Lines of a score and a name, or a table of Pfam's or Rfam's. Default: the profile's bit scores.",
)
@filter_options
@click.option("--weights", is_flag=True, help="Store position-based weights as #=GS WT.")
@click.option("--follow-rf", is_flag=True, help="Last, write case, gap symbols and full WUSS as RF implies.")
@click.option("--protect", metavar="NAME", multiple=True, help="No filter removes this sequence.")
@click.option("--protect-structures", is_flag=True, help="Nor any with a known structure.")
@click.option("--spare-pairs", is_flag=True, help="No filter removes a paired column, though --columns may.")
@click.option("--spare-labels", is_flag=True, help="Nor a label that #=GF R2R lines cite.")
@click.option("--penalise-gaps", is_flag=True, help="A residue against a gap counts as a mismatch.")
@click.option("--explain", is_flag=True, help="Say why each row is removed.")
@atom_option
@format_option
@input_options()
def filter_command(
    source: str,
    target: str,
    to: str | None,
    input: Input,
    atom_folders: tuple[str, ...],
    **options: Any,
) -> None:
    """Remove rows and columns, in the order of the options below. Annotation follows, and nothing else changes."""
    recipe = Recipe(**options)
    if Path(source).is_dir():
        source = existing_seed_path(source)

    def edit(file: AlignmentFile) -> None:
        file.atom_files.given = atom_folders
        if is_family_seed(source):
            join_folder(file, Path(source).parent)
        folder = file.family.folder if file.family else None
        for record in file.records:
            try:
                steps = recipe.steps(record.alignment, file.format, file.atom_files, folder)
                remarks = perform(record.alignment, keeping_convention(record.alignment, steps)).remarks
            except EditError as error:
                raise FormatError(source, record.layout.first_line, str(error)) from error
            for remark in remarks:
                warn(source, remark)

    def check_names() -> None:
        if unknown := recipe.unknown_names:
            raise FormatError(source, None, f"there is no sequence {some(unknown)}")

    Rewriting(source, target, to, input).run(edit, finish=check_names)
