"""Every door says what it read, and takes a row for each agent and day."""

import json

import openpyxl
import pytest

import xl_capstaff as cs
from tests.inputs.layouts import ONE_QUEUE, made_up
from tests.inputs.tables import days_of, march
from tests.inputs.writers import write_book, write_text
from xl_capstaff.cli.main import main
from xl_capstaff.excel.cells.plan_function import capstaff_plan

DAYS = made_up(length=21, start=march(1))["Billing"]
AGENTS = ONE_QUEUE["agents, with the day's target"](DAYS)
COMING = [["Date", "Target"], [march(23), 400], [march(24), 500]]
# The eleventh of 21, in order of size.
TYPICAL = [sorted(day[column] for day in DAYS)[10] for column in (1, 2, 3)]
TYPICAL_DAY = "A typical day: {} agents, {} resolved, target {}.".format(*TYPICAL)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_book(tmp_path / "agents.xlsx", {"Notes": [["Read me"]], "Export": [*AGENTS, ["Total", None, 9, 9]]})
    write_text(tmp_path / "targets.csv", COMING)

    def command(*arguments):
        status = main(arguments)
        return status, " ".join("".join(capsys.readouterr()).split())

    return command


def texts_in(path):
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    return " ".join(" ".join(cell for cell in cells if isinstance(cell, str)).split())


def test_check_shows_the_reading_the_first_days_and_every_row_left_out(run):
    status, said = run("check", "agents.xlsx")
    assert status == 0
    assert 'Read agents.xlsx, sheet Export: date, agent, resolved from "Handled" and target.' in said
    assert f"gives 21 days, 2026-03-01 to 2026-03-21. {TYPICAL_DAY}" in said
    assert "2 Sun 2026-03-01 {} {} {}".format(*DAYS[0][1:]) in said
    assert f"{len(AGENTS) + 1} total" in said
    assert "can handle" not in said


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (COMING, "list of targets"),
        ([["Ticket ID", "Agent", "Resolved"], [1, "A", march(2)], [2, "B", None]], "ticket export"),
        ([row[:3] for row in AGENTS], "ticket export"),
        ([["Date", "Agents", "Resolved", "Target"], *DAYS], "history"),
    ],
)
def test_check_knows_each_kind_of_file(run, tmp_path, rows, kind):
    status, said = run("check", str(write_text(tmp_path / "a.csv", rows)), "--json")
    assert (status, json.loads(said)[0]["kind"]) == (0, kind)


def test_check_refuses_a_history_that_lacks_a_column(run, tmp_path):
    path = write_text(tmp_path / "a.csv", [["Date", "Agent", "Resolved", "Plan"], *DAYS])
    status, said = run("check", str(path))
    assert (status, "no column for target" in said) == (1, True)


@pytest.mark.parametrize("command", ["fit", "plan", "rota"])
def test_commands_say_what_they_read(run, command):
    arguments = [command, "agents.xlsx", *["targets.csv"] * (command != "fit"), "--model", "truncated"]
    said = run(*arguments)[1]
    assert ("sheet Export" in said, TYPICAL_DAY in said, "Surname" in said) == (True, True, False)


def test_json_says_it_too(run, capsys):
    main(["fit", "agents.xlsx", "--json"])
    read = json.loads(capsys.readouterr().out)[0]["read"]
    assert (read["history"]["sheet"], read["history"]["columns"]["resolved"]) == ("Export", "Handled")
    assert list(read["typical_day"].values()) == TYPICAL


def test_a_report_and_a_new_workbook_hold_the_days_and_name_nobody(run):
    assert run("report", "agents.xlsx", "targets.csv", "-o", "r.xlsx", "--model", "truncated")[0] == 0
    assert run("new", "p.xlsx", "--history", "agents.xlsx", "--targets", "targets.csv")[0] == 0
    assert days_of(cs.read_history("p.xlsx")) == DAYS
    for name, source in (("r.xlsx", "Read agents.xlsx, sheet Export"), ("p.xlsx", "Read History:")):
        texts = texts_in(name)
        assert (source in texts, TYPICAL_DAY in texts, "Surname" in texts) == (True, True, False)


def test_a_history_without_targets_takes_them_from_the_days_to_plan(tmp_path):
    bare = [row[:3] for row in AGENTS]
    targets = [COMING[0], *(day[::3] for day in DAYS), *COMING[1:]]
    expected = cs.plan(write_text(tmp_path / "whole.csv", AGENTS), [400, 500], "truncated").table.column(
        "agents"
    )
    sources = [
        (write_text(tmp_path / "bare.csv", bare), write_text(tmp_path / "all.csv", targets)),
        (write_book(tmp_path / "both.xlsx", {"Data": bare, "Targets": targets}), None),
    ]
    for history, coming in sources:
        assert cs.plan(history, coming, "truncated").table.column("agents") == expected


def test_rows_of_agents_on_the_history_tab_and_a_copy_of_that_tab(run):
    run("new", "p.xlsx", "--history", "agents.xlsx", "--targets", "targets.csv")
    book = openpyxl.load_workbook("p.xlsx")
    tab = book["History"]
    book.copy_worksheet(tab).title = "History (2)"
    top = next(row[0].row for row in tab.iter_rows() if str(row[0].value).lower() == "date")
    tab.tables.clear()
    tab.delete_rows(top, tab.max_row)
    for row in AGENTS:
        tab.append(row)
    book.save("p.xlsx")
    status, said = run("refresh", "p.xlsx")
    assert (status, TYPICAL_DAY in said, '"History (2)" too' in said, "Surname" in said) == (
        0,
        True,
        True,
        False,
    )


def test_a_range_of_agents_and_targets_with_dates_across(tmp_path):
    history = [[*AGENTS[0], "Queue"], *([*row, queue] for queue in "AB" for row in AGENTS[1:])]
    targets = [["Queue", march(23), march(24)], ["A", 400, 500], ["B", 500, 400]]
    small, large = cs.plan(write_text(tmp_path / "a.csv", AGENTS), [400, 500], "truncated").table.column(
        "agents"
    )
    head, *days = capstaff_plan(history, targets, model="truncated")
    assert [day[head.index("Agents")] for day in days] == [small, large, large, small]
