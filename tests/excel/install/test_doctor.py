import argparse
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from tests.harness.bare import bare_workbook
from xl_capstaff.base.errors import InputError
from xl_capstaff.cli import doctor_command, setup_command
from xl_capstaff.excel.install import doctor, trial
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.setup import set_up
from xl_capstaff.excel.install.trial import try_python
from xl_capstaff.excel.install.workbook_check import examine_workbook
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version


@pytest.fixture(autouse=True)
def no_trial(monkeypatch):
    """The stand-in Pythons cannot be started. `try_python` has its own tests."""
    monkeypatch.setattr(doctor, "try_python", lambda python: Finding(Verdict.OK, "starts"))


def said(findings, verdict=Verdict.FAULT):
    return "\n".join(str(finding) for finding in findings if finding.verdict is verdict)


def test_no_fault_after_setup_and_its_remedy_before(windows):
    assert "run capstaff setup" in said(doctor.examine(windows))
    set_up(windows)
    assert said(doctor.examine(windows)) == ""


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda pc: pc.python.unlink(), "which is gone"),
        (lambda pc: pc.add_in.unlink(), "capstaff.xlam is missing"),
        (lambda pc: pc.add_in.write_bytes(b"older"), "from another installation"),
        (lambda pc: pc.record.write_bytes(b"\xff\x00junk"), "has not been told where Python is"),
        (lambda pc: next(pc.python.parents[1].glob("xlwings64*")).unlink(), "need xlwings64-"),
    ],
)
def test_each_fault_of_an_installation_is_named(windows, damage, fault):
    set_up(windows)
    damage(windows)
    assert fault in said(doctor.examine(windows))


def test_excel_using_another_python_is_a_fault(windows):
    set_up(windows)
    other = replace(windows, python=windows.python.with_name("other.exe"))
    assert f"another Python: {windows.python}" in said(doctor.examine(other))


@pytest.mark.parametrize(
    ("folder", "note"), [("OneDrive - Acme/env", "synced folder"), ("uv/cache/archive-v0/x", "gets emptied")]
)
def test_a_python_that_will_not_last_gets_a_note(windows, folder, note):
    machine = replace(windows, python=Path("C:/Users/ann", folder, "Scripts/python.exe"))
    assert note in said(doctor.examine(machine), Verdict.NOTE)


def test_policies_are_read_and_a_policy_outranks_the_user(windows):
    def with_registry(read):
        return list(doctor.examine(replace(windows, read_registry=read)))

    set_up(windows)
    child_processes = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
    assert "may not start other programs" in said(
        with_registry(lambda _, name: {child_processes: "1"}.get(name))
    )
    # 2 is Defender's audit mode, which blocks nothing.
    assert said(with_registry(lambda _, name: {child_processes: "2"}.get(name))) == ""
    for by_policy, by_user in ((4, 2), (2, 4)):
        values = {("VBAWarnings", True): by_policy, ("VBAWarnings", False): by_user}
        findings = with_registry(lambda key, name, values=values: values.get((name, "Policies" in key)))
        assert ("trusted folder" in said(findings, Verdict.NOTE)) == (by_policy == 4)


@pytest.mark.posix
def test_a_mac_is_told_of_its_script_and_its_permission(mac):
    set_up(mac)
    assert said(doctor.examine(mac)) == ""
    assert "Automation" in said(doctor.examine(mac), Verdict.NOTE)
    mac.mac_script.unlink()
    assert "capstaff.applescript is missing" in said(doctor.examine(mac))


def test_the_trial_really_starts_python_and_calculates():
    assert try_python(Path(sys.executable)).verdict is Verdict.OK


@pytest.mark.posix
@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ("echo \"ModuleNotFoundError: No module named 'scipy'\" >&2", "No module named 'scipy'"),
        ("echo 0.0.1 49", "would use xl_capstaff 0.0.1"),
        ("exit 1", "it gave no reason"),
    ],
)
def test_the_trial_says_what_went_wrong(mac, script, fault):
    mac.python.write_text(f"#!/bin/sh\n{script}\n")
    assert fault in said([try_python(mac.python)])


def test_the_trial_of_something_that_is_no_program(windows):
    assert "does not start" in said([try_python(windows.python)])


@pytest.fixture
def workbook(tmp_path):
    path = tmp_path / "Ann's plan.xlsm"
    path.write_bytes(bare_workbook(live=False))
    return path


def test_a_sound_workbook_and_one_from_another_xlwings(workbook, windows):
    assert [finding.verdict for finding in examine_workbook(workbook, windows)] == [Verdict.OK]
    with ExcelFile(workbook) as book:
        book.set_module("xlwings", book.get_module("xlwings").replace(xlwings_version(), "0.1.2"))
        book.save()
    assert "made with xlwings 0.1.2" in said(examine_workbook(workbook, windows), Verdict.NOTE)


def test_a_downloaded_workbook(workbook, windows):
    Path(f"{workbook}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3\n")
    assert "Unblock" in said(examine_workbook(workbook, windows))


def test_names_that_a_command_line_would_spoil(workbook, windows):
    renamed = workbook.rename(workbook.with_name("a=$b.xlsm"))
    assert "with = in" in said(examine_workbook(renamed, windows))
    assert "with $ or = " in said(examine_workbook(renamed, replace(windows, system=System.MAC)))


def test_files_that_are_not_our_workbook(workbook, windows):
    workbook.write_bytes(b"not a zip")
    assert "cannot be read" in said(examine_workbook(workbook, windows))
    with pytest.raises(InputError, match="no file"):
        list(examine_workbook(workbook.with_name("absent.xlsm"), windows))


def test_the_commands_from_doctor_through_setup_to_undo(windows, monkeypatch, capsys):
    def run(command, *arguments):
        parser = argparse.ArgumentParser()
        command.add_arguments(parser)
        return command.run(parser.parse_args(arguments)), capsys.readouterr().out.splitlines()[-1]

    monkeypatch.setattr(Machine, "current", lambda: windows)
    assert run(doctor_command) == (1, "1 fault to mend.")
    assert run(setup_command)[0] == 0
    assert run(doctor_command) == (0, "No fault found.")
    assert run(setup_command, "--undo") == (0, f"Removed {windows.record}")
    assert run(doctor_command)[0] == 1


def test_the_trial_finds_a_python_that_runs_stray_files(monkeypatch):
    monkeypatch.setattr(trial, "PYTHON_FLAGS", ("-E",))
    assert "runs stray files in the current folder" in said([try_python(Path(sys.executable))])


@pytest.mark.posix
@pytest.mark.parametrize(
    ("log", "fault"),
    [
        (None, ""),
        ("\n", ""),
        (
            "CommandError: Command failed:\n\t\tOSERROR: -1743\n\t\tCOMMAND: app(pid=1)",
            "Security > Automation",
        ),
        ("Traceback (most recent call last):\nMemoryError\n", "ended with: MemoryError"),
    ],
)
def test_on_a_mac_the_log_of_the_last_refresh_is_read(mac, log, fault):
    if log is not None:
        mac.mac_log.write_text(log)
    found = said(doctor.examine_last_refresh(mac))
    assert fault in found
    assert bool(found) == bool(fault)
