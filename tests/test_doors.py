"""The same awkward inputs through every door give one answer.

Each door is asked for the agents of each day. The truncated model's are counted from the reference estimates.
"""

import csv
import datetime as dt
import json
from dataclasses import dataclass, field

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.harness.excel import excel
from tests.harness.formulas import cells, columns, counted, formula, sheet_rows
from tests.harness.libreoffice import opened
from tests.report.reading import figure_of, table_of
from xl_capstaff.cli.main import main
from xl_capstaff.excel.new_workbook import new_workbook

HEADINGS, *MONTH = sheet_rows("month.csv")
DAYS = [dt.date(2026, 4, 2), dt.date(2026, 4, 3)]
TARGETS = [["date", "target"], [DAYS[0], 4000], [DAYS[1], 6000]]
STRICT = {"service_level": 0.99, "lower": 0.95, "upper": 1.15, "shrinkage": 0.3}


def in_queues(**queues):
    return [[*HEADINGS, "queue"], *([*day, name] for name, days in queues.items() for day in days)]


def fell_in_the_last_quarter():
    early, late = cs.simulate_history(275, mu=70, seed=1), cs.simulate_history(90, mu=50, seed=2)
    days = np.concatenate(
        [np.column_stack([part.agents, part.resolved, part.target]) for part in (early, late)]
    )
    return [HEADINGS, *([DAYS[0] - dt.timedelta(365 - n), *day] for n, day in enumerate(days.tolist()))]


@dataclass(frozen=True)
class Case:
    """`agents` is None where Python's answer stands for the others. `refusal` is in every refusal."""

    history: list
    targets: list = field(default_factory=lambda: TARGETS)
    settings: dict = field(default_factory=dict)
    agents: list | None = None
    refusal: str | None = None
    # The rows of `queues` and `decisions`.
    tables: dict = field(default_factory=dict)


TRUNCATED = {"model": "truncated"}
OLD_DAYS = [
    [day - dt.timedelta(200), agents, resolved / 2, target] for day, agents, resolved, target in MONTH
]
CASES = {
    "a named model": Case([HEADINGS, *MONTH], settings=TRUNCATED, agents=[counted(4000), counted(6000)]),
    "the default model": Case([HEADINGS, *MONTH]),
    "days before the window": Case(
        [HEADINGS, *OLD_DAYS, *MONTH], settings=TRUNCATED, agents=[counted(4000), counted(6000)]
    ),
    "a window of its own": Case(fell_in_the_last_quarter(), settings={"model": "robust", "window": 60}),
    "every day": Case(fell_in_the_last_quarter(), settings={"window": "all"}),
    "strict terms": Case([HEADINGS, *MONTH], settings=STRICT),
    "profit": Case(
        [HEADINGS, *MONTH], settings={"objective": "profit", "revenue": 0.3, "penalty": 1, "agent_cost": 11}
    ),
    "a weak fit": Case(sheet_rows("weak.csv"), settings=TRUNCATED),
    "queues spelt two ways, one without history": Case(
        in_queues(Mail=MONTH, Chat=MONTH[:2]),
        [
            ["date", "queue", "target"],
            [DAYS[0], "Post", 4000],
            [DAYS[0], " mail", 4000],
            [DAYS[1], "Chat", 10],
        ],
        TRUNCATED,
        [None, counted(4000), None],
    ),
    "terms and decisions": Case(
        in_queues(Mail=MONTH, Chat=MONTH),
        [
            ["date", "queue", "target", "available"],
            *([day, name, 4000, 90] for name in ("Mail", "Chat") for day in DAYS),
        ],
        TRUNCATED,
        [counted(4000), 77, counted(4000, 0.8), counted(4000, 0.8)],
        tables={
            "queues": [["Queue", "Service level", "Shrinkage"], ["chat", "80%", None]],
            "decisions": [["Date", "Queue", "Agents"], [DAYS[1], "Mail", 77]],
        },
    ),
    "queues in the history only": Case(
        in_queues(A=MONTH, B=MONTH), refusal="Add a queue column to the targets"
    ),
    "too few days": Case([HEADINGS, *MONTH[:3]], refusal="too few days: 3 can be used"),
}


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(rows)
    return path


