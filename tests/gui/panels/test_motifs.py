import random
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt

from alnwright.base.resources import EXAMPLES
from alnwright.drawing.colours.residue_colours import residue_inks
from alnwright.motifs.readers.motif_files import read_motifs

from driving import choose, click_button, enter, pick_file, press, type_text
from hits import pixels_of
from support import stockholm, written

ROWS = stockholm("a AAWHCYMKK----", "b GGWHCYMRR----", "c SSWHCFMDD----", "d TTTE--WHCYMLL", "e KKKKKKKKK----")


def scan_with_columns(user):
    user.open(ROWS)
    user.drag(("a", 3), ("c", 7))
    user.menu("Motifs", "Make Motif")
    return user.document.scene.overlay, user.side.motifs


def test_a_misaligned_row_is_found_and_mended_and_its_hit_follows(user, qtbot):
    overlay, panel = scan_with_columns(user)
    assert panel.summary.text() == "4 hits on 4 sequences."
    assert user.pane.strips["hits"].isVisible()
    user.menu("Motifs", "Misaligned")
    user.click_item(panel.strays.table, 0)
    assert (user.navigator.row, user.navigator.selection.columns) == (3, range(6, 11))
    user.pane.setFocus()
    press("Ctrl+<")
    assert overlay.hits["first_column"].tolist() == [2, 2, 2, 4]
    press("Ctrl+Shift+L")
    user.click("d", 5)
    type_text("AAAA")
    assert len(overlay.hits) == 3
    qtbot.waitUntil(lambda: panel.strays.table.model().rowCount() == 0)


def test_the_slider_the_check_box_and_the_sortable_table(user, qtbot):
    overlay, panel = scan_with_columns(user)
    panel.slider.setFocus()
    press("Home", "Right")
    assert overlay.shown()["item"].tolist() == [0, 1, 3]
    panel.slider.setValue(-40)
    panel.pages.setCurrentWidget(panel.hits)
    panel.hits.sortByColumn(3, Qt.SortOrder.DescendingOrder)
    user.click_item(panel.hits, 0)
    assert user.navigator.row == 2
    panel.pages.setCurrentWidget(panel.list)
    user.click_item(panel.list.tree, 0)
    press("Space")
    qtbot.waitUntil(lambda: panel.summary.text().startswith("0 hits of 4"))


def test_sorting_changes_the_file_only_when_asked(user):
    scan_with_columns(user)
    user.menu("Motifs", "Select", "Without", "Motif 1")
    assert user.navigator.selected_rows.tolist() == [4]
    user.menu("Motifs", "Sort", "By Motif", "Motif 1")
    assert (user.shown, user.text) == (list("abdce"), ROWS)
    user.menu("Motifs", "Sort", "Keep This Order")
    assert user.alignment.names == list("abdce")


def test_hits_become_annotation_and_motifs_are_saved_and_scanned_again(user):
    scan_with_columns(user)
    user.menu("Motifs", "Write Hits", "As Sequence Tracks")
    user.menu("Motifs", "Write Hits", "As a Column Track")
    assert "#=GR d MOTIF ......11111..\n" in user.text
    assert "#=GC MOTIF_cons ..11111......\n" in user.text
    press("Ctrl+Z", "Ctrl+Z")
    assert user.text == ROWS
    with user.answering(pick_file(path := user.folder / "made.meme")):
        user.menu("Motifs", "Export", "Motifs")
    assert read_motifs(str(path)).matrices[0].name == "WHCYM"
    with user.answering(pick_file(path), enter("1e-30")):
        press("Ctrl+Shift+M")
        user.menu("Motifs", "Scan Options")
    assert len(user.document.scene.overlay.hits) == 0
    dna = written(user.folder, "dna", "ALPHABET= ACGT\nlog-odds matrix: w= 1\n1 2 3 4\n")
    with user.answering(pick_file(dna), choose("OK", "DNA motifs")):
        press("Ctrl+Shift+M")


def test_a_misaligned_hit_is_mended_by_a_click_and_a_key(user):
    example = Path(EXAMPLES[0].path)
    user.open(example.read_text(), motifs=example.with_suffix(".meme"))
    panel = user.side.motifs
    panel.pages.setCurrentWidget(panel.strays)
    user.click_item(panel.strays.table, 0)
    press("Ctrl+.")
    user.qtbot.waitUntil(lambda: panel.strays.table.model().rowCount() == 0)
    assert "EQPL-PFRVDCNHWAM" in user.text


