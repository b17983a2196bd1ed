"""What the manual puts in quotation marks, the program says.

A quotation is looked for in the program's own texts, apart from its figures. A sentence that is put together
from several texts is made by running the program.
"""

import ast
import functools
import re
import tomllib

import numpy as np
import openpyxl
import pytest

import xl_capstaff as cs
from tests.samples import ROOT
from xl_capstaff.cli.main import main
from xl_capstaff.excel.cells.fit_functions import capstaff_mu
from xl_capstaff.excel.cells.ranges import Cells

# What data.md quotes is the headings and cells of users' files.
PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if page.name != "data.md"]
SAID_BY_OTHERS = {
    "Cannot run the macro",  # Excel
    "the source of this file is untrusted",
    "Permission denied",  # Windows
    "Block all Office applications from creating child processes",
    "Block Win32 API calls from Office macros",
    "Not authorized to send Apple events",  # macOS
    "Embedded code requires a valid LICENSE_KEY",  # xlwings
    "please run 'xlwings runpython install'",
    "Could not load xlwings64-….dll",
    "Running...",
    "Productivity Prediction of Garment Employees",  # Titles
    "Work Expands to Fill the Time Available: Capacity Estimation and Staffing Under Parkinson's Law",
}


def manual(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def quotations(page):
    prose = re.sub(
        r"^```.*?^```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE
    )
    return [" ".join(found.split()) for found in re.findall(r'"([^"]+)"', prose)]


def python_texts(source):
    """Each text but the docstrings. An f-string is one text, with a gap for each value."""
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "0" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            yield node.value


def after_a_fall():
    """Capacity drops by a quarter on 3 March, in a team that always works flat out."""
    dates = np.arange("2026-01-05", "2026-04-05", dtype="datetime64[D]")
    rate = np.where(dates < np.datetime64("2026-03-03"), 60, 45) + np.random.default_rng(0).normal(0, 2, 90)
    return cs.fit(cs.History([80] * 90, 80 * rate, [6000] * 90, dates), model="robust").movement


def on_a_short_day():
    return cs.plan(cs.simulate_history(31), cs.Targets([4800], available=[50])).table.column("cover")[0]


def bare(text):
    """Without its figures or capitals."""
    return re.sub(r"\d([\d,.]*\d)?%?", "0", text).lower()


@functools.cache
def said():
    texts = [after_a_fall(), on_a_short_day()]
    for file in ROOT.glob("xl_capstaff/**/*.py"):
        texts += python_texts(file.read_text(encoding="utf-8"))
    for file in ROOT.glob("workbook_template/vba/*"):
        texts += re.findall(r'"([^"\n]*)"', file.read_text(encoding="utf-8"))
    texts.append(str(tomllib.loads((ROOT / "workbook_template" / "texts.toml").read_text(encoding="utf-8"))))
    return bare("\n".join(texts))


def is_said(quotation):
    return bare(quotation) in said()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_quotation_is_the_programs(page):
    assert [each for each in quotations(page) if not is_said(each) and each not in SAID_BY_OTHERS] == []


def test_a_reworded_message_or_a_docstring_does_not_pass():
    assert is_said("SHORT by 18")
    assert not is_said("SHORT of 18")
    assert not is_said(cs.plan.__doc__.splitlines()[0])


def test_every_exception_is_still_quoted():
    assert {each for page in PAGES for each in quotations(page)} >= SAID_BY_OTHERS


def test_every_warning_code_in_the_manual_exists():
    table = manual("command-line.md").partition("## Warnings")[2]
    codes = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", table, re.MULTILINE)))
    assert len(codes) > 30
    assert set(codes) - set(said().splitlines()) == set()


def test_the_example_of_what_was_read(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active.title = "Export"
    book.active.append(["Date", "Staff", "Handled", "Target"])
    for day, change in enumerate((-1, 0, 1), 2):
        book.active.append([f"2026-03-0{day}", 22 + change, 1180 + change, 1200])
    book.save(tmp_path / "march.xlsx")
    assert main(["check", str(tmp_path / "march.xlsx")]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    example = re.search(r"```text\n(Read .*?)```", manual("data.md"), re.DOTALL)[1]
    assert [line for line in example.splitlines() if line not in printed] == []


def test_the_example_of_a_failed_cell():
    days = [["agents", "resolved", "target"], *[[80, 4000, 4200]] * 14, [80, "#N/A", 4200]]
    [[message]] = capstaff_mu(Cells(days, sheet="History"))
    assert f"```text\n{message}\n```" in manual("cell-functions.md")
