"""`doctor --excel`, through xlwings' Windows code, with LibreOffice for Excel."""

import threading
from dataclasses import replace

import pytest

from tests.harness.automation import Automation, started_by_xlwings
from tests.harness.windows import ComError, xlwings_for_windows
from xl_capstaff.cli.main import main
from xl_capstaff.excel import button
from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.cells.spills import FAILURE_MARK
from xl_capstaff.excel.install import doctor, excel_check, excel_steps, sample_formulas
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.setup import set_up


@pytest.fixture
def check(windows, monkeypatch, capsys):
    """Runs the command where Windows answers a request for Excel by calling `start`."""
    set_up(windows)
    monkeypatch.setattr(Machine, "current", lambda: windows)
    monkeypatch.setattr(doctor, "try_python", lambda python: Finding(Verdict.OK, f"{python} starts."))
    # The stand-in is far slower than Excel, and has a time limit of its own.
    monkeypatch.setattr(excel_check, "PATIENCE_SECONDS", 3600)
    xlwings = xlwings_for_windows()
    monkeypatch.setattr(xlwings._xlwindows.Apps, "cleanup", lambda: pytest.fail("kills other Excels"))

    def run(start):
        started_by_xlwings(xlwings, monkeypatch, start)
        return main(["doctor", "--excel"]), capsys.readouterr().out

    return run


def faults(printed):
    return [line for line in printed.splitlines() if line.startswith("FAULT")]


def test_every_cell_function_has_a_sample_that_gives_a_result():
    required = {a.name for f in sample_formulas.SAMPLED for a in f.arguments if not a.optional}
    assert required <= sample_formulas.sample_arguments().keys(), "add it to sample_arguments"
    _, formulas = sample_formulas.formulas_workbook()
    assert [each.function for each in formulas if FAILURE_MARK in str(each.expected)] == []


@pytest.mark.libreoffice
def test_a_sound_excel_passes_and_is_closed_and_the_report_names_nobody(check, windows, tmp_path):
    excel = Automation()
    status, printed = check(lambda: excel)
    assert status == 0, printed
    for passed in ("Refresh gives the agents", "no number", "reopens", *(each.name for each in FUNCTIONS)):
        assert passed in printed
    assert (excel.books, excel.has_quit) == ({}, True)
    assert str(tmp_path) not in printed
    assert "Neil" not in printed


@pytest.mark.libreoffice
def test_wrong_results_are_faults_and_the_users_own_workbook_stays_open(check, monkeypatch):
    def one_too_many(book):
        right = book._on_function
        book._on_function = lambda *call: [[50], [140]] if call[1] == "CAPSTAFF_AGENTS" else right(*call)
        book.recalculate()

    two = [each for each in FUNCTIONS if each.name in ("CAPSTAFF_AGENTS", "CAPSTAFF_CHANCE")]
    monkeypatch.setattr(sample_formulas, "SAMPLED", two)
    monkeypatch.setattr(excel_steps.Steps, "live_workbook", lambda *_: [])
    monkeypatch.setattr(button, "refresh", lambda: None)
    excel = Automation(others=["Budget.xlsx"], prepare=one_too_many)
    status, printed = check(lambda: excel)
    stale, wrong = faults(printed)
    assert "Refresh gives the agents that Python gives? No: Excel has" in stale
    assert wrong.endswith("CAPSTAFF_AGENTS agrees with Python? No: Excel has 50 where Python has 49.")
    assert "ok    CAPSTAFF_CHANCE" in printed
    assert (status, list(excel.books), excel.has_quit) == (1, ["Budget.xlsx"], False)


def test_a_computer_without_excel_is_told_so(check):
    def absent():
        raise ComError("Invalid class string")

    status, printed = check(absent)
    assert status == 1
    assert faults(printed)[0].startswith("FAULT Excel could not be started")
    assert "capstaff refresh" in printed


def test_an_excel_that_hangs_is_given_up_and_not_killed(check, monkeypatch):
    released, excel = threading.Event(), Automation()
    monkeypatch.setattr(excel_check, "PATIENCE_SECONDS", 2)
    status, printed = check(lambda: released.wait(60) and excel)
    assert (status, excel.has_quit) == (1, False)
    assert faults(printed) == ["FAULT Excel did not answer for 2 seconds while starting."]
    released.set()
    for thread in threading.enumerate():
        if thread.name == "excel check":
            thread.join(60)
    assert excel.has_quit


def test_excel_is_not_started_where_it_cannot_work(windows):
    assert "not been set up" in str(*excel_check.check_in_excel(windows))
    assert "no Excel" in str(*excel_check.check_in_excel(replace(windows, system=System.OTHER)))


def test_a_name_is_taken_out_of_any_path(windows):
    machine = replace(windows, home=windows.home.with_name("ann.lee"))
    said = f"{machine.home / 'x'}, {str(machine.python)!r} and \\\\server\\Ann.Lee\\plan.xlsm"
    hidden = excel_check.anonymous(said, machine)
    assert "<home>" in hidden
    assert "<this Python>" in hidden
    assert "lee" not in hidden.lower()
