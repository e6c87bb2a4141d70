"""`alnwright belvu` when it opens the window. Importing this module loads Qt."""

from dataclasses import replace
from itertools import chain

from alnwright.cli.belvu.flags import Flags
from alnwright.cli.belvu.steps import filter_steps, preparing_steps
from alnwright.cli.progress import progress_bar
from alnwright.files.whole import AlignmentFile
from alnwright.gui.window import launch
from alnwright.viewing.marks import Scores
from alnwright.viewing.scheme_files import ColourCodes, read_colour_codes, read_scheme, shipped_schemes


def open_window(file: AlignmentFile, flags: Flags) -> None:
    """What the flags change is one undo step."""
    scheme = read_scheme(flags.residue_colours) if flags.residue_colours else None
    codes = read_colour_codes(flags.markup_colours) if flags.markup_colours else ColourCodes({}, {})
    tab = launch.show_window([file], as_belvu=True).workspace.tab
    tab.is_awaited = True
    document, view = tab.document, tab.document.view
    scores: dict[int, float] = {}
    with progress_bar("Filtering") as progress:
        steps = chain(preparing_steps(file, flags, scores, progress), filter_steps(file, flags, progress))
        document.apply("Belvu's Flags", steps)
    tab.offers.hide()
    tab.offer_to_fold_inserts()
    document.set_title(flags.title)
    view.show_scores(Scores(scores, document.alignment.revision.sequences))
    view.restyle(
        replace(
            view.scene.style,
            ignore_gaps=flags.ignore_gaps,
            symbol_colours=codes.symbols,
            organism_colours=codes.organisms,
            organism_tag=flags.organism_tag,
        )
    )
    if flags.uncoloured:
        view.use_scheme(shipped_schemes()["plain"])
    elif scheme:
        view.use_scheme(scheme)
    if flags.annotations:
        tab.show_page(tab.side.notes)
    if "i" in flags.tree.lower():
        tab.tree.by_organism.setChecked("c" not in flags.tree)
        tab.tree.lengths.setChecked("d" in flags.tree)
        tab.tree.build(flags.tree_options())
    launch.wait_for_window()
