"""What holds for every cell function, and for all that Excel can send. Each call goes through `CallUDF`."""

import datetime as dt
import importlib
import math
from decimal import Decimal

import pytest

from tests.harness.formulas import cells, formula, sheet_rows
from tests.harness.windows import ERRORS, call_udf, xlwings_for_windows
from tests.samples import EXPECTED
from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.cells import known_capacity

MU = pytest.approx(EXPECTED["month.csv"]["truncated"]["params"]["mu"], rel=1e-6)
each_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
# The arguments that people's formulas depend on, from the first release. More may follow them.
PUBLISHED = {
    "FIT": "history model lower upper window queue epsilon left effects",
    "MU": "history model lower upper window queue epsilon left effects",
    "SIGMA": "history model lower upper window queue epsilon left effects",
    "CHECK": "history model lower upper window queue epsilon left effects",
    "AGENTS": "targets mu sigma service_level lower",
    "CHANCE": "agents targets mu sigma lower",
    "PLAN": "history targets service_level model shrinkage lower upper window queue epsilon left effects "
    "speedup_share objective revenue penalty agent_cost",
    "PROFIT_AGENTS": "targets mu sigma revenue penalty agent_cost lower upper",
    "EXPECTED_PROFIT": "agents targets mu sigma revenue penalty agent_cost lower upper",
    "PROFIT_LOSS": "targets mu sigma revenue penalty agent_cost service_level lower upper",
    "IMPLIED_PENALTY": "targets mu sigma revenue agent_cost service_level lower upper",
    "COMPARE": "history lower upper service_level targets table window queue epsilon left objective revenue "
    "penalty agent_cost",
    "BACKTEST": "history model lower upper service_level window split every table queue epsilon left effects "
    "speedup_share objective revenue penalty agent_cost",
}
each_published = pytest.mark.parametrize(
    "function", [f for f in FUNCTIONS if f.name.removeprefix("CAPSTAFF_") in PUBLISHED], ids=lambda f: f.name
)


def required(function):
    usual = {"mu": 57, "sigma": 83.7, "revenue": 0.3, "penalty": 1, "agent_cost": 11, "agents": 49}
    usual |= {"history": cells(sheet_rows("month.csv")), "targets": cells([2000, None, 7000])}
    return {argument.name: usual[argument.name] for argument in function.arguments if not argument.optional}


def flat(result):
    return [value for part in result for value in flat(part)] if isinstance(result, list) else [result]


@pytest.mark.parametrize(("name", "arguments"), PUBLISHED.items())
def test_published_arguments_keep_their_places(name, arguments):
    (function,) = (each for each in FUNCTIONS if each.name == f"CAPSTAFF_{name}")
    assert " ".join(argument.name for argument in function.arguments).startswith(arguments)


@each_function
def test_help_reaches_xlwings_and_fits_excels_limits(function):
    xlwings_for_windows()
    known = getattr(importlib.import_module("xl_capstaff.udfs"), function.name).__xlfunc__
    helps = [known["ret"]["doc"], *(argument["doc"] for argument in known["args"])]
    assert all(20 < len(text) <= 255 and text.isascii() for text in helps)
    # Beyond this, Insert Function garbles the arguments (xlwings' issue 1489).
    assert sum(len(argument["name"]) + 1 for argument in known["args"]) <= 254
    assert not known["volatile"]


@each_published
def test_a_result_holds_only_what_excel_can_take(function):
    for value in flat(formula(function.name, **required(function))):
        assert type(value) in (str, int, float)
        assert math.isfinite(value) if type(value) is float else len(str(value)) <= 255
        assert not str(value).startswith("#")


@each_published
def test_an_error_in_any_argument_is_refused(function):
    for argument in function.arguments:
        result = formula(function.name, **required(function) | {argument.name: cells("#SPILL!")})
        assert result.startswith("#CAPSTAFF:")
        assert "#SPILL!" in result, argument.name


@each_published
def test_an_optional_argument_that_points_at_a_blank_takes_its_default(function):
    blanks = {argument.name: cells(None) for argument in function.arguments if argument.optional}
    assert formula(function.name, **required(function), **blanks) == formula(
        function.name, **required(function)
    )


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("column", [0, 2])
def test_an_error_cell_in_a_history_is_refused_by_its_row_on_the_sheet(error, column):
    rows = sheet_rows("month.csv")
    rows[6][column] = error
    result = formula("CAPSTAFF_MU", cells(rows, sheet="Past", top=10))
    assert result.startswith(f"#CAPSTAFF: Past, row 16: {rows[0][column]} shows {error}.")


@pytest.mark.parametrize("value", [-5, "lots", True, dt.date(2026, 3, 1)])
def test_what_is_no_amount_is_refused_by_row_and_name(value):
    rows = sheet_rows("month.csv")
    rows[3][1] = value
    assert formula("CAPSTAFF_MU", cells(rows)).startswith("#CAPSTAFF: Data, row 4: agents is")


def test_whole_columns_work_and_only_their_used_rows_are_fetched():
    history = cells(sheet_rows("month.csv"), top=3, whole_columns=True)
    assert formula("CAPSTAFF_MU", history) == MU
    assert history.Worksheet.rows_read == 34


def test_bare_columns_currency_text_numbers_and_calculated_arrays():
    rows = [row[1:] for row in sheet_rows("month.csv")[1:]]
    assert formula("CAPSTAFF_MU", cells(rows)) == MU
    assert formula("CAPSTAFF_MU", cells([[Decimal(a), f"{r:.0f}", t] for a, r, t in rows] + [[""] * 3])) == MU
    # What FILTER or HSTACK gives: values with no place on a sheet.
    assert formula("CAPSTAFF_MU", tuple(map(tuple, rows))) == MU


def test_a_range_of_several_blocks_is_refused_since_only_the_first_arrives():
    assert "separate ranges" in formula("CAPSTAFF_MU", cells(sheet_rows("month.csv"), areas=2))


def test_advice_about_the_command_line_is_left_out_of_a_cell():
    result = formula("CAPSTAFF_MU", cells([["agents", "colour", "target"], [1, 2, 3]]))
    assert result.startswith("#CAPSTAFF: Data, row 1")
    assert "--" not in result


def test_a_blank_range_is_not_blamed_on_its_sheet():
    assert formula("CAPSTAFF_MU", cells([[None] * 3] * 5)).startswith("#CAPSTAFF: history is empty")


def test_a_workbook_from_an_earlier_release_passes_fewer_arguments():
    assert call_udf("CAPSTAFF_AGENTS", 2000.0, 57.0, 83.7) == 49


def test_a_workbook_from_a_later_release_is_told_to_update():
    assert "Update xl_capstaff" in call_udf("CAPSTAFF_AGENTS", 2000.0, 57.0, 83.7, 0.95, 0.9, 1.0)


def test_a_bug_of_ours_is_one_line_and_no_traceback(monkeypatch):
    monkeypatch.setattr(known_capacity, "staff", lambda *_: 1 / 0)
    assert formula("CAPSTAFF_AGENTS", 2000, 57, 83.7) == (
        "#CAPSTAFF: Something unexpected went wrong (ZeroDivisionError: division by zero)."
    )
