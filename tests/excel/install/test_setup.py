import os
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.install.command_path import add_command, remove_command
from xl_capstaff.excel.install.record import recorded_interpreter
from xl_capstaff.excel.install.setup import set_up, undo
from xl_capstaff.excel.macros.xlwings_parts import mac_script, xlwings_version


def files(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_windows_gets_an_add_in_and_a_record_that_vba_can_read(windows, home):
    set_up(windows)
    written = files(home)
    assert written.keys() == {".capstaff/capstaff.conf", "AppData/Microsoft/Excel/XLSTART/capstaff.xlam"}
    # The format of VBA's Write # statement, in the system's code page and with no byte-order mark.
    assert written[".capstaff/capstaff.conf"] == (
        f'"INTERPRETER_WIN","{windows.python}"\r\n"ADD_WORKBOOK_TO_PYTHONPATH","false"\r\n'
        f'"PYTHONPATH","NUL"\r\n"XLWINGS_VERSION","{xlwings_version()}"\r\n'
    ).encode("cp1252")


def test_undo_leaves_exactly_what_was_there_before(windows, home):
    for own in (home / ".xlwings" / "xlwings.conf", windows.add_in.with_name("xlwings.xlam")):
        own.parent.mkdir(parents=True)
        own.write_text("the user's own")
    before = files(home)
    written = set_up(windows)
    assert before.items() <= files(home).items()
    assert undo(windows) == written
    assert files(home) == before
    assert not windows.own_folder.exists()
    assert undo(windows) == []


def test_a_second_run_does_not_touch_an_add_in_that_excel_may_have_open(windows):
    set_up(windows)
    first = windows.add_in.stat()
    moved = replace(windows, python=windows.python.with_name("other.exe"))
    set_up(moved)
    assert (windows.add_in.stat().st_ino, windows.add_in.stat().st_mtime_ns) == (
        first.st_ino,
        first.st_mtime_ns,
    )
    assert recorded_interpreter(windows) == moved.python


def test_a_failure_leaves_no_record_to_say_that_all_is_ready(windows):
    windows.app_data.write_text("a file where a folder should be")
    with pytest.raises(InputError, match="could not be changed"):
        set_up(windows)
    assert not windows.record.exists()


def test_a_path_outside_the_code_page_is_recorded_by_its_short_name(windows):
    short = Path("C:/Users/ABCDEF~1/python.exe")
    machine = replace(windows, python=Path("C:/Users/Иван/python.exe"), short_path=lambda path: short)
    set_up(machine)
    assert recorded_interpreter(machine) == short


def test_a_path_that_vba_cannot_spell_is_refused_before_anything_is_written(windows, home):
    machine = replace(windows, python=Path("C:/Users/Иван/python.exe"), short_path=lambda path: path)
    with pytest.raises(InputError, match="plain letters"):
        set_up(machine)
    with pytest.raises(InputError, match="non-Unicode programs"):
        set_up(replace(windows, home=home / "Иван"))
    assert files(home) == {}


@pytest.mark.posix
def test_a_mac_gets_the_script_and_a_record_inside_the_sandbox(mac, home):
    set_up(mac)
    written = files(home)
    script = written["Library/Application Scripts/com.microsoft.Excel/capstaff.applescript"]
    assert script.startswith(mac_script())
    assert b"on CanRun(" in script
    assert b"prepare_sys_path" not in script
    record = written["Library/Containers/com.microsoft.Excel/Data/capstaff.conf"]
    assert record.startswith(f'"INTERPRETER_MAC","{home}/.capstaff/python"\n'.encode())
    undo(mac)
    assert files(home) == {}


@pytest.mark.posix
def test_the_recorded_python_starts_unquoted_as_the_mac_script_starts_it(mac):
    set_up(mac)
    command = f'{recorded_interpreter(mac)} -B "--wb=my plan.xlsm"'
    run = subprocess.run(["sh", "-c", command], capture_output=True, text=True)
    assert run.stdout == "-E|-P|-B|--wb=my plan.xlsm|"


@pytest.mark.posix
def test_a_mac_is_not_given_a_sandbox_that_excel_has_not_made(mac, home):
    mac.record.parent.rmdir()
    with pytest.raises(InputError, match="Open it once"):
        set_up(mac)
    assert files(home) == {}


@pytest.mark.posix
def test_a_mac_home_with_a_space_is_refused(mac, home):
    with pytest.raises(InputError, match="capstaff refresh"):
        set_up(replace(mac, home=home / "Ann Lee"))


@pytest.mark.posix
@pytest.mark.parametrize(("shell", "profile"), [("/bin/zsh", ".zshrc"), ("/bin/bash", ".profile")])
def test_a_new_terminal_knows_the_command_until_that_is_undone(mac, home, monkeypatch, shell, profile):
    monkeypatch.setenv("SHELL", shell)
    (home / profile).write_bytes(b"MINE=1")
    for _ in range(2):
        add_command(mac)
    terminal = f'. "$HOME/{profile}"; capstaff plan "my file.csv"; echo $MINE'
    environment = {"HOME": str(home), "PATH": os.defpath}
    run = subprocess.run(["sh", "-c", terminal], env=environment, capture_output=True, text=True)
    assert run.stdout == "-P|-m|xl_capstaff|plan|my file.csv|1\n"
    assert len(remove_command(mac)) == 2
    assert files(home) == {profile: b"MINE=1"}
