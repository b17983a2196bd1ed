"""The examples in the manual and in docstrings run, and the manual's links lead somewhere."""

import doctest
import importlib
import re
import shlex
import shutil

import pytest

from benchmarks import picture
from tests.samples import ROOT
from xl_capstaff.cli.main import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(file):
    return file.read_text(encoding="utf-8")


def blocks(page, language):
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE))


def having(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda page: page.name
    )


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    assert main(["demo", str(folder)]) == 0
    return folder


@pytest.fixture
def _in_demo_folder(demo, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(demo, tmp_path / "demo"))


@having("python")
@pytest.mark.usefixtures("_in_demo_folder")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "python"), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted
    assert not failed


@having("console")
@pytest.mark.usefixtures("_in_demo_folder")
def test_commands(page):
    commands = re.findall(r"^\$ (?:capstaff|python start\.py) (.*)", blocks(page, "console"), re.MULTILINE)
    assert commands
    for command in commands:
        assert main(shlex.split(command, comments=True)) == 0, command


@pytest.mark.parametrize(
    "module",
    [
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for file in sorted((ROOT / "xl_capstaff").rglob("*.py"))
        if ">>> " in text_of(file)
    ],
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted
    assert not failed


def test_the_picture_is_of_the_measured_table():
    assert text_of(picture.PICTURE) == picture.drawn(text_of(picture.PAGE))


def test_the_headline_figures_are_those_of_the_measurements():
    rows = re.findall(r"^\| .*% .*", text_of(ROOT / "README.md"), re.MULTILINE)
    assert rows
    assert set(rows) <= set(text_of(picture.PAGE).splitlines())


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
