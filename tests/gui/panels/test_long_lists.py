"""A large tree, and the filter's table, keep their names readable."""

import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from driving import NO_KEYS, click_button, press
from support import stockholm


@pytest.fixture
def tree(user, qtbot):
    draw = random.Random(1)
    rows = [f"P{row}_ORG{row % 25} {''.join(draw.choices('ACDE', k=30))}" for row in range(400)]
    user.open(stockholm(*rows))
    press("F7")
    qtbot.waitUntil(user.tab.tree.plot.bar.isVisible)
    return user.tab.tree


def in_sight(tree):
    top, bottom = tree.plot.box.viewRange()[1]
    return [leaf.label for place, leaf in enumerate(tree.plot.picture.leaves) if top <= place <= bottom - 1]


def test_a_tree_of_400_leaves_has_room_for_its_names_and_scrolls_to_the_last(tree):
    plot = tree.plot
    assert 12 < plot.box.height() / len(in_sight(tree)) < 14
    point = QPointF(50, 50)
    no_button, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(point, point, QPoint(), QPoint(0, -120), no_button, NO_KEYS, phase, False)
    QApplication.sendEvent(plot.viewport(), turn)
    assert in_sight(tree)[0] == plot.picture.leaves[3].label
    plot.bar.setValue(plot.bar.maximum())
    assert in_sight(tree)[-1] == plot.picture.leaves[-1].label
    tree.whole.click()
    assert (len(in_sight(tree)), plot.bar.isVisible()) == (400, False)


def test_the_tree_scrolls_to_a_clicked_name(user, tree):
    name = tree.plot.picture.leaves[300].label
    user.click_name(name)
    assert name in in_sight(tree)


def test_each_organism_has_its_own_colour_in_the_legend_and_selects_its_rows(user, tree):
    assert not tree.legend.isVisible()
    tree.by_organism.click()
    QApplication.processEvents()
    items = [tree.legend.item(line) for line in range(tree.legend.count())]
    legend = {item.text(): item.icon().pixmap(16).toImage().pixel(8, 8) & 0xFFFFFF for item in items}
    assert len(set(legend.values())) == 25
    for leaf, colour in tree.plot.picture.colours.items():
        assert legend[f"{leaf.label.split('_')[1]}  (16)"] == colour
    user.click_item(tree.legend, 2)
    assert {f"{user.alignment.names[row].split('_')[1]}  (16)" for row in user.navigator.selected_rows} == {
        items[2].text()
    }


def test_the_filters_table_shows_whole_names_and_gives_back_the_room_it_took(user, qtbot):
    names = [f"A0A038FD55_9ACTN/{start}-{start + 4}" for start in range(1, 150)] + ["A0A038FD55_9ACTN_LONGER/1-5"]
    user.open(stockholm(*(f"{name} ACDEF" for name in names))).resize(1500, 800)
    user.show_page("Legend")
    width = user.window.dock.width()
    press("Ctrl+R")
    qtbot.waitUntil(lambda: user.tool.verdict is not None and user.window.dock.width() > width)
    table = user.tool.table
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(names[-1]) + 6
    qtbot.waitUntil(lambda: table.horizontalScrollBar().maximum() == 0)
    click_button(user.tool, "Cancel")
    qtbot.waitUntil(lambda: user.window.dock.width() == width)
