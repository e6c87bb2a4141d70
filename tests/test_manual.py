"""The manual's commands work, its links lead somewhere, and the desktop files install."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from alnwright.gui.actions.action import Menu, plain_title
from alnwright.gui.actions.table import MENUS
from alnwright.viewing.scheme_files import read_scheme

import generated_docs
from support import ROOT, program, written

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        )
        if "bootstrap.py" not in block
    ]


@pytest.fixture
def run_among_examples(tmp_path):
    shutil.copytree(ROOT / "resources/examples", tmp_path, dirs_exist_ok=True)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return lambda *command: subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )


@pytest.mark.parametrize("block", blocks("sh"))
def test_commands_run(run_among_examples, block):
    if "hmmbuild" in block:
        program("hmmbuild")
    result = run_among_examples(program("bash"), "-e", "-c", block)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("block", blocks("python"))
def test_python_runs(run_among_examples, block):
    result = run_among_examples(sys.executable, "-c", block)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("block", blocks("toml"))
def test_schemes_read(tmp_path, block):
    assert read_scheme(str(written(tmp_path, "scheme.toml", block))).groups


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_the_readme_lists_every_page(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert page is PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")


def titles_of(menu):
    """None for a menu that is made as it opens."""
    if callable(menu.entries):
        return None
    return {plain_title(each.title): titles_of(each) if isinstance(each, Menu) else {} for each in menu.entries if each}


def leads_somewhere(text, titles):
    """Whether the text begins with one of the titles, or with its first words, and goes on rightly after a '>'."""
    for title, inner in titles.items():
        if text.startswith(f"{title} > "):
            return inner is None or leads_somewhere(text.removeprefix(f"{title} > "), inner)
    return any(text.startswith(" ".join(title.split()[:2])) for title in titles)


@pytest.mark.parametrize("page", [page for page in PAGES if page.name != "keys.md"], ids=lambda page: page.name)
def test_each_menu_path_is_in_the_window(page):
    titles = {plain_title(menu.title): titles_of(menu) for menu in MENUS}
    text = " ".join(re.sub(r"(?m)^\| Edit > Make non.*", "", page.read_text(encoding="utf-8")).replace("*", "").split())
    paths = [text[found.start() :][:120] for found in re.finditer(rf"(?<!> )\b({'|'.join(titles)}) > ", text)]
    assert [path for path in paths if not leads_somewhere(path, titles)] == []


def test_the_key_reference_and_the_codes_are_those_of_the_tables():
    assert [
        page.name for page, text in generated_docs.pages().items() if page.read_text(encoding="utf-8") != text
    ] == []
    assert "`unequal-length`" in (ROOT / "docs/checks.md").read_text(encoding="utf-8")


def test_the_desktop_entry_is_installed_and_removed(tmp_path):
    def install(*options):
        script, settings = ROOT / "packaging/install_desktop.py", os.environ | {"XDG_DATA_HOME": str(tmp_path)}
        subprocess.run([sys.executable, script, *options], env=settings, check=True, capture_output=True)

    install("--program", sys.executable)
    assert f'Exec="{sys.executable}" view %F' in (tmp_path / "applications/alnwright.desktop").read_text()
    install("--remove")
    assert not list(tmp_path.rglob("alnwright*"))
