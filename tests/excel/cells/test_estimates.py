"""FIT, MU, SIGMA and CHECK. Expected values are from tests/reference/expected.json."""

import pytest

import xl_capstaff as cs
from tests.harness.formulas import cells, columns, formula, sheet_rows, two_queues
from tests.samples import EXPECTED, history_of
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.planning import estimate

MONTH = cells(sheet_rows("month.csv"))
TRUNCATED = EXPECTED["month.csv"]["truncated"]


@pytest.mark.parametrize("model", ["naive", "censored", "truncated"])
def test_the_table_and_the_bare_numbers(model):
    rows = {label: rest for label, *rest in formula("CAPSTAFF_FIT", MONTH, model.title())}
    expected = EXPECTED["month.csv"][model]
    for name in ("mu", "sigma"):
        assert rows[name][0] == pytest.approx(expected["params"][name], rel=1e-6)
        assert rows[name][1] == pytest.approx(expected["stderr"][name], rel=1e-4)
        assert formula(f"CAPSTAFF_{name.upper()}", MONTH, model) == rows[name][0]
    assert rows["loglik"][0] == pytest.approx(expected["loglik"], abs=1e-5)


@pytest.mark.parametrize(
    "options",
    [
        *({"model": model} for model in MODELS),
        {"model": "censored", "epsilon": "10%"},
        {"model": "double_truncated", "left": 0.7},
        {"model": "truncated", "effects": "weekday"},
    ],
    ids=str,
)
def test_every_model_and_option_gives_what_python_gives(options):
    table = formula("CAPSTAFF_FIT", MONTH, lower=85, upper="112%", **options)
    fit = cs.fit(history_of("month.csv"), contract=cs.Contract(0.85, 1.12), **options)
    assert fit.params.items() <= {(label, value) for label, value, *_ in table}


def test_every_day_is_used_unless_a_window_is_given():
    rows = sheet_rows("year.csv")
    mu = EXPECTED["year.csv"]["truncated"]["params"]["mu"]
    assert formula("CAPSTAFF_MU", cells(rows)) == pytest.approx(mu, rel=1e-6)
    assert formula("CAPSTAFF_MU", cells(rows), window=60) == formula(
        "CAPSTAFF_MU", cells(rows[:1] + rows[-60:])
    )


@pytest.mark.parametrize("name", ["CAPSTAFF_MU", "CAPSTAFF_SIGMA"])
@pytest.mark.parametrize("file", ["weak.csv", "no_maximum.csv"])
def test_no_bare_number_comes_from_a_history_that_cannot_give_one(name, file):
    result = formula(name, cells(sheet_rows(file)))
    assert result.startswith("#CAPSTAFF:")
    assert "CAPSTAFF_PLAN" in result
    assert formula(name, cells(sheet_rows(file)), "robust") > 0


def test_a_weak_table_carries_its_warning():
    table = formula("CAPSTAFF_FIT", cells(sheet_rows("weak.csv")))
    assert any(row[0] == "warning" and "Do not staff" in row[-1] for row in table)


@pytest.mark.parametrize(
    ("file", "code"), [("month.csv", "none"), ("weak.csv", "weak_fit"), ("no_maximum.csv", "not_identified")]
)
def test_check_gives_the_state_of_the_fit(file, code):
    assert formula("CAPSTAFF_CHECK", cells(sheet_rows(file)))[1][0] == code


def test_check_names_days_by_their_rows_and_cuts_no_warning_short():
    rows = sheet_rows("month.csv")
    for row in rows[1:9]:
        row[2] = 1.2 * row[3]
    table = formula("CAPSTAFF_CHECK", cells(rows, top=5))
    lines = [text for code, text in table if code == "above_cap"]
    assert len(lines) > 1
    assert max(map(len, lines)) <= 255
    assert "2026-03-02 (row 6)" in lines[0]
    assert lines[-1].endswith("check it against the contract.")
    assert "23 days" in columns(table)["Warning"][-1]


def test_queues_are_fitted_apart_and_never_pooled():
    history = two_queues("no_maximum.csv")
    assert "several queues" in formula("CAPSTAFF_MU", history)
    assert formula("CAPSTAFF_MU", history, queue=" MAIL") == pytest.approx(
        TRUNCATED["params"]["mu"], rel=1e-6
    )
    assert "busy days" in formula("CAPSTAFF_MU", history, queue=7)
    assert 'only "Mail" and "7"' in formula("CAPSTAFF_MU", history, queue="Chat")
    assert "no queue column" in formula("CAPSTAFF_MU", MONTH, queue="Mail")
    labels = {(row[0], row[-1]) for row in formula("CAPSTAFF_FIT", history)}
    assert {("mu", "Mail"), ("no estimate", "7")} <= labels
    assert ("mu", "7") not in labels
    assert formula("CAPSTAFF_CHECK", history)[-1][1].startswith('Queue "7": ')


@pytest.mark.parametrize("file", ["month.csv", "no_maximum.csv"])
def test_many_cells_fit_a_history_once_and_an_edit_fits_it_again(file, monkeypatch):
    fits, fit_model = [], estimate.fit_model
    monkeypatch.setattr(estimate, "fit_model", lambda *given: fits.append(given) or fit_model(*given))
    rows = sheet_rows(file)
    for name in ["CAPSTAFF_MU", "CAPSTAFF_SIGMA", "CAPSTAFF_FIT", "CAPSTAFF_CHECK"] * 3:
        formula(name, cells(rows, sheet="Counted"))
    assert len(fits) == 1
    rows[5][1] += 1
    formula("CAPSTAFF_MU", cells(rows, sheet="Counted"))
    assert len(fits) == 2
