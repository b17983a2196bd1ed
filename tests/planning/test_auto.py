"""The default plan: the paper's number where the robust model bears it out, and a correction elsewhere."""

import json

import numpy as np
import openpyxl
import pytest

import xl_capstaff as cs
from tests.estimation.made_up import codes
from tests.excel.workbook import books
from tests.report.reading import PRICES, text_of
from tests.samples import EXPECTED, REFERENCE, history_of
from xl_capstaff.cli.main import main
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.excel.workbook.refresh import refresh_workbook

TARGETS = [2000, 0, 4800, 7000]
STOPS = cs.simulate_history(90, habit="stop")
CENTRES = [
    cs.simulate_history(days, sigma=sigma, habit=habit, seed=seed)
    for days, sigma, habit in ((31, 84, "redraw"), (90, 84, "redraw"), (90, 20, "redraw"), (90, 84, "pace"))
    for seed in range(6)
] + [cs.simulate_history(90, sigma=30, seed=19)]  # The paper's number stands on every day only now and then.


def plans(history, **settings):
    return (cs.plan(history, TARGETS, model, **settings).queues[0] for model in (None, "truncated", "robust"))


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_the_papers_number_stands_or_is_corrected_and_the_promise_holds(level):
    corrected = 0
    for history in CENTRES:
        auto, paper, robust = plans(history, service_level=level)
        assert ((auto.agents == paper.agents) | (auto.agents == robust.agents)).all()
        assert (auto.chance >= level).all()
        assert (auto.agents <= 1.03 * robust.agents + 1).all()
        stands = (auto.agents == paper.agents).all() and paper.fit.model == "truncated"
        assert auto.fit.model == ("truncated" if stands else "robust")
        assert stands == (auto.correction is None and "used_robust" not in codes(auto))
        corrected += not stands
    assert 0 < corrected < len(CENTRES)


def test_a_days_number_does_not_depend_on_the_other_days():
    for history in CENTRES[::3]:
        alone = [cs.plan(history, [target]).queues[0].agents.item() for target in TARGETS]
        assert cs.plan(history, TARGETS).table.column("agents") == alone


def test_it_says_when_and_why_it_corrected():
    auto, paper, _ = plans(STOPS)
    lowest = f"{np.floor(100 * paper.chance.min()):.0f}%"
    assert auto.correction == (
        "The published method's number was corrected on 3 of 3 open days, where it would have left a chance "
        f"as low as {lowest} of reaching the floor."
    )
    assert "plan_at_risk" not in codes(auto)


def test_staffing_for_profit_is_checked_too():
    auto, paper, robust = plans(STOPS, objective="profit", **PRICES)
    assert (abs(paper.agents - robust.agents) > 2).any()
    assert (abs(auto.agents - robust.agents) <= np.maximum(0.03 * robust.agents, 1)).all()
    assert "earned less" in auto.correction


def test_a_fit_is_still_the_papers():
    assert cs.fit(STOPS, settings=cs.Settings()).model == cs.fit(STOPS).model == "truncated"


def test_a_manager_sees_one_number_and_a_script_both(tmp_path, capsys):
    (tmp_path / "targets.csv").write_text("target\n4800\n")
    sources = [str(REFERENCE / "month.csv"), str(tmp_path / "targets.csv")]
    assert main(["plan", *sources]) == main(["report", *sources, "-o", str(tmp_path / "report.xlsx")]) == 0
    report = " ".join(map(text_of, openpyxl.load_workbook(tmp_path / "report.xlsx")))
    for shown in (capsys.readouterr().out, report):
        assert "Robust agent" not in shown
        assert "Robust at" not in shown
    main(["plan", *sources, "--json"])
    assert json.loads(capsys.readouterr().out)[0]["days"][0]["robust_agents"] > 0


def test_the_workbook_shows_the_second_number_only_beside_a_named_model(tmp_path):
    path = tmp_path / "plan.xlsx"
    new_workbook(path, history_of("month.csv"), books.targets_of([4000]))
    for model, hidden in (("auto", True), ("truncated", False), ("auto", True)):
        with books.edited(path) as book:
            books.named_cells(book, "model")[0].value = model
        refresh_workbook(path)
        book = books.stored(path)
        for name in ("plan_robust_agents", "weeks_robust_agents"):
            heading, value = books.named_cells(book, name)
            assert (book["Staffing"].column_dimensions[heading.column_letter].hidden, value.value > 0) == (
                hidden,
                True,
            )
        assert books.estimates(book)["mu"] == pytest.approx(
            EXPECTED["month.csv"]["truncated"]["params"]["mu"]
        )
