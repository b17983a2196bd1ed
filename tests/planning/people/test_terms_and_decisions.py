"""A queue on its own terms is planned as it would be alone, and a decision stays with its day."""

import datetime as dt
import json

import pandas as pd
import pytest

import xl_capstaff as cs
from tests.harness.formulas import cells, counted, formula, sheet_rows
from tests.samples import REFERENCE
from xl_capstaff.cli.main import main

YEAR = pd.read_csv(REFERENCE / "year.csv").tail(100)
HISTORY = pd.concat([YEAR.assign(queue=name) for name in ("Billing", "Chat")], ignore_index=True)
DAYS = [dt.date.fromisoformat(YEAR.date.iloc[-1]) + dt.timedelta(day) for day in (1, 2, 4)]
TARGETS = pd.DataFrame({"date": DAYS * 2, "target": 5000, "queue": ["Billing"] * 3 + ["Chat"] * 3})
OWN = {"service_level": 0.99, "lower": 0.95, "upper": 1.2, "shrinkage": 0.25, "model": "censored"}
OWN |= {"window": 45, "revenue": 0.3, "penalty": 1, "agent_cost": 11, "unit": "bills"}


def saved(tmp_path, text):
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    return tmp_path / "table.csv"


def test_each_queue_is_planned_as_it_would_be_alone():
    plan = cs.plan(HISTORY, TARGETS, queues={" billing": OWN}, shrinkage=0.1)
    for queue, settings in zip(plan.queues, (OWN, {"shrinkage": 0.1}), strict=True):
        alone = cs.plan(YEAR, cs.Targets([5000] * 3, DAYS), **settings)
        assert queue.settings == alone.settings
        assert plan.table_of(queue).select(alone.table.keys).rows == alone.table.rows
    assert cs.plan(HISTORY, TARGETS, settings=plan.settings).table == plan.table


def test_fits_comparisons_and_backtests_follow_a_queues_terms(tmp_path, capsys):
    queues, own = {"Billing": {"upper": 1.2, "window": 45}}, {"upper": 1.2, "window": 45}
    mus = pytest.approx([cs.fit(YEAR, **own).mu, cs.fit(YEAR).mu])
    assert [fit.mu for fit in cs.fit_many(HISTORY, queues=queues)] == mus
    assert [fit.mu for fit in cs.fit_many(cs.read_history(HISTORY).by_queue(), queues=queues)] == mus
    HISTORY.to_csv(tmp_path / "h.csv", index=False)
    main(
        [
            "fit",
            str(tmp_path / "h.csv"),
            "--json",
            "--queues",
            str(saved(tmp_path, "Queue,Cap,Window\nBilling,120,45")),
        ]
    )
    assert [record["mu"] for record in json.loads(capsys.readouterr().out)] == mus
    history, terms = (
        cells([list(HISTORY), *HISTORY.to_numpy().tolist()]),
        cells([["Queue", *own], ["Billing", 1.2, 45]]),
    )
    assert [formula("CAPSTAFF_MU", history, queue=name, queues=terms) for name in ("Billing", "Chat")] == mus

    one = {"queue": "Billing", "queues": queues}
    assert cs.compare(HISTORY, **one).models == cs.compare(YEAR, **own).models
    assert cs.reestimate(HISTORY, **one) == cs.reestimate(YEAR, **own)
    assert (
        cs.backtest(HISTORY, models=["naive"], **one).daily
        == cs.backtest(YEAR, models=["naive"], **own).daily
    )