def flags(settings):
    return [text for key, value in settings.items() for text in (f"--{key.replace('_', '-')}", str(value))]


class Doors:
    """Each returns the agents, with None for a day that has no plan, or raises the refusal."""

    def __init__(self, case, folder, capsys):
        self.case, self.folder, self.capsys = case, folder, capsys
        self.files = write(folder / "history.csv", case.history), write(folder / "targets.csv", case.targets)
        self.options = case.settings | {
            key: write(folder / f"{key}.csv", rows) for key, rows in case.tables.items()
        }

    def run(self, *arguments):
        main(list(map(str, arguments)))
        printed, messages = self.capsys.readouterr()
        if self.case.refusal and self.case.refusal in messages:
            raise cs.InputError(messages)
        return printed

    def workbook(self, name="plan.xlsx"):
        sources = ["--history", self.files[0], "--targets", self.files[1]]
        main(["new", *map(str, [self.folder / name, *sources]), *flags(self.options)])
        self.capsys.readouterr()
        return self.folder / name

    def files_in_python(self):
        return cs.plan(*self.files, **self.options).table.column("agents")

    def frames_and_settings(self):
        frames = (pd.DataFrame(rows[1:], columns=rows[0]) for rows in (self.case.history, self.case.targets))
        tables = {key: pd.DataFrame(rows[1:], columns=rows[0]) for key, rows in self.case.tables.items()}
        return cs.plan(*frames, settings=cs.Settings(**self.case.settings), **tables).table.column("agents")

    def command(self, *sources):
        self.run("plan", *(sources or [*self.files, *flags(self.options)]), "-o", self.folder / "plan.csv")
        return numbers(pd.read_csv(self.folder / "plan.csv").agents.tolist())

    def cell(self):
        options = self.case.settings | {key: cells(rows) for key, rows in self.case.tables.items()}
        table = formula("CAPSTAFF_PLAN", cells(self.case.history), cells(self.case.targets), **options)
        if isinstance(table, str):
            raise cs.InputError(table)
        return numbers(columns(table)["Agents"])

    def report(self):
        self.run("report", self.workbook(), "-o", self.folder / "report.xlsx")
        rows = list(openpyxl.load_workbook(self.folder / "report.xlsx")["Staffing"].values)
        top = next(index for index, row in enumerate(rows) if "Agents" in row)
        return numbers(row[rows[top].index("Agents")] for row in rows[top + 1 : top + len(self.case.targets)])

    def refresh(self):
        self.run("refresh", path := self.workbook())
        return numbers(books.column(books.stored(path), "plan_agents"))

    def workbook_in_python(self):
        return cs.plan(self.workbook()).table.column("agents")

    def workbook_with_its_tabs_named(self):
        return self.command(self.workbook(), "--sheet", "History", "--targets-sheet", "targets")

    def saved_as(self, suffix):
        with opened(self.workbook()) as book:
            book.save_as(self.folder / f"saved.{suffix}")
        return self.command(self.folder / f"saved.{suffix}")

    def ods(self):
        return self.saved_as("ods")

    def xls(self):
        return self.saved_as("xls")

    def button(self):
        with excel(self.workbook("plan.xlsm")) as book:
            book.write("Staffing", "F6", None)
            book.press("Staffing")
            if book.value("Staffing", "A2").startswith("NOT REFRESHED"):
                raise cs.InputError(" ".join(text for (text,) in book.read("Staffing", "A3:A4")))
            return numbers(value for (value,) in book.named("plan_agents").DataArray[1:])


def numbers(values):
    return [int(value) if isinstance(value, int | float) and value == value else None for value in values]


