import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xl_capstaff as cs
from tests.report.reading import figure_of, parts, queues, rows_of, table_of, text_of
from xl_capstaff.report.text import tab_names

LONG = "Customer care, second line, Northern region "
# Each queue's name, and its tab by Excel's rules for naming one.
AWKWARD = {
    "=1+1": "=1+1",
    "@x": "@x",
    "-2": "-2",
    "#N/A": "#N A",
    "a\x00b\x1bc": "a b c",
    "'[*?]'": "Queue",
    "summary": "summary (2)",
    "History": "History (2)",
    LONG + "1": "Customer care second line North",
    LONG + "2": "Customer care second line N (2)",
    'R&D <"é">': 'R&D <"é">',
}


def test_an_overview_with_totals_leads_to_each_queue(report):
    history = queues({"Team 10": 18, "Team 2": 18})
    targets = cs.Targets([4000, 5000, 6000], queues=["Team 10", "Team 2", "Team 10"])
    alone = {
        name: cs.plan(history.by_queue()[name], days).table.column("agents")
        for name, days in (("Team 2", [5000]), ("Team 10", [4000, 6000]))
    }
    book = report(history, targets)
    assert [name for name in book.sheetnames if name.startswith("Team")] == ["Team 2", "Team 10"]
    assert table_of(book["Queues"], "Agent-days")["Agent-days"] == [sum(each) for each in alone.values()]
    assert figure_of(book["Summary"], "Agent-days in the plan") == sum(map(sum, alone.values()))
    assert table_of(book["Staffing"], "Agents")["Queue"] == ["Team 10", "Team 2", "Team 10"]
    for name, agents in alone.items():
        assert table_of(book[name], "Agents", "Rostered")["Agents"] == agents
    links = {cell.value: cell.hyperlink.location for cell in book["Queues"]["A"] if cell.hyperlink}
    assert links == {name: f"'{name}'!A1" for name in alone}


def test_a_failed_queue_is_listed_with_its_reason_and_its_rows(tmp_path):
    targets, steps = cs.Targets([4000, 5000], queues=["Old", "New"]), []
    plan = cs.write_report(
        tmp_path / "r.xlsx", queues({"Old": 18, "New": 1}), targets, progress=lambda *step: steps.append(step)
    )
    book, (failure,) = openpyxl.load_workbook(tmp_path / "r.xlsx"), plan.failures
    assert failure.queue == "New"
    assert all(str(failure.error) in text_of(book[tab]) for tab in ("Summary", "Queues", "Warnings"))
    assert "only 1 of the 2 queues" in text_of(book["Summary"])
    assert table_of(book["Staffing"], "Agents")["Agents"][1] is None
    assert table_of(book["Data and settings"], "Used or left out")["Queue"] == ["Old"] * 18 + ["New"]
    assert steps[-1] == (1, 1)


def test_very_many_queues_go_without_the_slowest_detail_and_say_so(report, monkeypatch):
    monkeypatch.setattr("xl_capstaff.report.write.MOST_IN_FULL", 1)
    history, targets = queues({"A": 50, "B": 18}), cs.Targets([4000, 5000], queues=["A", "B"])
    brief, full = report(history, targets), report(history, targets, in_full=True)
    for detail in ("The models side by side", "Estimates over time", "What would each model have staffed"):
        assert detail in text_of(full["A"])
        assert detail not in text_of(brief["A"])
    for tab in ("Summary", "A", "B"):
        assert "the report leaves out" in text_of(brief[tab])
        assert "the report leaves out" not in text_of(full[tab])
    for tab in ("Queues", "Staffing", "Warnings"):
        assert text_of(brief[tab]) == text_of(full[tab])


def test_without_targets_it_lists_capacity_only(report):
    book = report(queues({"A": 18, "B": 18}))
    assert "Staffing" not in book.sheetnames
    assert list(table_of(book["Queues"], "Capacity")) == [
        "Queue",
        "Model",
        "Capacity",
        "95% from",
        "95% to",
        "Warnings",
    ]


def test_a_row_that_names_no_queue_is_listed_once(report):
    history = queues({"A": 18, "B": 18})
    frame = pd.DataFrame().assign(
        queue=history.queues, agents=history.agents, resolved=history.resolved, target=history.target
    )
    frame.loc[len(frame)] = ["Total", *frame[["agents", "resolved", "target"]].sum()]
    rows = table_of(report(frame)["Data and settings"], "Used or left out")["Row"]
    assert len(rows) == len(set(rows)) == 37


def test_awkward_names_stay_text_and_get_tabs(report, tmp_path):
    targets = cs.Targets([4000] * len(AWKWARD), queues=AWKWARD)
    book = report(queues(dict.fromkeys(AWKWARD, 12)), targets, title="=2+2", unit="=3+3\x07")
    assert not any(sheet.findall(".//{*}f") for sheet in parts(tmp_path / "report.xlsx", "xl/worksheets/"))
    assert (book["Summary"]["A1"].value, book["Summary"]["A1"].quotePrefix) == ("=2+2", True)
    cells = [cell for cell in book["Queues"]["A"] if cell.hyperlink]
    shown = {name.replace("\x00", " ").replace("\x1b", " "): tab for name, tab in AWKWARD.items()}
    assert {cell.value: cell.hyperlink.location[1:-4] for cell in cells} == shown
    assert {cell.data_type for cell in cells} == {"s"}
    assert all(rows_of(book[tab])[0][0].startswith(f"Queue: {name}") for name, tab in shown.items())


def test_text_that_looks_like_an_escape_is_itself_escaped(report):
    # ECMA-376 Part 1, ST_Xstring: a literal _x0041_ is written _x005F_x0041_.
    assert report(cs.simulate_history(12), title="_x0041_")["Summary"]["A1"].value == "_x005F_x0041_"


@given(st.lists(st.text(st.characters() | st.sampled_from("'aA:😀 "), max_size=40), max_size=5))
def test_any_names_give_legal_and_distinct_tabs(names):
    tabs = tab_names(names * 3, taken=["A"])
    assert len({tab.lower() for tab in (*tabs, "A", "History")}) == 3 * len(names) + 2
    for tab in tabs:
        assert 1 <= len(tab.encode("utf-16-le")) // 2 <= 31
        assert not set(tab) & set("[]:*?/\\'\0\n")


def test_where_every_queue_fails_there_is_no_report(tmp_path):
    with pytest.raises(cs.CapstaffError, match='Queue "A"'):
        cs.write_report(tmp_path / "r.xlsx", queues({"A": 1, "B": 1}))
    assert not list(tmp_path.iterdir())