@pytest.mark.parametrize(
    "text",
    [
        "Queue,Service level,Floor,Agent cost\nChat,99%,0.8,11.5\nBilling,,,",
        "queue,--service-level,lower,agent_cost,Note\nCHAT,99,80,11.5,renewed in May",
        "Our contracts\n\nFloor (%);Queue;Service Level;Agent cost;Unused\n80;Chat;0,99;11,50;",
    ],
)
def test_terms_are_read_as_people_write_them(text, tmp_path):
    billing, chat = cs.plan(HISTORY, TARGETS, queues=saved(tmp_path, text)).queues
    assert (billing.settings, chat.settings) == (
        cs.Settings(),
        cs.Settings(service_level=0.99, lower=0.8, agent_cost=11.5),
    )


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("queues", "Queue,Floor\nBiling,80", 'row 2: there is no queue "Biling". Did you mean "Billing"'),
        ("queues", "Queue,Floor\nZzz,80", 'Write "Billing" or "Chat"'),
        ("queues", "Queue,Servce level\nChat,80", 'no column "Servce level". Did you mean Service level'),
        ("queues", "Queue,Floor\nChat,80,7", "column C has no heading"),
        ("queues", "Queue,Floor,lower\nChat,80,70", "two columns are for Floor"),
        ("queues", "Queue,Floor\nChat,80\nchat,70", 'row 3: "chat" has a row already'),
        ("queues", "Queue,Floor\n,80", "row 2 has terms but no queue"),
        ("queues", "Queue,Floor\nChat,120", 'row 2, queue "Chat": The floor .* is above the cap'),
        ("queues", "Queue,Floor\nChat,#N/A", "shows #N/A"),
        ("queues", "Queue,People\nChat,7.5", "People must be a whole number"),
        ("queues", "Floor\n80", "no column headed Queue"),
        ("decisions", "Date,Queue,Agents\n2026-04-01,Chatt,5", 'Did you mean "Chat"'),
        ("decisions", "Date,Agents\n2026-04-01,5", "row 2 has agents but no queue"),
        ("decisions", "Date,Note\n,Soon", "row 2 has no date"),
        ("decisions", "Date,Queue,Agents\n2026-04-01,Chat,-5", "row 2: agents must be a whole number"),
    ],
)
def test_a_slip_is_refused_by_its_row(key, text, message, tmp_path):
    with pytest.raises(cs.InputError, match=message):
        cs.plan(HISTORY, TARGETS, **{key: saved(tmp_path, text)})


def test_a_tab_of_terms_that_is_not_used_is_mentioned(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "own.xlsx") as book:
        for name, frame in {"History": HISTORY, "Targets": TARGETS}.items():
            frame.to_excel(book, sheet_name=name, index=False)
        pd.DataFrame({"Queue": ["Chat"], "Floor": [0.8]}).to_excel(book, sheet_name="Queues", index=False)
    assert "queues_unused" in [notice.code for notice in cs.plan(path).warnings]
    assert cs.plan(path, queues=path).queues[1].settings.contract.lower == 0.8


def test_a_decision_follows_its_date_and_queue():
    rows = [
        [DAYS[1], "chat", 40, "Training"],
        [DAYS[2], None, None, "Audit"],
        [dt.date(2020, 1, 1), "Chat", 1, None],
    ]
    decisions = pd.DataFrame(rows, columns=["Date", "Queue", "Agents", "Note"])
    advised = cs.plan(HISTORY, TARGETS).table.column("agents")
    plan = cs.plan(HISTORY, TARGETS[::-1].reset_index(drop=True), decisions=decisions, shrinkage=0.2)
    days = plan.table.records()[::-1]
    assert [day["agents"] for day in days] == [*advised[:4], 40, advised[5]]
    assert (days[4]["rostered"], days[4]["chance"] < 0.01) == (50, True)
    note = f"You chose 40; the advice was {advised[4]}. Training"
    assert [day["note"] for day in days] == [None, None, "Audit", None, note, "Audit"]
    assert {"decided_fewer"} == {notice.code for notice in plan.warnings} & {"decided_fewer", "plan_at_risk"}


def test_a_decision_that_finds_no_day_is_mentioned():
    decisions = pd.DataFrame({"Date": [DAYS[1] + dt.timedelta(1)], "Agents": [5]})
    for targets in (cs.Targets([5000] * 3, DAYS), [5000]):
        assert "decisions_unused" in [
            notice.code for notice in cs.plan(YEAR, targets, decisions=decisions).warnings
        ]
    with pytest.raises(cs.InputError, match="Keep one of them"):
        cs.plan(YEAR, [5000], decisions=pd.DataFrame({"Date": DAYS[:1] * 2, "Agents": [5, 6]}))


def test_the_cell_takes_decisions():
    targets, decisions = cells([[DAYS[0], 4000], [DAYS[1], 4000]]), cells([["Date", "Agents"], [DAYS[1], 7]])
    given = {"model": "truncated", "decisions": decisions, "headings": cells([["Agents"]])}
    assert formula("CAPSTAFF_PLAN", cells(sheet_rows("month.csv")), targets, **given) == [
        [counted(4000)],
        [7],
    ]
