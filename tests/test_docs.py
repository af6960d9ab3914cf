"""The commands and the Python in the docs run, print what the docs say, and link to what exists."""

import re
import shlex
import subprocess
import sys

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def python(*arguments, folder):
    command = [sys.executable, "-X", "utf8", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def squeezed(line):
    return " ".join(line.split())


def run_console(block, folder):
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        run = python("-m", *shlex.split(command, comments=True), folder=folder)
        refused = any(line.startswith("error:") for line in shown)
        assert run.returncode in ((2,) if refused else (0, 1)), (command, run.stderr)
        assert "Traceback" not in run.stderr, command
        printed = [squeezed(line) for line in (run.stdout + run.stderr).splitlines()]
        for line in shown:
            start = squeezed(line).removesuffix("...").strip()
            assert any(each.startswith(start) for each in printed), (command, line)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name
)
def test_the_examples_run(page, tmp_path):
    for language, block in BLOCK.findall(text_of(page)):
        if language == "console":
            run_console(block, tmp_path)
        else:
            run = python("-c", block, folder=tmp_path)
            assert run.returncode == 0, (block, run.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in text_of(PAGES[0])
    ] == []
