import itertools
import math
import subprocess
import sys
from statistics import NormalDist

import openpyxl
import pandas as pd
import pytest

import xl_capstaff as cs
from tests.report.reading import PRICES, figure_of, parts, rows_of, table_of, text_of
from tests.samples import EXPECTED, REFERENCE, ROOT, history_of, real_data
from xl_capstaff.excel.new_workbook import new_workbook

MONTH = REFERENCE / "month.csv"
WEEK = cs.Targets([4000, 5000, 0, 4500, 7000, 3000, 4800], [f"2026-04-{day:02}" for day in range(6, 13)])


def counted_up(model, level=0.95):
    """The paper's equation (4) by trying each number of agents, with the reference estimates of the month."""
    mu, sigma = (EXPECTED["month.csv"][model]["params"][name] for name in ("mu", "sigma"))

    def enough(agents, target):
        return 1 - NormalDist(mu * agents, sigma * math.sqrt(agents)).cdf(0.9 * target) >= level

    return [next(n for n in itertools.count(1) if enough(n, t)) if t else 0 for t in WEEK.target]


def test_the_summary_has_the_totals_and_the_difference_from_the_plain_average(report):
    summary = report(MONTH, WEEK, model="truncated", agent_cost=11, shrinkage=0.5, working_days=4)["Summary"]
    planned, usual = sum(counted_up("truncated")), sum(counted_up("naive"))
    assert figure_of(summary, "Agent-days in the plan") == planned
    assert figure_of(summary, "Agents on the busiest day") == max(counted_up("truncated"))
    assert figure_of(summary, "Days to roster") == 2 * planned
    people = cs.rota([2 * agents for agents in counted_up("truncated")], working_days=4).people
    assert figure_of(summary, "People to cover every day, at 4 days") == people >= 2 * planned / 4
    assert figure_of(summary, "Agent-days saved") == usual - planned
    assert figure_of(summary, "Cost saved") == 11 * (usual - planned)
    assert figure_of(summary, "Capacity") == pytest.approx(EXPECTED["month.csv"]["truncated"]["params"]["mu"])
    days = pd.read_csv(MONTH)
    assert f"on {(days.resolved >= 0.9 * days.target).sum()} of 31 days" in text_of(summary)
    assert "95% interval" in text_of(summary)


def test_a_plan_above_the_plain_average_is_not_called_a_saving(report):
    unhurried = cs.simulate_history(15, contract=cs.Contract(0.9, 10))
    summary = report(unhurried, WEEK, model="robust", contract=cs.Contract(0.9, 10), agent_cost=11)["Summary"]
    assert figure_of(summary, "Extra cost") == 11 * figure_of(summary, "Extra agent-days") > 0
    assert "saved" not in text_of(summary)


def test_staffing_has_the_plan_and_each_service_level(report):
    staffing = report(MONTH, WEEK, model="truncated")["Staffing"]
    plan = table_of(staffing, "Agents")
    assert [date.date() for date in plan["Date"]] == WEEK.calendar()
    assert plan["Agents"] == counted_up("truncated")
    assert plan["Agents on the plain average"] == counted_up("naive")
    for level in (80, 90, 95, 99):
        heading = f"Agents at {level}%"
        assert table_of(staffing, heading)[heading] == counted_up("truncated", level / 100)
    total = next(row for row in rows_of(staffing) if row[0] == "Total")
    assert total[:6] == ["Total", 28_300, None, None, sum(plan["Agents"]), None]


