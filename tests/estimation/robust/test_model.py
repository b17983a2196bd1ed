"""What the robust model promises, on centres whose truth is known."""

import numpy as np
import pytest

import xl_capstaff as cs
from tests.estimation.made_up import changed, codes
from tests.samples import history_of
from xl_capstaff.estimation.numerics.lattice import Accuracy
from xl_capstaff.estimation.robust.model import fit_to_accuracy
from xl_capstaff.simulation import HABITS

MONTH = history_of("month.csv")
FILES = ["month.csv", "weak.csv", "no_maximum.csv"]
TARGETS = [2000, 4800, 9000]


@pytest.mark.parametrize("staffing", ["gut", "plan"])
@pytest.mark.parametrize("habit", HABITS)
def test_a_month_keeps_the_promise_without_waste(habit, staffing):
    random = np.random.default_rng(3)
    months = (cs.simulate_history(habit=habit, staffing=staffing, seed=random) for _ in range(150))
    agents = np.array([cs.fit(month, "robust").staff(4800) for month in months])
    assert cs.chance(agents, 4800, 57, 83.7).mean() >= 0.93
    assert agents.mean() <= 1.08 * cs.staff(4800, 57, 83.7)


@pytest.mark.parametrize(
    ("habit", "words"),
    [
        ("redraw", "anywhere below the cap"),
        ("floor", "between the floor and the cap"),
        ("pace", "between the target and the cap"),
        ("stop", "stops near the cap"),
        (lambda day, random: np.minimum(day.capacity, day.target), "stops near the target"),
        (lambda day, random: day.capacity, "keeps working past the cap"),
    ],
)
def test_a_long_history_gives_the_truth_and_the_habit(habit, words):
    fit = cs.fit(cs.simulate_history(2000, habit=habit), "robust")
    assert fit.mu == pytest.approx(57, abs=3 * fit.stderr["mu"])
    assert fit.sigma == pytest.approx(83.7, abs=3 * fit.stderr["sigma"])
    assert fit.staff(4800) == pytest.approx(cs.staff(4800, 57, 83.7), abs=2)
    assert words in fit.habit
    assert fit.r2 > 0.7
    assert "little_evidence" not in codes(fit)


def test_the_intervals_hold_the_truth():
    fits = [cs.fit(cs.simulate_history(habit="pace", seed=seed), "robust") for seed in range(100)]
    for name, truth in (("mu", 57), ("sigma", 83.7)):
        assert 88 <= sum(fit.interval(name)[0] < truth < fit.interval(name)[1] for fit in fits) <= 99


@pytest.mark.parametrize("file", FILES)
def test_staffing_uses_the_whole_uncertainty(file):
    fit = cs.fit(history_of(file), "robust")
    agents = fit.staff(TARGETS, 0.99)
    assert (fit.chance(agents, TARGETS) >= 0.99).all()
    assert (fit.chance(agents - 1, TARGETS) < 0.99).all()
    assert (agents > cs.staff(TARGETS, fit.mu, fit.sigma, 0.99)).all()


@pytest.mark.parametrize("level", [0.8, 0.95, 0.99])
@pytest.mark.parametrize("file", FILES)
def test_a_much_finer_lattice_gives_the_same_agents(file, level):
    days = history_of(file)
    fine = fit_to_accuracy(days, cs.Contract(), Accuracy(depth=12, overlap=0.95, most_points=10_000))
    assert cs.fit(days, "robust").staff(TARGETS, level) == pytest.approx(fine.staff(TARGETS, level), abs=1)


@pytest.mark.parametrize("unit", [1000, 0.001])
@pytest.mark.parametrize("file", FILES)
def test_the_unit_of_work_does_not_matter(file, unit):
    days = history_of(file)
    fit = cs.fit(days, "robust")
    other = cs.fit(changed(days, resolved=days.resolved * unit, target=days.target * unit), "robust")
    assert (other.mu, other.sigma) == pytest.approx((fit.mu * unit, fit.sigma * unit), rel=1e-9)
    assert other.staff(np.multiply(TARGETS, unit)).tolist() == fit.staff(TARGETS).tolist()
    assert other.loglik == pytest.approx(fit.loglik - len(days) * np.log(unit))


def test_undated_days_in_any_order_give_the_same_fit():
    backwards = cs.History(MONTH.agents[::-1], MONTH.resolved[::-1], MONTH.target[::-1])
    fit = cs.fit(changed(MONTH, dates=None), "robust")
    assert cs.fit(MONTH, "robust").params == cs.fit(MONTH, "robust").params
    assert cs.fit(backwards, "robust").params == pytest.approx(fit.params, rel=1e-12)


@pytest.mark.parametrize("bounds", [(1, 1), (0.9, 0.9), (0.98, 1.02), (0.5, 2), (0.7, 0.8), (1.05, 1.3)])
@pytest.mark.parametrize("habit", ["floor", "stop"])
def test_any_floor_and_cap(habit, bounds):
    contract = cs.Contract(*bounds)
    fit = cs.fit(cs.simulate_history(365, habit=habit, contract=contract), "robust", contract)
    assert fit.staff(4800) == pytest.approx(cs.staff(4800, 57, 83.7, contract=contract), rel=0.06)
