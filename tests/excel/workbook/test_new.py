import datetime as dt
import re
import zipfile

import openpyxl
import pytest

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.excel.workbook.books import MONTH, TARGETS, agents_for, column, month_book, status, stored, value
from tests.samples import history_of
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.inputs.layout.sources import workbook_in
from xl_capstaff.loading.load import load
from xl_capstaff.loading.planning_workbook import FORMAT_1_NAMES, ReadOnlyBook
from xl_capstaff.planning.settings import Settings
from xl_capstaff.simulation import sample_centre

FORMS = [("plan.xlsx", False), ("plan.xlsm", False), ("live.xlsm", True)]
TABS = ["Staffing", "Estimation", "Quick plan", "History", "Targets", "Settings", "About"]


@pytest.mark.parametrize(("name", "live"), FORMS)
def test_every_form_stores_the_same_results(tmp_path, name, live):
    path = month_book(tmp_path, name, live=live)
    book = stored(path)
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == TABS
    days = list(book["Staffing"].iter_rows(5, 9, 1, 6, values_only=True))
    assert days[0] == ("Date", "Queue", "Target", "Floor", "Cap", "Agents")
    assert days[1][0] == dt.datetime(2026, 4, 2)
    assert [day[5] for day in days[1:]] == [agents_for(target) for target in TARGETS]
    assert books.estimates(book)["mu"] == pytest.approx(MONTH["mu"])
    assert value(book, "what_if_agents") == agents_for(value(book, "what_if_target"))
    assert "31 days" in status(book) == status(book, "Estimation")
    assert ("xl/vbaProject.bin" in books.parts(path)) == (path.suffix == ".xlsm")
    assert is_planning_workbook(path)


def test_only_the_button_form_has_a_button_and_only_the_live_form_has_cell_functions(tmp_path):
    for name, live in FORMS:
        content = b"".join(books.parts(month_book(tmp_path, name, live=live)).values())
        assert content.count(b"CapstaffRefresh</x:FmlaMacro>") == (3 if name == "plan.xlsm" else 0)
        for function in (
            b"PLAN(history_cells,targets_cells,service_level,",
            b"FIT(history_cells,model_used",
        ):
            assert (b">CAPSTAFF_" + function in content) == live


@pytest.mark.parametrize("file", ["weak.csv", "no_maximum.csv", "month.csv"])
def test_the_live_estimates_are_those_that_the_plan_used(tmp_path, file):
    settings = Settings("truncated", window=28, effects="weekday")
    results = new_workbook(
        tmp_path / "live.xlsm", history_of(file), books.targets_of([4000]), settings, live=True
    )
    book = stored(tmp_path / "live.xlsm")
    assert books.estimates(book)["mu"] == pytest.approx(results.plan.fit.mu)
    assert book["Staffing"]["F6"].value == results.plan.table.column("agents")[0]


def test_a_new_workbook_keeps_the_names_of_format_1(tmp_path):
    """Users' formulas and macros rest on them."""
    forms = [stored(month_book(tmp_path, name, live=live)) for name, live in FORMS]
    assert {name for book in forms for name in book.defined_names} >= FORMAT_1_NAMES
    assert [value(book, "capstaff_format") for book in forms] == [2, 2, 2]


def test_the_sample_says_that_it_is_simulated_until_its_days_are_gone(tmp_path):
    new_workbook(tmp_path / "sample.xlsx")
    book = stored(tmp_path / "sample.xlsx")
    assert "90 days in History are simulated" in status(book)
    assert book["History"]["G5"].value == book["Targets"]["E5"].value == "Simulated"
    assert "simulated" not in status(stored(month_book(tmp_path)))


def test_the_samples_targets_are_called_simulated_under_a_real_history(tmp_path):
    new_workbook(tmp_path / "plan.xlsx", history_of("month.csv"), sample_centre()[1])
    assert "14 days in Targets are simulated" in status(stored(tmp_path / "plan.xlsx"))


def test_settings_come_back_as_they_went_in(tmp_path):
    prices = {"revenue": 0.3, "penalty": 1, "agent_cost": 11, "objective": "profit"}
    settings = Settings.checked(
        contract=cs.Contract(0.85, 1.15),
        service_level=99.5,
        shrinkage=30,
        window="all",
        unit="=e-mails",
        **prices,
    )
    new_workbook(tmp_path / "plan.xlsx", history_of("month.csv"), books.targets_of(TARGETS), settings)
    assert load(tmp_path / "plan.xlsx").settings == settings
    book = stored(tmp_path / "plan.xlsx")
    assert column(book, "plan_cost") == [11 * agents for agents in column(book, "plan_agents")]
    assert column(book, "weeks_profit") == [pytest.approx(sum(column(book, "plan_profit")))]
    assert not book["Staffing"].column_dimensions["J"].hidden
    assert "best expected profit" in books.text_of(book["Estimation"])


