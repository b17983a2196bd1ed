"""A change in capacity and the track record, through every door."""

import json

import numpy as np
import openpyxl
import pytest

import xl_capstaff as cs
from tests.estimation.made_up import codes, message, moving_history
from tests.excel.workbook import books
from tests.harness.formulas import cells, columns, formula
from tests.report.reading import table_of, text_of
from xl_capstaff.cli.main import main
from xl_capstaff.excel.new_workbook import new_workbook

DROPPED = moving_history(np.where(np.arange(60) < 40, 1, 0.8), sigma=25)
ROWS = [
    ["date", "agents", "resolved", "target"],
    *zip(
        map(str, DROPPED.dates),
        *(c.tolist() for c in (DROPPED.agents, DROPPED.resolved, DROPPED.target)),
        strict=True,
    ),
]
PLAN = cs.plan(DROPPED, [4800])
RECORD = [40, PLAN.track_record.expected, int(np.sum(DROPPED.resolved[20:] >= 0.9 * DROPPED.target[20:]))]
HEADINGS = ("Days judged", "Expected to reach the floor", "Reached the floor")


def test_a_change_is_told_once_and_bluntly_only_where_the_model_does_not_follow_it():
    assert codes(PLAN).count("capacity_shift") == 1
    assert "The robust model follows this" in message(PLAN, "capacity_shift")
    assert "shorten the window" in message(cs.plan(DROPPED, [4800], "truncated"), "capacity_shift")


def test_in_json(tmp_path, capsys):
    history, targets = tmp_path / "history.csv", tmp_path / "targets.csv"
    history.write_text("\n".join(",".join(map(str, row)) for row in ROWS), encoding="utf-8")
    targets.write_text("target\n4800\n", encoding="utf-8")
    assert main(["plan", str(history), str(targets), "--json"]) == 0
    (plan,) = json.loads(capsys.readouterr().out)
    assert [plan["track_record"][key] for key in ("days", "expected", "reached")] == pytest.approx(RECORD)
    assert plan["movement"].startswith("Capacity fell by about")


def test_in_a_cell():
    table = columns(formula("CAPSTAFF_TRACK_RECORD", cells(list(map(list, ROWS)))))
    assert [table[heading][0] for heading in HEADINGS] == pytest.approx(RECORD)
    assert "no track record yet" in str(formula("CAPSTAFF_TRACK_RECORD", cells(list(map(list, ROWS[:15])))))


def test_in_the_report(tmp_path):
    cs.write_report(tmp_path / "report.xlsx", DROPPED, [4800])
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Estimation"]
    assert [table_of(sheet, *HEADINGS)[heading][0] for heading in HEADINGS] == pytest.approx(RECORD)
    assert PLAN.fit.movement in text_of(sheet)
    assert table_of(sheet, "Capacity", "Resolved per agent")["Capacity"][-1] == pytest.approx(
        0.8 * 57, rel=0.04
    )


@pytest.mark.parametrize(("name", "live"), [("plan.xlsx", False), ("live.xlsm", True)])
def test_on_the_estimation_tab(tmp_path, name, live):
    new_workbook(tmp_path / name, DROPPED, cs.Targets([4800]), live=live)
    book = books.stored(tmp_path / name)
    words = " ".join(text_of(book["Estimation"]).split())
    assert PLAN.track_record.sentence in words
    assert PLAN.fit.movement in words
    band = books.column(book, "capstaff_course_chart")[3:]
    first, last = band[:4], band[-4:]
    assert first[2] < 57 < first[3]
    assert last[2] < 0.8 * 57 < last[3] < 50
