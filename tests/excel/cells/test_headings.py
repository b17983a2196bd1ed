import pytest

from tests.harness.formulas import cells, counted, formula, sheet_rows
from tests.samples import EXPECTED


def test_a_plan_under_the_users_headings():
    headings = cells([["agents", None, "Cost", "Target"]])
    plan = formula(
        "CAPSTAFF_PLAN",
        cells(sheet_rows("month.csv")),
        cells([4000, None, 7000]),
        model="truncated",
        headings=headings,
    )
    assert plan == [[counted(4000), "", "", 4000], [""] * 4, [counted(7000), "", "", 7000]]


def test_estimates_under_the_users_headings():
    table = formula(
        "CAPSTAFF_FIT", cells(sheet_rows("month.csv")), headings=cells([["Estimate", "Parameter"]])
    )
    assert table[0] == [pytest.approx(EXPECTED["month.csv"]["truncated"]["params"]["mu"]), "mu"]


@pytest.mark.parametrize(
    ("file", "headings", "message"),
    [
        ("month.csv", [["Guess"]], 'no column headed "Guess"'),
        ("month.csv", ["Estimate", "Parameter"], "one row"),
        ("weak.csv", [["Estimate"]], "fit is weak"),
    ],
)
def test_refusals(file, headings, message):
    assert message in formula("CAPSTAFF_FIT", cells(sheet_rows(file)), headings=cells(headings))
