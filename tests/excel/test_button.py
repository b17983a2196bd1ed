"""How the button's Python starts, and how much it asks of Excel."""

import json
import os
import subprocess
import sys

import pytest

from tests.excel.workbook.books import TARGETS, agents_for, month_book
from tests.harness import com, com_range
from tests.harness.excel import excel
from xl_capstaff.excel import button
from xl_capstaff.excel.macros.xlwings_parts import PYTHON_FLAGS
from xl_capstaff.excel.storage import open_book
from xl_capstaff.excel.workbook import refresh
from xl_capstaff.inputs.formats.areas import LAST_ROW

WATCHED_START = """
import atexit, json, os, sys
threads = []
def watch(event, details):
    if event == "import" and details[0] == "numpy":
        threads.append(os.environ.get("OPENBLAS_NUM_THREADS"))
sys.addaudithook(watch)
atexit.register(lambda: print(json.dumps([threads[0], "xlwings" in sys.modules, "pandas" in sys.modules])))
import xl_capstaff.excel.button as button; button.refresh()
"""


def python(code, folder):
    environment = {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"}
    command = [sys.executable, *PYTHON_FLAGS, "-c", code]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_numpy_is_set_up_before_xlwings_loads_it_and_pandas_is_never_loaded(tmp_path):
    assert json.loads(python(WATCHED_START, tmp_path).stdout) == ["1", True, False]


def test_format_1_macros_do_not_let_a_stray_file_run(tmp_path):
    (tmp_path / "scipy.py").write_text("raise SystemExit('stray')")
    start = "import xlwings.utils; xlwings.utils.prepare_sys_path('false;;;;;;'); "
    assert python(start + "import scipy", tmp_path).stderr.strip() == "stray"
    assert python(start + "import xl_capstaff.udfs, scipy", tmp_path).returncode == 0


@pytest.mark.posix
def test_on_a_mac_one_refresh_runs_at_a_time(tmp_path):
    for _ in range(2):
        with button.only_one_refresh(tmp_path), pytest.raises(SystemExit, match="still running"):
            button.only_one_refresh(tmp_path).__enter__()


def status(book):
    return " ".join(text for (text,) in book.read("Staffing", "A2:A4"))


@pytest.fixture
def book(tmp_path):
    with excel(month_book(tmp_path, "plan.xlsm")) as book:
        yield book


@pytest.fixture
def fetched(monkeypatch):
    """The size of each range read."""
    sizes, value = [], com_range.Range.Value
    counting = value.getter(lambda cells: sizes.append(cells.Count) or value.fget(cells))
    monkeypatch.setattr(com_range.Range, "Value", counting)
    return sizes


@pytest.mark.libreoffice
@pytest.mark.parametrize("last_row", [50_000, LAST_ROW])
def test_cells_that_are_only_formatted_are_not_fetched(book, fetched, last_row):
    book.press("Staffing")
    usual = sum(fetched)
    for tab in ("History", "Targets"):
        sheet = book.workbook.Worksheets(tab)
        sheet.Range(f"K5:AC{last_row}").NumberFormat = "0.0"
        assert sheet.UsedRange.last_row == last_row
    book.write("Targets", "B5", 4500)
    book.document.Sheets.getByName("Targets").Rows.getByIndex(7).IsVisible = False
    fetched.clear()
    book.press("Staffing")
    assert sum(fetched) <= 1.2 * usual
    assert status(book).startswith("Refreshed")
    assert [row[0] for row in book.named("plan_agents").DataArray[1:]] == [
        agents_for(target) for target in (4500, *TARGETS[1:])
    ]


@pytest.mark.libreoffice
def test_a_stray_entry_far_down_is_named_before_anything_is_fetched(book, fetched):
    book.write("History", f"A{LAST_ROW}", "x")
    book.press("Staffing")
    assert 'The tab "History" reaches to cell' in status(book)
    assert str(LAST_ROW) in status(book)
    assert max(fetched) < open_book._MOST_ROWS


@pytest.mark.libreoffice
def test_a_name_is_looked_up_once_and_a_tab_is_checked_for_being_a_copy_once(book, monkeypatch):
    asked, look_up = [], com.Name.__getattribute__

    def counting(name, member):
        if member in ("Name", "RefersTo"):
            asked.append((member, look_up(name, "Name")))
        return look_up(name, member)

    monkeypatch.setattr(com.Name, "__getattribute__", counting)
    book.press("Staffing")
    assert status(book).startswith("Refreshed")
    formulas = [name for member, name in asked if member == "RefersTo"]
    assert len(formulas) == len(set(formulas)) > 30
    assert sum(member == "Name" for member, _ in asked) <= len(book.sheet_names)


@pytest.mark.libreoffice
def test_python_itself_records_a_crash_since_no_macro_waits_on_a_mac(book, monkeypatch):
    seen = []
    monkeypatch.setattr(refresh, "refresh_book", lambda _: 1 / 0)
    monkeypatch.setattr(book, "_on_message", lambda _: seen.append(status(book)))
    book.press("Staffing")
    assert "Python stopped before it had finished" in seen[0]


@pytest.mark.libreoffice
def test_a_chart_loses_the_days_that_a_shorter_window_leaves_out(book):
    book.named("window").Value = 20
    book.press("Staffing")
    assert status(book).startswith("Refreshed")
    assert len(book.named("capstaff_rates_chart").DataArray) == 1 + 20


@pytest.mark.libreoffice
def test_in_the_stand_in_as_in_excel_a_blank_that_is_written_empties_its_cell(book):
    cells = book.workbook.Worksheets("Targets").Range("B5:B7")
    cells.Value = [[""], [None], [1.0]]
    assert cells.count_filled() == 1
