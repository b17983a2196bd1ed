"""Microsoft's validator finds no error in any kind of file that we write. For format 1, see `released`."""

import pytest

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.harness.validator import validator_errors
from tests.report.reading import PRICES
from xl_capstaff.cli.main import main
from xl_capstaff.excel.macros.project import build_add_in
from xl_capstaff.excel.new_workbook import new_workbook

pytestmark = pytest.mark.validator


def test_the_validator_notices_a_fault(tmp_path):
    path = books.month_book(tmp_path)
    books.replace_in(path, "xl/worksheets/sheet1.xml", "<sheetData>", "<drawing/><sheetData>")
    assert any("unexpected child element" in error for error in validator_errors(path))


@pytest.mark.parametrize("form", [["plan.xlsx"], ["plan.xlsm"], ["plan.xlsm", "--live"]], ids=" ".join)
def test_a_new_workbook(tmp_path, form):
    path = tmp_path / form[0]
    assert main(["new", str(path), *form[1:]]) == 0
    assert validator_errors(path) == []


def test_a_workbook_of_several_queues_refreshed_and_upgraded(tmp_path):
    path = tmp_path / "plan.xlsm"
    new_workbook(path, *books.three_queues())
    for command, status in (("refresh", 1), ("upgrade", 0)):  # One of the queues is too short to fit.
        assert main([command, str(path)]) == status
        assert validator_errors(path) == [], command


def test_a_refresh_that_lengthens_the_tables_and_one_that_fails(tmp_path):
    path = books.month_book(tmp_path)
    for amounts, status in (([4000] * 40, 0), (["lots"], 1)):
        books.set_targets(path, amounts)
        # openpyxl made the edit, and has faults of its own.
        before = validator_errors(path)
        assert main(["refresh", str(path)]) == status
        assert set(validator_errors(path)) <= set(before)


def test_the_add_in(tmp_path):
    path = tmp_path / "capstaff.xlam"
    path.write_bytes(build_add_in())
    assert validator_errors(path) == []


@pytest.mark.parametrize("centre", [cs.sample_centre, books.three_queues])
def test_a_report(tmp_path, centre):
    history, targets, *_ = centre()
    cs.write_report(tmp_path / "report.xlsx", history, targets, **PRICES)
    assert validator_errors(tmp_path / "report.xlsx") == []
