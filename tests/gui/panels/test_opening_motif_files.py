import pytest

from driving import choose, click_button, pick_file, press
from support import written

MOTIF = ">MA1.1 Toy\nA [9 0 0 0 9 9 0 0]\nC [0 9 0 0 0 0 9 9]\nG [0 0 9 0 0 0 0 0]\nT [0 0 0 9 0 0 0 0]\n"
ROWS = ">a\nGGACGTAACCGG\n>b\nGGGGGGGGGGGG\n"
SITES = (
    "MEME version 4\nALPHABET= ACGT\nMOTIF 1\nMotif 1 sites sorted by position p-value\n"
    f"{'-' * 80}\nSequence name Start P-value Site\n---\nb 2 1.00e-01 G GG GG\n{'-' * 80}\n"
    "letter-probability matrix: alength= 4 w= 2\n0 0 1 0\n0 0 1 0\n"
)


def test_opening_a_motif_file_scans_the_current_alignment(user, tmp_path):
    user.open(ROWS, "rows.fa")
    with user.answering(pick_file(written(tmp_path, "toy.jaspar", MOTIF))):
        press("Ctrl+O")
    assert (len(user.workspace.all_tabs), user.document.scene.overlay.hits["start"].tolist()) == (1, [3])


def test_without_an_alignment_it_asks_for_one_and_offers_memes_own_sites(user, tmp_path):
    user.open()
    with user.answering(pick_file(written(tmp_path, "meme.txt", SITES)), pick_file(written(tmp_path, "rows.fa", ROWS))):
        user.menu("File", "Open")
    click_button(user.tab.offers, "Show MEME's Sites")
    assert user.document.scene.overlay.hits["start"].tolist() == [2]


def make_motif(user):
    user.open(ROWS, "rows.fa")
    user.drag(("a", 3), ("a", 10))
    user.menu("Motifs", "Make Motif")
    return user.document.view.hit_source


@pytest.mark.parametrize("key", ["Ctrl+O", "Ctrl+Shift+H"])
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("other +1 1 3 9.0 1e-5\n", "Its hits are on other."),
        ("a +1 91 93 9.0 1e-5\n", "outside the stretch"),
        ("# All non-overlapping hits in all sequences\n", "lists no hits"),
    ],
)
def test_a_result_without_a_hit_that_fits_is_refused(user, tmp_path, key, text, reason):
    made = make_motif(user)
    with user.answering(pick_file(written(tmp_path, "hits.txt", text)), choose("OK", reason)):
        press(key)
    assert user.document.view.hit_source is made


@pytest.mark.parametrize(
    ("key", "text"),
    [("Ctrl+O", MOTIF), ("Ctrl+Shift+M", MOTIF), ("Ctrl+Shift+H", "a +1 1 3 9.0 1e-5\n"), ("Ctrl+W", None)],
)
def test_a_made_motif_is_not_dropped_unasked(user, tmp_path, key, text):
    made = make_motif(user)
    picks = [pick_file(written(tmp_path, "other.txt", text))] if text else []
    with user.answering(*picks, choose("Cancel", "Save motif 1,")):
        press(key)
    with user.answering(*picks, choose("Save Motifs"), lambda dialog: dialog.reject()):
        press(key)
    assert user.document.view.hit_source is made
    with user.answering(*picks, choose("Save Motifs"), pick_file(tmp_path / "made.meme")):
        press(key)
    assert "MOTIF " in (tmp_path / "made.meme").read_text()
    assert made not in [tab.document.view.hit_source for tab in user.workspace.all_tabs]


def test_the_offer_of_memes_sites_goes_with_its_motifs(user, tmp_path):
    user.open(ROWS, "rows.fa")
    for text, is_offered in ((SITES, True), (SITES, True), (MOTIF, False)):
        with user.answering(pick_file(written(tmp_path, "motifs.txt", text))):
            press("Ctrl+O")
        assert user.tab.offers.isVisible() == is_offered