QUICK = ("files_in_python", "frames_and_settings", "command", "cell", "report", "refresh")
QUICK += ("workbook_in_python", "workbook_with_its_tabs_named")
SLOW = [
    pytest.param(name, door, marks=pytest.mark.libreoffice)
    for door in ("ods", "xls", "button")
    for name in (
        "strict terms",
        "queues spelt two ways, one without history",
        "too few days",
        "terms and decisions",
    )
]


@pytest.mark.parametrize(("name", "door"), [(name, door) for name in CASES for door in QUICK] + SLOW)
def test_every_door_gives_one_answer(name, door, tmp_path, capsys):
    case = CASES[name]
    doors = Doors(case, tmp_path, capsys)
    if case.refusal:
        with pytest.raises(cs.CapstaffError, match=case.refusal):
            getattr(doors, door)()
    else:
        assert getattr(doors, door)() == (case.agents or doors.files_in_python())


@pytest.fixture
def doors(tmp_path, capsys):
    return lambda *case, **more: Doors(Case(*case, **more), tmp_path, capsys)


def test_every_door_gives_one_safe_target_and_one_headcount(doors):
    door = doors(
        [HEADINGS, *MONTH], [[*TARGETS[0], "available"], *([*day, 120] for day in TARGETS[1:])], STRICT
    )
    plan, book = cs.plan(*door.files, **STRICT), door.workbook()
    (record,), (rota,) = (json.loads(door.run(command, book, "--json")) for command in ("plan", "rota"))
    in_cell = columns(formula("CAPSTAFF_PLAN", cells(door.case.history), cells(door.case.targets), **STRICT))
    door.run("report", book, "-o", door.folder / "report.xlsx")
    report, tabs = openpyxl.load_workbook(door.folder / "report.xlsx"), books.stored(book)
    assert [
        [day["safe_target"] for day in record["days"]],
        in_cell["Safe target"],
        books.column(tabs, "plan_safe_target"),
        table_of(report["Staffing"], "Safe target")["Safe target"],
    ] == [plan.table.column("safe_target")] * 4
    assert [
        rota["people"],
        formula("CAPSTAFF_ROTA", cells(in_cell["Rostered"]), table="people"),
        sum(books.column(tabs, "rota_patterns_people")),
        figure_of(report["Summary"], "People to cover"),
    ] == [cs.rota(plan).people] * 4


def test_a_row_for_each_agent_gives_one_answer_and_names_nobody(doors):
    rows = [["Date", "Agent", "Resolved", "Target"]]
    for day, agents, resolved, target in MONTH:
        shares = np.diff(np.linspace(0, resolved, int(agents) + 1).round()).tolist()
        rows += [[day, f"Surname {number}", share, target] for number, share in enumerate(shares)]
    door, expected = doors(rows, settings=TRUNCATED), [counted(4000), counted(6000)]
    assert [door.files_in_python(), door.command(), door.cell()] == [expected] * 3
    typed = openpyxl.load_workbook(book := door.workbook())
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            typed["History"].cell(number, column, value)
    typed.save(book)
    assert door.command(book) == expected
    door.run("report", book, "-o", door.folder / "report.xlsx")
    said = [door.run(command, book, "--json") for command in ("check", "fit", "plan")]
    said += [str(list(tab.values)) for tab in openpyxl.load_workbook(door.folder / "report.xlsx")]
    assert "Surname" not in "".join(said)


def test_a_comparison_advises_what_the_plan_staffs(doors):
    door = doors(fell_in_the_last_quarter(), settings={"model": "robust"})
    advice = f"Staff {sum(door.files_in_python())} agent-days"
    in_cell = formula("CAPSTAFF_COMPARE", cells(door.case.history), targets=cells(TARGETS))
    assert advice in " ".join(str(row[-1]) for row in in_cell)
    for sources in (door.files, [door.workbook()]):
        assert advice in cs.compare(*sources).conclusion
        assert advice in json.loads(door.run("compare", *sources, "--json"))[0]["conclusion"]


