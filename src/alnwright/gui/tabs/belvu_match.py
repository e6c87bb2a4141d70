"""Belvu's match of one query, added as the top row with its score."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from alnwright.analysis.curation.belvu_files import Match, add_match, footer_match
from alnwright.base.errors import EditError, FormatError
from alnwright.gui.document.history import Location
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.widgets.banner import Banner


def add_match_row(navigator: GridNavigator, match: Match) -> None:
    document = navigator.document
    alignment = document.alignment
    scores = document.scene.scores
    were_outdated = scores.are_outdated(alignment)
    try:
        document.apply("Add Match", add_match(alignment, match))
    except EditError as error:
        document.say(str(error))
        return
    revision = scores.revision if were_outdated else alignment.revision.sequences
    by_id = {**scores.by_id, alignment.row_id(0): match.score}
    document.view.show_scores(replace(scores, by_id=by_id, revision=revision))
    navigator.reveal(Location(alignment.row_id(0)))


def offer_footer_match(navigator: GridNavigator, banner: Banner) -> None:
    document = navigator.document
    with suppress(FormatError):
        match = footer_match(document.file.record(0), document.file.path)
        if match and match.name not in document.alignment.names:
            banner.offer(
                f"The file ends with a Belvu match of {match.name}.",
                {"Add It as a Row": partial(add_match_row, navigator, match), "Leave It": lambda: None},
            )