def test_rows_that_the_reader_left_out_stay_in_history(tmp_path):
    month = history_of("month.csv")
    days = zip(month.dates, month.agents, month.resolved, month.target, strict=True)
    lines = [f"{date},{agents},{resolved},{target}," for date, agents, resolved, target in days]
    odd = [
        "2026-04-02,80,12,4000,yes",
        "2026-04-03,0,0,0,",
        "2026-04-04,,4100,4000,",
        lines[0],
        "2026-04-05,,,5000,",
        "2026-04-06,95,,6000,",
    ]
    source = tmp_path / "days.csv"
    source.write_text("\n".join(["date,agents,resolved,target,exclude", *lines, *odd, "Total,1,2,3,"]))
    new_workbook(tmp_path / "plan.xlsx", cs.read_history(source), settings=books.PAPER)

    book = stored(tmp_path / "plan.xlsx")
    rows = list(book["History"].iter_rows(books.INPUT_ROW + 31, values_only=True))
    assert [row[1:4] + row[5:6] for row in rows] == [
        (80, 12, 4000, "yes"),
        (0, 0, 0, None),
        (None, 4100, 4000, None),
        (month.agents[0], month.resolved[0], month.target[0], None),
        (95, None, 6000, None),  # The day before it has only a target, and is on Targets alone.
        (None, None, None, "yes"),
    ]
    assert rows[-1][6] == "Row 39 of days.csv: total"
    assert value(book, "what_if_mu") == pytest.approx(MONTH["mu"])
    assert column(book, "plan_agents") == [agents_for(5000), agents_for(6000)]


def test_the_button_stands_on_columns_that_are_never_hidden(tmp_path):
    """A button shrinks with the columns under it."""
    path = month_book(tmp_path, "plan.xlsm")
    with zipfile.ZipFile(path) as parts:
        anchor = re.search(rb"<x:Anchor>(.*?)<", parts.read("xl/drawings/vmlDrawing1.vml"))[1]
    first, _, _, _, last, *_ = map(int, anchor.split(b","))
    assert {cell.value for cell in stored(path)["Staffing"][5][first : last + 1]} == {"Agents", "Chance"}


@pytest.mark.parametrize("live", [False, True])
def test_one_queue_failing_leaves_the_others_planned_and_names_stay_text(tmp_path, live):
    path = tmp_path / "plan.xlsm"
    results = new_workbook(path, *books.three_queues(), live=live)
    assert [failure.queue for failure in results.plan.failures] == ["Short"]
    book = stored(path)
    days = [(row[1], row[5]) for row in book["Staffing"].iter_rows(6, 8, values_only=True)]
    assert days == [("Billing", agents_for(4000)), ("=Double", agents_for(4000)), ("Short", "no plan")]
    assert 'NO PLAN for "Short"' in status(book)
    assert not book["Staffing"].column_dimensions["B"].hidden
    words = books.text_of(book["Estimation"])
    assert all(" ".join(warning.split()) in words for warning in results.warnings)
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row)
    assert {cell.data_type for cell in cells if cell.value == "=Double"} == {"s"}


def test_days_without_dates_or_targets(tmp_path):
    month = history_of("month.csv")
    history = cs.History(month.agents, month.resolved, month.target)
    new_workbook(tmp_path / "none.xlsx", history, settings=books.PAPER)
    assert "no days to plan" in status(stored(tmp_path / "none.xlsx"))
    new_workbook(tmp_path / "plan.xlsx", history, cs.Targets([4000]), books.PAPER)
    assert column(stored(tmp_path / "plan.xlsx"), "plan_agents") == [agents_for(4000)]


@pytest.mark.parametrize("live", [False, True])
def test_a_history_with_no_result_still_gets_its_workbook(tmp_path, live):
    with pytest.raises(cs.NotIdentifiedError, match=r"was written.*too few days"):
        new_workbook(tmp_path / "plan.xlsm", history_of("month.csv").take([0, 1]), live=live)
    assert "too few days" in status(stored(tmp_path / "plan.xlsm"))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("plan.csv", {}, "must end in .xlsm"),
        ("plan.xlsx", {"live": True}, "need macros"),
        ("plan.xlsx", {"targets": cs.Targets([1])}, "need a history"),
        ("taken.xlsx", {}, "--overwrite"),
    ],
)
def test_refusals_write_nothing(tmp_path, name, options, message):
    (tmp_path / "taken.xlsx").write_text("mine")
    with pytest.raises(cs.InputError, match=message):
        new_workbook(tmp_path / name, **options)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("taken.xlsx", "mine")]


def is_planning_workbook(path):
    with workbook_in(path) as file:
        return file is not None and ReadOnlyBook(file).is_planning_workbook


def test_other_files_are_not_planning_workbooks(tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "text.xlsx").write_text("date,target")
    assert not any(is_planning_workbook(tmp_path / name) for name in ("other.xlsx", "text.xlsx"))
    with pytest.raises(cs.InputError, match="gone"):
        load(tmp_path / "gone.xlsx")


def test_every_chart_has_axis_titles_and_alternative_text(tmp_path):
    content = books.parts(month_book(tmp_path))
    charts = [part for name, part in content.items() if name.startswith("xl/charts/")]
    assert [chart.count(b"<c:title>") for chart in charts] == [3] * 6
    assert sum(part.count(b' descr="') for name, part in content.items() if "drawings/" in name) == 6
