"""On Windows Python under Wine, after `start.py install`, in the user folder that .ci/windows makes."""

import datetime as dt
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import xl_capstaff
from tests.excel.workbook import books
from tests.harness.windows import MISSING
from tests.released.format_1 import format_1_book
from tests.released.release import unpack_release
from xl_capstaff.excel.install.machine import Machine
from xl_capstaff.excel.install.record import recorded_interpreter
from xl_capstaff.excel.install.sample_formulas import SAMPLED, sample_arguments
from xl_capstaff.excel.install.windows import change_user_path, read_registry
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version

pytestmark = pytest.mark.wine
each_release = pytest.mark.parametrize("macros", ["today", "format 1"])
SECONDS = 240


def command_line(macros, kind):
    """As the VBA built it in LibreOffice, for the Python that setup recorded here."""
    lines = json.loads(Path(os.environ["CAPSTAFF_HANDOVER"], "commands.json").read_text(encoding="utf-8"))
    python = recorded_interpreter(Machine.current())
    return (
        lines[macros][kind].replace("<python>", str(python.parent)).replace("<temp>", tempfile.gettempdir())
    )


def capstaff(*arguments, status=0, **options):
    """The command that a new terminal finds."""
    command = [Machine.current().command_folder / "capstaff.exe", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def user_path():
    return str(read_registry(r"HKEY_CURRENT_USER\Environment", "Path")).split(";")


@pytest.fixture
def strays(tmp_path):
    """Excel's current folder, with files that must not run."""
    for name in ("scipy", "xl_capstaff"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('stray')")
    return tmp_path


def test_the_installer_left_a_wheel_a_command_and_a_workbook():
    assert set(" &'ë") <= set(Path.home().name)
    installed = Path(os.environ["LOCALAPPDATA"], "capstaff", "Lib", "site-packages", "xl_capstaff")
    assert Path(xl_capstaff.__file__).samefile(installed / "__init__.py")
    assert user_path().count(str(Machine.current().command_folder)) == 1
    printed = capstaff("doctor", Path.home() / "Documents" / "Staffing plan.xlsm")
    assert "match this computer's xlwings" in printed
    assert "No fault found." in printed


def test_demo_refresh_and_a_file_that_is_held_open(tmp_path):
    capstaff("demo", tmp_path)
    assert "Refreshed" in capstaff("refresh", tmp_path / "plan.xlsm")
    with (tmp_path / "plan.xlsx").open("rb"):
        assert "open in another program" in capstaff("refresh", tmp_path / "plan.xlsx", status=1)


def test_upgrade_and_refresh_of_format_1(tmp_path):
    path = format_1_book(unpack_release(tmp_path / "release"), "button.xlsm", tmp_path)
    capstaff("upgrade", path)
    capstaff("refresh", path)
    assert books.column(books.stored(path), "plan_agents") == list(map(books.agents_for, books.TARGETS))


def test_doctor_says_that_there_is_no_excel_and_names_nobody():
    printed = capstaff("doctor", "--excel", status=1)
    assert "FAULT Excel could not be started" in printed
    assert "Neil" not in printed


def test_a_reader_that_closes_the_pipe_is_no_error(tmp_path):
    command = [sys.executable, "-m", "xl_capstaff", "demo", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.close()
        said = process.stderr.read()
    assert process.returncode == 0, said


def test_the_command_is_taken_off_the_path_and_nothing_else_is(tmp_path):
    before = user_path()
    assert [change_user_path(tmp_path, listed=True) for _ in range(2)] == [True, False]
    assert user_path() == [*before, str(tmp_path)]
    assert change_user_path(tmp_path, listed=False)
    assert user_path() == before


def as_json(rows):
    return [[f"{value:%Y-%m-%d}" if isinstance(value, dt.date) else value for value in row] for row in rows]


def flat(result):
    return [value for part in result for value in flat(part)] if isinstance(result, list) else [result]


@each_release
def test_the_cell_functions_answer_through_the_dll_and_com(macros, strays):
    samples = {name: as_json(rows) for name, rows in sample_arguments().items()}
    functions = [each for each in SAMPLED if macros == "today" or each.name == "CAPSTAFF_AGENTS"]
    request = {
        "dll": str(Path(sys.prefix, f"xlwings64-{xlwings_version()}.dll")),
        "command": command_line(macros, "cells"),
        "calls": [
            (each.name, [MISSING if a.optional else samples[a.name] for a in each.arguments])
            for each in functions
        ],
    }
    caller = [sys.executable, "-P", Path(__file__).with_name("cell_caller.py")]
    done = subprocess.run(
        caller, input=json.dumps(request), cwd=strays, capture_output=True, text=True, timeout=SECONDS
    )
    assert done.returncode == 0, done.stderr
    results = json.loads((strays / "results.json").read_text())
    assert results["CAPSTAFF_AGENTS"] == [[49], [140]]  # tests/reference/expected.json
    for each in functions:
        expected = as_json(each(*(samples[a.name] for a in each.arguments if not a.optional)))
        blanks_as_text = ["" if value is None else value for value in flat(expected)]
        assert flat(results[each.name]) == pytest.approx(blanks_as_text), each.name


@each_release
def test_the_button_gets_through_cmd_as_far_as_looking_for_excel(macros, strays):
    command = command_line(macros, "button")
    log = Path(re.search(r' 2> "(.*)"', command)[1])
    done = subprocess.run(command, cwd=strays, capture_output=True, text=True, timeout=SECONDS)
    said = log.read_text(errors="replace")
    log.unlink()
    assert done.returncode == 1, said
    # xlwings has taken the workbook and the window from the command line, and finds no such window.
    assert re.search(r"button\.py.*in caller.*get_xl_app_from_hwnd", said, re.DOTALL), said