def test_select_by_evalue_takes_the_side_that_was_asked_for(user):
    overlay, _ = scan_with_columns(user)
    evalues = overlay.evalues(user.alignment)
    assert max(evalues[:4]) < 0.1 < evalues[4]
    with user.answering(enter("0.1")):
        user.menu("Motifs", "Select", "By E-value")
    assert user.navigator.selected_rows.tolist() == [0, 1, 2, 3]
    with user.answering(enter("0.1", "A")):
        user.menu("Motifs", "Select", "By E-value")
    assert user.navigator.selected_rows.tolist() == [4]


def test_misaligned_says_what_is_off_moves_it_and_says_why_it_is_empty(user):
    _, panel = scan_with_columns(user)
    user.menu("Motifs", "Misaligned")
    assert [panel.strays.table.model().index(0, column).data() for column in (2, 3)] == ["7", "4 columns right"]
    user.click_item(panel.strays.table, 0)
    assert panel.strays.explanation.text().startswith("Motif 1 lies in columns 7–11 of d, but usually in 3–7")
    click_button(panel, "Move into Place")
    user.qtbot.waitUntil(lambda: not user.tool.is_pending)
    assert user.tool.which.currentText() == "Motif 1 at 5 of d"
    assert "out of place" not in user.tool.summary.text()
    assert (user.alignment.row(0), user.alignment.row(3)) == ("AA--WHCYMKK----", "TTTEWHCYM----LL")
    click_button(user.tool, "Cancel")
    assert user.text == ROWS
    user.menu("Motifs", "Align", "Move Hits into Place")
    press("Return")
    user.menu("Motifs", "Misaligned")
    user.qtbot.waitUntil(lambda: "No hit of motif 1" in panel.strays.explanation.text())


def site(number):
    return "".join(random.Random(number).choices("ACGT", k=10))


def database(n_motifs):
    def counts(base):
        return " ".join("9" if each == base else "0" for each in "ACGT")

    motifs = ([f">M{number} Factor{number}", *map(counts, site(number))] for number in range(1, n_motifs + 1))
    return "".join(f"{line}\n" for lines in motifs for line in lines)


def test_a_database_is_listed_by_hits_and_can_be_searched(user, tmp_path):
    text = database(60)
    rows = f">a\nNN{site(40)}NN{site(7)}NN\n>b\nNNNN{site(40)}NN\n"
    user.open(rows, "rows.fa", motifs=written(tmp_path, "motifs.pfm", text))
    motifs = user.show_page("Motifs").list

    def listed():
        return [motifs.tree.topLevelItem(index).text(0) for index in range(motifs.tree.topLevelItemCount())]

    assert listed() == ["Motif 40, 2 hits   Factor40 M40", "Motif 7, 1 hit   Factor7 M7"]
    motifs.search.setFocus()
    type_text("factor33")
    assert listed() == ["Motif 33, 0 hits   Factor33 M33"]
    motifs.search.clear()
    assert motifs.with_empty.text() == "List the 58 without hits too"
    motifs.with_empty.setFocus()
    press("Space")
    assert len(listed()) == 60


def test_the_slider_scans_again_past_the_threshold(user, tmp_path):
    text = database(1)
    near = site(1)[:-2] + site(1)[-2:].translate(str.maketrans("ACGT", "CGTA"))
    user.open(f">a\nNN{site(1)}NN\n>b\nNN{near}NNNN\n", "rows.fa", motifs=written(tmp_path, "motifs.pfm", text))
    assert len(user.document.scene.overlay.hits) == 1
    user.show_page("Motifs").slider.setFocus()
    press("End")
    user.qtbot.waitUntil(lambda: len(user.document.scene.overlay.hits) == 2)


def test_unaligned_sequences_are_lined_up_on_a_motif_that_is_asked_for(user, tmp_path):
    text = database(1)
    user.open(f">a\nNN{site(1)}N\n>b\n{site(1)}NNNN\n>c\nNNN\n", "rows.fa")
    with user.answering(pick_file(written(tmp_path, "motifs.pfm", text)), lambda dialog: press("Return")):
        click_button(user.tab.unaligned_notice, "Line Up on Motif")
    assert user.text == f">a\nNN{site(1)}N---\n>b\n--{site(1)}NNNN\n>c\nNNN-------------\n"
    assert "not lined up: c" in user.tab.banner.label.text()


def colour_at(user, column):
    cells = user.alignment.sequences.cells[:1]
    return residue_inks(user.document.scene, np.array([0]), np.arange(cells.shape[1]), cells)[0, column]


def test_unaligned_sequences_are_called_that_and_show_no_conservation_until_aligned(user):
    def is_shown_as_unaligned():
        signs = {
            "Unaligned FASTA" in user.window.status.shape.text(),
            user.tab.unaligned_notice.isVisible(),
            not user.pane.strips["conservation"].isVisible(),
            colour_at(user, 0) == colour_at(user, 2),
        }
        assert len(signs) == 1
        return signs.pop()

    user.open(">a\nLKLE\n>b\nLDGEW\n>c\nLRKHW\n", "rows.fa")
    assert is_shown_as_unaligned()
    user.click("a", 4)
    press("Space")
    assert not is_shown_as_unaligned()
    press("Ctrl+Z")
    assert is_shown_as_unaligned()


