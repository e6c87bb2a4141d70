import numpy as np
import pytest
import RNA

from alnwright.analysis.folding import layout
from alnwright.analysis.folding.layout import plane_places, skeleton
from alnwright.base.errors import EditError
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.viewing.rna_layout import outline_of

from support import scene_of, stockholm

ARM = "((((((((.((((....))))((((((....)))))).))))))))"
CROWDED = f"(((({ARM * 4}))))"


def closest(places):
    distances = np.linalg.norm(places[:, np.newaxis] - places, axis=2)
    return distances[np.triu_indices(len(places), 2)].min()


def naview(structure):
    places = np.array([(point.X, -point.Y) for point in RNA.naview_xy_coordinates(structure)][: len(structure)])
    return places / np.median(np.hypot(*np.diff(places, axis=0).T))


def test_branches_are_kept_apart_and_pairs_side_by_side():
    places = plane_places(CROWDED)
    assert closest(places) > 0.85
    partners = parse_wuss(CROWDED.encode()).partners
    assert np.hypot(*(places - places[partners])[partners >= 0].T) == pytest.approx(1.4, abs=0.05)


def test_a_slow_puzzler_gives_way_to_naview(monkeypatch):
    monkeypatch.setattr(layout, "PUZZLER_SECONDS", 0)
    structure = f"(({CROWDED * 8}))"
    assert plane_places(structure) == pytest.approx(naview(structure))


@pytest.mark.parametrize("answer", [EditError("it was ended by a signal"), [[float("nan"), 0]] * len(ARM)])
def test_a_failing_puzzler_gives_way_to_naview(monkeypatch, answer):
    real = layout.ask_viennarna

    def ask(request, progress):
        if request["layout"] != "PUZZLER":
            return real(request, progress)
        if isinstance(answer, Exception):
            raise answer
        return answer

    monkeypatch.setattr(layout, "ask_viennarna", ask)
    assert plane_places(ARM) == pytest.approx(naview(ARM))


def test_the_skeleton_takes_further_pairs_that_nest():
    ends = np.array([(0, 6), (3, 9), (10, 15), (6, 12), (11, 13)])
    assert skeleton(ends, np.arange(16)) == "(.....)...(....)"


def test_a_hairpin_keeps_a_loop_that_most_rows_lack():
    scene = scene_of(stockholm("a GGAAAAACC-", "b GG-----CC-", "c GG-----CCA", "#=GC SS_cons <<.....>>."))
    assert outline_of(scene, scene.column_counts).structure == "((...))"