def test_every_warning_is_on_the_summary(tmp_path):
    plan = cs.write_report(tmp_path / "r.xlsx", REFERENCE / "weak.csv", WEEK)
    summary = text_of(openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"])
    assert "used_robust" in [notice.code for notice in plan.warnings]
    assert all(notice.message in summary for notice in plan.warnings)


def test_without_a_rota_the_headcount_is_called_what_it_is(report):
    book = report(MONTH, WEEK, model="truncated", working_days=4.5)
    equivalents = figure_of(
        book["Summary"], "Full-time equivalents, at 4.5 days a week: a rota may take more"
    )
    assert equivalents == pytest.approx(sum(counted_up("truncated")) / 4.5)
    assert "whole number of working days" in text_of(book["Rota"])


def test_short_days_stand_out(report):
    available = [agents - (day == 1) for day, agents in enumerate(counted_up("truncated"))]
    book = report(MONTH, cs.Targets(WEEK.target, WEEK.dates, available=available), model="truncated")
    assert figure_of(book["Summary"], "Short days") == 1
    (cell,) = (cell for row in book["Staffing"] for cell in row if str(cell.value).startswith("SHORT"))
    assert (cell.value, cell.font.b) == ("SHORT by 1", True)


def test_tabs_come_and_go_with_the_data(report, sample_report):
    always = ["Summary", "Past days", "Estimation", "Data and settings"]
    every = ["Summary", "Staffing", "Rota", *always[1:3], "Backtest", "Economics", "Data and settings"]
    assert openpyxl.load_workbook(sample_report).sheetnames == every
    short = report(cs.simulate_history(15))
    assert short.sheetnames == always
    assert "No targets were given" in text_of(short["Summary"])
    assert "no backtest" in text_of(short["Summary"])


def test_sample_data_is_called_simulated(report, sample_report):
    assert "90 days of this history are simulated" in text_of(
        openpyxl.load_workbook(sample_report)["Summary"]
    )
    assert "simulated" not in text_of(report(MONTH)["Summary"])


def test_days_without_dates_are_numbered(report):
    past = cs.simulate_history(50)
    book = report(cs.History(past.agents, past.resolved, past.target), [4000, 0, 5000], **PRICES)
    assert table_of(book["Staffing"], "Agents")["Day"] == [1, 2, 3]
    assert table_of(book["Past days"], "Resolved")["Row"] == list(range(1, 51))
    assert not any("Date" in row for sheet in book for row in rows_of(sheet))


def test_every_row_is_listed_with_its_fate(report, tmp_path):
    lines = [f"{line}," for line in MONTH.read_text().splitlines()]
    lines[0] += "exclude"
    lines[20] += "yes"
    lines += ["2026-04-02,100,9000,5000,", "2026-04-03,0,0,0,"]
    (tmp_path / "history.csv").write_text("\n".join(lines))
    (tmp_path / "targets.csv").write_text("date,target,exclude\n2026-04-06,4000,\n2026-04-07,5000,yes\n")
    data = report(tmp_path / "history.csv", tmp_path / "targets.csv", model="truncated", window=30)[
        "Data and settings"
    ]
    listed = table_of(data, "Used or left out")
    fates = dict(zip(listed["Row"], listed["Used or left out"], strict=True))
    assert listed["Row"] == list(range(2, 35))
    assert {row: fate.removeprefix("left out: ") for row, fate in fates.items() if fate != "used"} == {
        2: "before the latest 30 days",
        3: "before the latest 30 days",
        21: "marked exclude",
        33: "above the cap",
        34: "closed day",
    }
    assert table_of(data, "Why")["Row"] == [3]
    settings = dict(zip(*table_of(data, "Setting").values(), strict=True))
    assert (settings["Window"], settings["xl_capstaff version"]) == ("30", cs.__version__)


def test_a_small_unit_of_work_keeps_its_digits(report):
    past = history_of("month.csv")
    book = report(
        cs.History(past.agents, past.resolved / 10_000, past.target / 10_000), [0.48], model="truncated"
    )
    mu = next(row[1] for row in book["Estimation"].iter_rows() if row[0].value == "mu")
    assert mu.value == pytest.approx(EXPECTED["month.csv"]["truncated"]["params"]["mu"] / 10_000)
    assert mu.number_format == "#,##0.00000_)_)"


@pytest.mark.parametrize(
    ("targets", "settings"),
    [
        ([0, 0], PRICES),
        ([4000], {"revenue": 0, "penalty": 0, "agent_cost": 500}),
        ([4000], {"objective": "profit", **PRICES}),
        (WEEK, {"effects": "weekday"}),
        (WEEK, {"model": "refined", "contract": cs.Contract(1, 1.3)}),
    ],
)
def test_unusual_plans_are_shown_as_planned(report, targets, settings):
    expected = cs.plan(MONTH, targets, **settings).table.column("agents")
    assert table_of(report(MONTH, targets, **settings)["Staffing"], "Agents")["Agents"] == expected


def test_a_planning_workbook_brings_its_targets_and_settings(report, tmp_path):
    path = tmp_path / "plan.xlsx"
    new_workbook(path, history_of("month.csv"), WEEK, cs.Settings("truncated", service_level=0.8))
    assert table_of(report(path)["Staffing"], "Agents")["Agents"] == counted_up("truncated", 0.8)
    assert table_of(report(path, model="naive")["Staffing"], "Agents")["Agents"] == counted_up("naive", 0.8)


def test_a_data_frame_of_real_days(report):
    book = report(pd.read_csv(real_data("garment_sewing_daily.csv")), model="truncated")
    # From direct numerical maximisation outside this package, leaving out the two days above the cap.
    assert figure_of(book["Summary"], "Capacity") == pytest.approx(350.3015, abs=1e-3)


def test_every_cell_is_a_value_and_none_is_merged(sample_report):
    sheets = parts(sample_report, "xl/worksheets/")
    assert len(sheets) == 8
    assert not any(sheet.findall(f".//{{*}}{tag}") for sheet in sheets for tag in ("f", "mergeCell"))


def test_nothing_is_written_when_it_is_refused(tmp_path):
    path, data = tmp_path / "report.xlsx", tmp_path / "data.xlsx"
    path.write_bytes(b"mine")
    pd.read_csv(MONTH).to_excel(data, index=False)
    before = data.read_bytes()
    for destination, history, overwrite, message in (
        (path, MONTH, False, "already exists"),
        (data, data, True, "holds the data itself"),
        (tmp_path / "report.pdf", MONTH, True, r"must end in \.xlsx"),
        (path, cs.simulate_history(1), True, "day"),
    ):
        with pytest.raises(cs.CapstaffError, match=message):
            cs.write_report(destination, history, overwrite=overwrite)
    assert (path.read_bytes(), data.read_bytes()) == (b"mine", before)
    assert sorted(tmp_path.iterdir()) == [data, path]


def test_openpyxl_is_not_imported_until_a_report_is_written():
    code = "import sys, xl_capstaff as cs; cs.write_report; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