def test_rows_make_room_for_hits_only_while_there_are_some(user):
    user.open(ROWS)
    plain = user.pane.grid.metrics
    user.drag(("a", 3), ("c", 7))
    user.menu("Motifs", "Make Motif")
    assert user.pane.grid.metrics == plain.with_hit_lane() != plain
    user.click("d", 8)
    assert (user.navigator.row, user.navigator.selection.columns) == (3, range(7, 8))
    press("Ctrl+<")
    user.assert_painted_as_afresh()
    with user.answering(choose("Discard")):
        user.menu("Motifs", "Remove Hits")
    assert user.pane.grid.metrics == plain


def test_other_hits_cancel_the_preview_of_moving_the_old_ones(user, tmp_path):
    scan_with_columns(user)
    user.menu("Motifs", "Align", "Move Hits into Place")
    user.qtbot.waitUntil(lambda: not user.tool.is_pending)
    with user.answering(pick_file(written(tmp_path, "hits", "d 1 1 3 9.0 1e-5\n")), choose("Discard")):
        press("Ctrl+Shift+H")
    assert (user.tool, user.text) == (None, ROWS)
    assert user.document.scene.overlay.hits["last_column"].tolist() == [2]


def test_one_motif_of_a_database_is_shown_alone(user, tmp_path):
    user.open(f">a\nNN{site(40)}NN{site(7)}NN{site(9)}\n", "rows.fa", motifs=written(tmp_path, "all.pfm", database(60)))
    motifs = user.show_page("Motifs").list

    def shown_after(title):
        click_button(motifs, title)
        items = map(motifs.tree.topLevelItem, range(motifs.tree.topLevelItemCount()))
        ticks = [item.checkState(0) == Qt.CheckState.Checked for item in items]
        return user.document.scene.overlay.shown()["motif"].tolist(), ticks

    assert motifs.overlaps.isVisible()
    user.click_item(motifs.tree, 1)
    assert shown_after("Show Only This") == ([9], [False, True, False])
    assert shown_after("Hide All") == ([], [False] * 3)
    assert shown_after("Show All") == ([40, 7, 9], [True] * 3)
    motifs.search.setFocus()
    type_text("factor40")
    assert shown_after("Show Only This") == ([40], [True])


def test_the_page_says_why_a_scan_may_have_missed_hits(user, tmp_path):
    text = "MEME version 4\nALPHABET= ACGT\nstrands: +\nMOTIF AC\nletter-probability matrix: w= 2\n1 0 0 0\n0 1 0 0\n"
    user.open(">a\nGGACGG\n", "rows.fa")
    with user.answering(pick_file(written(tmp_path, "short.meme", text))):
        press("Ctrl+O")
    summary = user.show_page("Motifs").summary.text()
    assert "Only the forward strand was scanned" in summary
    assert "Motif 1 cannot reach p < 0.0001" in summary


def test_rows_that_are_only_lined_up_do_not_count_as_aligned(user, tmp_path):
    def signs():
        notice = user.tab.unaligned_notice
        said = notice.label.text() if notice.isVisible() else ""
        return (
            "lined up" in said,
            "Lined up" in user.window.status.shape.text(),
            user.pane.strips["conservation"].isVisible(),
        )

    user.open(
        f">a\nAC{site(1)}A\n>b\n{site(1)}ACGT\n>c\nACG\n", "rows.fa", motifs=written(tmp_path, "m.pfm", database(1))
    )
    with user.answering(lambda dialog: press("Return")):
        click_button(user.tab.unaligned_notice, "Line Up on Motif")
    assert signs() == (True, True, False)
    user.pane.setFocus()
    press("Ctrl+Z")
    assert signs() == (False, False, False)
    press("Ctrl+Shift+Z")
    user.click("a", 4)
    press("Space")
    assert signs() == (False, False, True)
    press("Ctrl+Z")
    click_button(user.tab.unaligned_notice, "Treat as Aligned")
    assert signs() == (False, False, True)


def test_a_plots_title_and_scale_have_room_beside_short_names(user):
    user.open(ROWS)
    picture = pixels_of(user.pane.strips["conservation"].grab().toImage())[2:, : user.pane.frame.names_width - 4]
    has_ink = picture != user.document.scene.theme.paper
    scale_left = np.flatnonzero(has_ink[:5].any(axis=0)).min()
    assert not has_ink[:, scale_left - 5 : scale_left - 1].any()