def test_a_fit_follows_a_workbooks_window_and_tells_of_a_shift(doors):
    door = doors(fell_in_the_last_quarter(), settings={"window": 60})
    (record,) = json.loads(door.run("fit", door.workbook(), "--json"))
    assert record["days_used"] == cs.fit(door.folder / "plan.xlsx").days_used == 60
    (record,) = json.loads(door.run("fit", door.files[0], "--json"))
    assert "capacity_shift" in [warning["code"] for warning in record["warnings"]]
    assert "capacity_shift" in [warning.code for warning in cs.fit(door.files[0]).warnings]
    assert "capacity_shift" in [row[0] for row in formula("CAPSTAFF_CHECK", cells(door.case.history))]


def test_a_comparison_staffs_only_its_own_queues_targets(doors):
    door = doors(in_queues(A=MONTH), [["queue", "target"], ["A", 4000], ["B", 9000]])
    comparison = cs.compare(*door.files)
    in_cell = columns(formula("CAPSTAFF_COMPARE", cells(door.case.history), targets=cells(door.case.targets)))
    by_command, failed = json.loads(door.run("compare", *door.files, "--json"))
    answers = (
        comparison.models.column("agents"),
        in_cell["Agents"],
        [m["agents"] for m in by_command["models"]],
    )
    assert [agents[2] for agents in answers] == [counted(4000)] * 3
    assert "other_queues" in [warning.code for warning in comparison.warnings]
    assert "no such queue" in failed["error"]


def test_reading_options_apply_to_a_planning_workbook(tmp_path):
    path = books.month_book(tmp_path)
    with books.edited(path) as book:
        for row, text in enumerate(["04/05/2026", "07/08/2026", "09/10/2026", "11/12/2026"], books.INPUT_ROW):
            book["Targets"].cell(row, 1, text)
    with pytest.raises(cs.InputError, match="--date-order dmy") as refusal:
        cs.plan(path)
    assert "--" not in refusal.value.in_sheet
    assert cs.plan(path, date_order="dmy").table.column("date")[0] == dt.date(2026, 5, 4)
    with pytest.raises(cs.InputError, match='no sheet called "Nowhere"'):
        cs.plan(path, targets_sheet="Nowhere")


@pytest.mark.parametrize(
    ("history", "targets", "options", "message"),
    [
        ("history", [4000], {"sheet": "Past"}, "sheet is for reading a file"),
        ("history", [4000], {"date_order": "dmy"}, "date_order is for reading a file"),
        ("frame", [4000], {"sheet": "Past"}, "A DataFrame has no sheets"),
        ("file", [4000], {"targets_sheet": "Next"}, "--targets-sheet has nothing to apply to"),
        ("file", None, {"targets_columns": {"target": "Goal"}}, "--targets-column has nothing to apply to"),
        ("file", [4000], {"queue": "Mail"}, "no queue column"),
        ("file", [4000], {"settings": {"shrinkage": 0.3}}, "settings must be a Settings"),
        ("file", [4000], {"contract": (0.9, 1.1)}, "must be a Contract"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(doors, history, targets, options, message):
    file = doors([HEADINGS, *MONTH]).files[0]
    source = {"file": file, "frame": pd.read_csv(file), "history": cs.read_history(file)}[history]
    with pytest.raises(cs.InputError, match=message):
        cs.plan(source, targets, **options)


def test_keywords_win_over_settings_and_those_over_a_workbook(tmp_path):
    new_workbook(tmp_path / "plan.xlsx", settings=cs.Settings(**STRICT))
    assert cs.plan(tmp_path / "plan.xlsx", lower=0.8).settings == cs.Settings(**STRICT | {"lower": 0.8})
    chosen = cs.plan(
        tmp_path / "plan.xlsx", settings=cs.Settings(service_level=90, unit="calls"), unit="chats"
    )
    assert chosen.settings == cs.Settings(service_level=0.9, unit="chats")


def test_two_bare_numbers_are_not_offered_for_a_weak_fit():
    for file in ("weak.csv", "no_maximum.csv"):
        message = formula("CAPSTAFF_MU", cells(sheet_rows(file)))
        assert "CAPSTAFF_PLAN" in message
        assert "robust" not in message
