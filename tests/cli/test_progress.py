import io
import re
import sys
import threading

import pytest

import xl_capstaff as cs
from xl_capstaff.cli import progress
from xl_capstaff.cli.main import main
from xl_capstaff.cli.terminal import say


class Screen(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written_to = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.written_to.set()


@pytest.fixture
def slow(monkeypatch):
    """As if every step took long."""
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 0)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    past = cs.simulate_history(25, seed=1)
    rows = [
        ",".join(map(str, day))
        for day in zip(past.dates, past.agents, past.resolved, past.target, strict=True)
    ]
    rows += [f"{past.dates[-1] + ahead},,,4800" for ahead in range(1, 8)]
    (tmp_path / "h.csv").write_text("\n".join(["date,agents,resolved,target", *rows]), encoding="utf-8")
    return tmp_path


def stages_of(command, capsys):
    capsys.readouterr()
    assert main(command.split()) == 0
    printed = capsys.readouterr()
    assert not re.search(r"\(\d+ s\)", printed.out)
    return list(dict.fromkeys(re.findall(r"^(.*) \(\d+ s\)$", printed.err, re.MULTILINE)))


@pytest.mark.parametrize(
    ("command", "stages"),
    [
        ("check h.csv", ["Reading the data"]),
        ("plan h.csv --json", ["Reading the data", "Working"]),
        ("backtest h.csv --every 1 --model naive", ["Reading the data", "Estimates: 1 of 5"]),
        ("rota h.csv", ["Reading the data", "Working out the rota"]),
        ("report h.csv -o r.xlsx", ["Reading the data", "Writing the report", "Saving the report"]),
    ],
)
def test_a_slow_command_says_what_it_is_doing(slow, folder, capsys, command, stages):
    assert [stage for stage in stages_of(command, capsys) if stage in stages] == stages


def test_a_large_export_is_counted_in_bytes(slow, folder, capsys):
    tickets = [f"{n},Agent {n % 3},2025-03-0{3 + n % 4} 10:00" for n in range(25_000)]
    (folder / "t.csv").write_text("\n".join(["Ticket ID,Agent,Resolved at", *tickets]), encoding="utf-8")
    assert stages_of("daily t.csv -o d.csv", capsys)[1].startswith("Bytes read from t.csv: ")


def test_so_does_slow_work_on_a_workbook(slow, folder, capsys):
    assert stages_of("new plan.xlsx", capsys) == ["Making the workbook", "Writing the workbook"]
    assert stages_of("refresh plan.xlsx", capsys) == ["Refreshing the workbook", "Writing the workbook"]
    assert stages_of("upgrade plan.xlsx", capsys) == ["Upgrading the workbook"]


def test_quick_work_shows_none(folder, capsys):
    assert stages_of("plan h.csv", capsys) == []


def test_it_goes_on_during_one_long_step_and_is_wiped_before_a_result(slow, monkeypatch):
    screen = Screen()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(sys, "stdout", screen)
    with progress.showing_progress():
        progress.doing("Solving\x1b")
        screen.written_to.clear()
        assert screen.written_to.wait(60)
        say("Done.")
    *lines, wiped, result = screen.getvalue().split("\r")
    assert len(lines) >= 2
    assert all(re.fullmatch(r"Solving  \(\d+ s\)", line) for line in lines)
    assert (wiped, result) == (" " * len(lines[-1]), "Done.\n")
