from driving import click_button, pick_file, press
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
