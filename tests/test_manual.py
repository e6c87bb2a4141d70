"""The manual's commands work, its links lead somewhere, and the desktop files install."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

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
