"""File > Review Changes."""

from functools import partial

from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.document.review import Baseline, Source
from alnwright.gui.document.reviewing import review_against


def _is_reviewing(context: Context) -> bool:
    return context.document.review.baseline is not None


def _is_saved(context: Context) -> bool:
    return context.document.path is not None


def _against_other(context: Context) -> None:
    if path := context.choose_file("Compare with an Older Version"):
        context.document.gestures.end_all()
        context.document.review.start(Baseline(Source.OTHER, path))


def _step(context: Context, direction: int) -> None:
    context.tab.side.changes.step(direction)


def _shows_old_rows(context: Context) -> bool:
    return context.scene.arrangement.shows_old_rows


MENU = Menu(
    "Re&view Changes",
    [
        Action(
            "review.saved",
            "Since the &Saved File",
            "Mark and list what differs from the file on disk",
            lambda context: review_against(context.document, Source.SAVED),
            keys=("F5",),
            enabled=_is_saved,
        ),
        Action(
            "review.commit",
            "Since the Last git &Commit",
            "Mark and list what differs from the file in git's HEAD",
            lambda context: review_against(context.document, Source.COMMIT),
            enabled=_is_saved,
        ),
        Action(
            "review.other", "Since Another &File…", "Take any file, in any format, for the old version", _against_other
        ),
        None,
        Action(
            "review.next",
            "&Next Change",
            "Go to the next change of the list",
            partial(_step, direction=1),
            keys=("F12",),
            enabled=_is_reviewing,
        ),
        Action(
            "review.previous",
            "&Previous Change",
            "Go to the change before",
            partial(_step, direction=-1),
            keys=("Shift+F12",),
            enabled=_is_reviewing,
        ),
        Action(
            "review.revert",
            "&Revert This Change",
            "Take back the chosen change alone, as an edit that can be undone",
            lambda context: context.tab.side.changes.revert(),
            keys=("Ctrl+Alt+Z",),
            enabled=_is_reviewing,
        ),
        Action(
            "review.old_rows",
            "Show &Old Rows",
            "Under each row whose residues have changed or moved",
            lambda context: context.tab.side.changes.show_old_rows(not _shows_old_rows(context)),
            enabled=_is_reviewing,
            checked=_shows_old_rows,
        ),
        None,
        Action(
            "review.end",
            "&End Review",
            "Take the marks away",
            lambda context: context.document.review.end(),
            keys=("Shift+F5",),
            enabled=_is_reviewing,
        ),
    ],
)
