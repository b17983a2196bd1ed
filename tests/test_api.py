import numpy as np
import pandas as pd
import pytest

import xl_capstaff as cs
from tests.samples import EXPECTED, REFERENCE
from xl_capstaff.cli.main import main

HISTORY = pd.read_csv(REFERENCE / "month.csv")
TARGETS = pd.DataFrame({"date": pd.to_datetime(["2026-04-02", "2026-04-03"]), "target": [4800, 2000]})
AGENTS = cs.staff(TARGETS.target, **EXPECTED["month.csv"]["truncated"]["params"]).tolist()


def test_a_plan_takes_the_reading_options():
    hours = HISTORY.assign(agents=HISTORY.agents * 8).rename(columns={"agents": "Logged"})
    plan = cs.plan(hours, TARGETS, "truncated", columns={"hours": "Logged"}, shift_hours=8)
    assert plan.table.column("agents") == AGENTS


def test_a_series_of_targets_keeps_the_dates_of_its_index():
    plan = cs.plan(HISTORY, pd.Series([4800, 2000], TARGETS.date.tolist(), name="April"))
    assert np.array_equal(plan.queues[0].targets.dates, TARGETS.date)


def test_a_contract_of_the_wrong_kind():
    with pytest.raises(cs.InputError, match="must be a Contract"):
        cs.plan(HISTORY, TARGETS, contract=(0.9, 1.1))


def test_a_workbook_brings_its_targets_sheet(tmp_path):
    book, output = tmp_path / "both.xlsx", tmp_path / "plan.csv"
    with pd.ExcelWriter(book) as writer:
        HISTORY.to_excel(writer, sheet_name="Past", index=False)
        TARGETS.to_excel(writer, sheet_name="Targets", index=False)
    assert cs.plan(book, model="truncated").table.column("agents") == AGENTS
    assert main(["plan", str(book), "--model", "truncated", "-o", str(output)]) == 0
    assert pd.read_csv(output).agents.tolist() == AGENTS


def test_a_history_on_a_sheet_called_targets_is_not_its_own_plan(tmp_path):
    HISTORY.to_excel(tmp_path / "past.xlsx", sheet_name="Targets", index=False)
    with pytest.raises(cs.InputError, match="no days to plan"):
        cs.plan(tmp_path / "past.xlsx")
