"""What is kept up to date through edits must equal what is worked out afresh."""

import random
import threading
from pathlib import Path

import numpy as np
import pytest

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.base.errors import EditError
from alnwright.base.resources import EXAMPLES
from alnwright.files.checking import problems_of
from alnwright.gui.document import background_analysis, checks
from alnwright.gui.grid import canvas
from alnwright.gui.widgets.tasks import Background, workers_paused
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.gaps import justify
from alnwright.motifs.overlay import Overlay
from alnwright.viewing import running_statistics

from driving import press, type_text
from support import stockholm

PROTEIN, RNA = (Path(example.path) for example in EXAMPLES[:2])
KEYS = ["Space", "Del", "Ctrl+.", "Ctrl+,", "Ctrl+D", "Ctrl+I", "Shift+Del", "Alt+Down", "Ctrl+U", "Ctrl+Z", "Ctrl+Z"]


def assert_up_to_date(user):
    user.settle()
    document = user.document
    alignment, scene = document.alignment, document.scene
    assert np.array_equal(scene.column_counts.counts, ColumnCounts.of(alignment.sequences).counts)
    assert scene.column_counts.n_rows == alignment.n_rows
    assert document.checks.problems == problems_of(document.file, 0)
    if base_pairs := scene.base_pairs():
        assert np.array_equal(
            scene.pair_support().counts, PairSupport.of(alignment.sequences, base_pairs.partners).counts
        )
    if document.view.hit_source:
        fresh, columns = Overlay.of(document.view.hit_source, alignment), np.arange(3, alignment.n_columns, 2)
        assert scene.overlay.hits.tolist() == fresh.hits.tolist()
        assert np.array_equal(scene.overlay.evalues(alignment), fresh.evalues(alignment))
        spans = scene.overlay.hits[["motif", "first_column", "last_column"]].tolist()
        for motif, counts in scene.overlay.densities(alignment.n_columns, columns).items():
            assert counts.tolist() == [sum(own == motif and a <= at <= b for own, a, b in spans) for at in columns]
    user.assert_painted_as_afresh()


@pytest.mark.parametrize(("quick", "most"), [(10**6, 10**6), (1500, 10**6), (1, 60)], ids=["small", "large", "huge"])
@pytest.mark.parametrize("path", [PROTEIN, RNA], ids=["protein", "RNA"])
def test_counts_hits_problems_and_picture_follow_random_edits(user, monkeypatch, path, quick, most):
    monkeypatch.setattr(background_analysis, "_QUICK_CELLS", quick)
    monkeypatch.setattr(checks, "_DELAY_MILLISECONDS", 0)
    monkeypatch.setattr(running_statistics, "_MOST_CELLS", most)
    user.open(path.read_text(), motifs=path.with_suffix(".meme") if path is PROTEIN else None)
    grid, generator = user.pane.grid, random.Random(quick)
    for _ in range(60):
        place = generator.choice([0, user.alignment.n_columns, *generator.sample(range(40), 4)])
        grid.move_to(line := generator.randrange(20), place)
        grid.move_to(line + generator.choice([0, 0, 2]), place + generator.choice([0, 0, 2]), extend=True)
        press(generator.choice(KEYS))
        if generator.random() < 0.6:
            assert_up_to_date(user)
    user.document.history.setIndex(0)
    assert_up_to_date(user)
    assert user.text == path.read_text()


def test_an_edit_that_fails_halfway_leaves_counts_and_hits_as_they_were(user):
    user.open(PROTEIN.read_text(), motifs=PROTEIN.with_suffix(".meme"))
    document = user.document

    def failing():
        yield insert_columns(document.alignment, 2, 3)
        yield from justify(document.alignment, np.array([1]), range(60), -1)
        raise EditError("no")

    with pytest.raises(EditError):
        document.apply("Edit", failing())
    assert_up_to_date(user)


def test_a_harmless_edit_of_a_large_alignment_needs_no_new_check_but_a_harmful_one_gets_it(user, monkeypatch):
    monkeypatch.setattr(background_analysis, "_QUICK_CELLS", 1)
    user.open(stockholm("a/1-3 AC-D", "#=GR a/1-3 PP 99.9", "b/1-4 ACED"))
    document = user.document
    user.settle()
    user.click("a/1-3", 3)
    press("Del")
    assert (document.alignment.row(0), document.is_busy) == ("ACD-", False)
    user.click("b/1-4", 2)
    press("Space")
    assert (document.alignment.row(1), document.is_busy) == ("A-CED", False)
    user.click("PP of a/1-3", 1)
    type_text("Q")
    user.settle()
    assert "'Q'" in str(document.checks.problems)


def test_moving_the_cursor_paints_no_cells_and_an_edit_only_its_line(user, monkeypatch):
    user.open(stockholm(*(f"s{number} ACD-EF" for number in range(30))))
    user.click("s3", 3)
    user.settle()
    painted, paint = [], canvas.paint_shaded
    monkeypatch.setattr(canvas, "paint_shaded", lambda *given: (painted.extend(given[2].positions), paint(*given)))
    press("Right")
    assert painted == []
    press("Del")
    assert painted == [3]


def test_background_work_follows_the_work_that_it_replaces_and_outlasts_a_pause(user, qtbot):
    worker, events, may_end = Background(user.open()), [], threading.Event()

    def first(progress):
        events.append("first began")
        may_end.wait(5)
        events.append("first ended")

    worker.start(first, events.append)
    qtbot.waitUntil(lambda: events == ["first began"])
    worker.start(lambda progress: (events.append("second began"), progress(0), "second")[-1], events.append)
    qtbot.wait(50)
    with workers_paused():
        may_end.set()
        qtbot.waitUntil(lambda: not worker.is_busy)  # A pause that goes on too long does not stop the work for good.
    assert events == ["first began", "first ended", "second began", "second"]


def test_the_motif_pages_of_a_large_alignment_fill_in_the_background(user, monkeypatch):
    monkeypatch.setattr(background_analysis, "_QUICK_CELLS", 1)
    user.open(PROTEIN.read_text(), motifs=PROTEIN.with_suffix(".meme"))
    panel = user.side.motifs
    panel.pages.setCurrentWidget(panel.strays)
    assert panel.strays.table.model().rowCount() == 0
    user.settle()
    assert panel.strays.table.model().rowCount() == 1
    user.menu("Motifs", "Block Diagram")
    assert not user.tab.diagram.view.blocks()
    user.qtbot.waitUntil(lambda: bool(user.tab.diagram.view.blocks()))
