import subprocess
import sys

import pytest
from pyopenvba import ExcelFile

from tests.excel.workbook import books
from tests.samples import REFERENCE
from xl_capstaff.base.version import VERSION
from xl_capstaff.cli.main import main


def capstaff(*arguments):
    return main(list(map(str, arguments)))


def test_new_takes_files_and_settings_and_can_start_from_an_older_plan(tmp_path, capsys):
    first, second, targets = tmp_path / "first.xlsx", tmp_path / "second.xlsm", tmp_path / "targets.csv"
    targets.write_text("date,target\n2026-04-02,4000\n")
    given = ("--history", REFERENCE / "month.csv", "--targets", targets, "--service-level", 80)
    assert capstaff("new", first, *given, "--model", "truncated") == 0
    assert f"{books.agents_for(4000, 0.8)} agents a day" in capsys.readouterr().out
    assert capstaff("new", second, "--history", first) == 0
    assert books.column(books.stored(second), "plan_agents") == [books.agents_for(4000, 0.8)]
    assert capstaff("new", first, "--history", first, "--overwrite") == 1
    assert "holds the data itself" in capsys.readouterr().err


def test_new_writes_nothing_from_a_bad_history(tmp_path, capsys):
    (tmp_path / "days.csv").write_text("agents,resolved,target\n5,lots,100\n")
    assert capstaff("new", tmp_path / "plan.xlsx", "--history", tmp_path / "days.csv") == 1
    assert "days.csv, row 2" in capsys.readouterr().err
    assert not (tmp_path / "plan.xlsx").exists()


def test_new_counts_the_rows_left_out_and_says_whose_rows_its_warnings_name(tmp_path, capsys):
    closed, above_the_cap = "2026-04-02,0,0,0\n", "2026-04-03,80,9000,4800\n"
    (tmp_path / "days.csv").write_text((REFERENCE / "month.csv").read_text() + closed + above_the_cap)
    assert (
        capstaff("new", tmp_path / "plan.xlsx", "--history", tmp_path / "days.csv", "--model", "truncated")
        == 0
    )
    printed = capsys.readouterr()
    assert "2 rows left out" in " ".join(printed.out.split())
    assert "row numbers in these warnings are those of plan.xlsx" in printed.err


def test_refresh_does_not_call_a_csv_file_damaged(tmp_path, capsys):
    (tmp_path / "days.csv").write_text("agents,resolved,target\n5,90,100\n")
    assert capstaff("refresh", tmp_path / "days.csv") == 1
    assert "days.csv is not an .xlsx or .xlsm workbook" in capsys.readouterr().err


def test_refresh_exits_1_for_a_failed_queue_and_still_writes_the_others(tmp_path, capsys):
    path = tmp_path / "plan.xlsx"
    books.new_workbook(path, *books.three_queues())
    with books.edited(path) as book:
        book["Targets"]["B5"] = 7000
    assert capstaff("refresh", path) == 1
    assert 'Queue "Short": No plan' in capsys.readouterr().err
    assert books.column(books.stored(path), "plan_agents")[0] == books.agents_for(7000)


def test_refresh_imports_no_library_that_it_does_not_need(tmp_path):
    heavy = ["pandas", "openpyxl", "xlwings", "xlsxwriter", "pyopenvba", "scipy.stats", "scipy.optimize"]
    code = (
        "import sys; from xl_capstaff.cli.main import main; assert main(sys.argv[1:]) == 0; "
        f"assert not set({heavy}) & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, "refresh", books.month_book(tmp_path)], check=True)


@pytest.mark.parametrize(("name", "live"), [("plan.xlsx", False), ("plan.xlsm", False), ("live.xlsm", True)])
def test_upgrade_records_the_version_and_keeps_every_backup(tmp_path, name, live):
    path = books.month_book(tmp_path, name, live=live)
    books.replace_in(path, "xl/sharedStrings.xml", f">{VERSION}<", ">0.0.1<")
    old = path.read_bytes()
    assert capstaff("upgrade", path) == capstaff("upgrade", path) == 0
    assert path.with_stem(f"{path.stem} backup 1").read_bytes() == old
    assert path.with_stem(f"{path.stem} backup 2").exists()
    book = books.stored(path)
    assert books.value(book, "capstaff_release") == VERSION
    assert book["Staffing"]["F6"].value == books.agents_for(4000)
    assert "31 days" in books.status(book)


def test_upgrade_replaces_our_macros_and_keeps_the_users(tmp_path):
    path = books.month_book(tmp_path, "plan.xlsm")
    with ExcelFile(path) as book:
        book.set_module("Capstaff", "' an old release\r\n")
        book.vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        book.save()
    assert capstaff("upgrade", path) == 0
    with ExcelFile(path) as book:
        assert "CapstaffRefresh" in book.get_module("Capstaff")
        assert "Hello" in book.get_module("Mine")


def test_upgrade_refuses_a_newer_format(tmp_path, capsys):
    path = books.month_book(tmp_path)
    with books.edited(path) as book:
        books.named_cells(book, "capstaff_format")[0].value = 3
    assert capstaff("upgrade", path) == 1
    assert "newer xl_capstaff" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [path]
