"""Our VBA and xlwings' own, running in LibreOffice in a workbook that has nothing else."""

import pytest

from tests.harness.bare import bare_workbook
from tests.harness.excel import excel
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version
from xl_capstaff.excel.workbook.status import LONGEST_DETAIL

pytestmark = pytest.mark.libreoffice

# 49 agents for a target of 2,000 and 140 for 7,000: tests/reference/expected.json.
AGENTS = {"B1:B2": "=CAPSTAFF_AGENTS(A1:A2,57,83.7)"}
REFRESH = "xl_capstaff.excel.button.refresh"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "Ann's plan & more.xlsm"
    path.write_bytes(bare_workbook(rows=[[2000], [7000]], formulas=AGENTS))
    return path


def test_a_formula_reaches_python_and_follows_its_inputs(path):
    with excel(path) as book:
        assert book.read("Data", "B1:B2") == [[49], [140]]
        book.write("Data", "A1", 7000)
        book.write("Data", "A2", None)
        assert book.read("Data", "B1:B2") == [[140], [""]]
        book.write("Data", "A2", "=NA()")
        assert book.value("Data", "B1").startswith("#CAPSTAFF: Data, row 2: target shows #N/A")
        assert f'""{book.machine.python}" -E -P -B -c' in book.commands[0]


def test_the_button_starts_the_recorded_python_on_its_own_workbook(path, monkeypatch):
    callers = []

    def refresh():
        import xlwings

        callers.append(xlwings.Book.caller().name)

    monkeypatch.setattr(REFRESH, refresh)
    with excel(path) as book:
        book.press("Data")
        assert (callers, book.messages) == ([path.name], [])
        assert f'"{book.machine.python}" -E -P -B -c' in book.commands[-1]
        assert not any("sys_path" in command for command in book.commands)


def test_a_computer_that_is_not_set_up_says_what_to_run(path):
    with excel(path, set_up=False) as book:
        book.press("Data")
        for text in (book.value("Data", "B1"), book.value("Data", "Z1"), *book.messages):
            assert "not set up yet" in text
            assert "capstaff setup" in text
        assert len(book.messages) == 1


def test_a_python_that_has_gone_says_so(path):
    with excel(path) as book:
        book.python.unlink()
        book.recalculate()
        book.press("Data")
        assert book.value("Data", "B1").startswith("#CAPSTAFF: Python has been moved or removed")
        assert book.value("Data", "Z1").startswith("Python has been moved or removed")


def test_a_crash_is_shown_and_stays_on_the_sheet(path, monkeypatch):
    monkeypatch.setattr(REFRESH, lambda: 1 / 0)
    with excel(path) as book:
        book.press("Data")
        assert "ZeroDivisionError" in book.messages[0]
        assert book.value("Data", "Z1").startswith("Python stopped before it had finished")


def test_a_name_that_xlwings_would_cut_short_is_refused(path):
    with excel(path.rename(path.with_name("a=b.xlsm"))) as book:
        book.press("Data")
        assert "the character =" in book.value("Data", "Z1")
        assert not any("/C" in command for command in book.commands)


def test_a_workbook_made_with_another_xlwings_goes_through_the_add_in(path):
    with excel(path) as book:
        record = book.machine.record
        record.write_text(record.read_text().replace(xlwings_version(), "9.9.9"))
        book.recalculate()
        assert book.value("Data", "B1") == f"'{book.machine.add_in.name}'!CAPSTAFF_AGENTS"


def test_a_file_beside_the_workbook_cannot_choose_the_program(path):
    path.with_name("capstaff.conf").write_text(f'"INTERPRETER_WIN","{path}"\n')
    with excel(path) as book:
        assert book.commands
        assert all(f'""{book.machine.python}"' in command for command in book.commands)


def test_on_a_mac_the_button_asks_the_installed_script_to_start_the_launcher(path):
    with excel(path, mac=True) as book:
        book.press("Data")
        assert book.messages == []
        ((paths, python, code, workbook, *_),) = book.commands
        assert paths.startswith("false;")
        assert (python, workbook) == (str(book.machine.mac_launcher), path.name)
        assert code == "import xl_capstaff.excel.button as button; button.refresh()"
        assert "need Excel for Windows" in book.value("Data", "B1")

        book.python.unlink()
        book.press("Data")
        assert book.value("Data", "Z1").startswith("Python has been moved or removed")


def test_on_a_mac_a_python_that_never_answers_leaves_advice_and_is_not_started_twice(path):
    with excel(path, mac=True) as book:
        book.press("Data")
        assert "Privacy & Security > Automation" in book.value("Data", "Z1")
        assert len(book.value("Data", "Z1")) <= LONGEST_DETAIL
        book.press("Data")
        assert len(book.commands) == 1
        assert "still running" in book.messages.pop()

        book.machine.mac_log.write_text("OSERROR: -1743")
        book.press("Data")
        assert len(book.commands) == 2
        book.write("Data", "Z1", None)  # As Python does when it has finished.
        book.press("Data")
        assert (len(book.commands), book.messages) == (3, [])


def test_on_a_mac_a_name_that_the_shell_would_expand_is_refused(path):
    with excel(path.rename(path.with_name("costs in $US.xlsm")), mac=True) as book:
        book.press("Data")
        assert "the character $" in book.value("Data", "Z1")
        assert book.commands == []
