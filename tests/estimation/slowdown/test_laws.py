"""Each law's density and mean, against a team simulated from its description."""

import numpy as np
import pytest

from xl_capstaff.base.contract import Contract
from xl_capstaff.estimation.slowdown.habits import habits_under
from xl_capstaff.estimation.slowdown.laws import (
    BELL,
    FLAT,
    TAIL,
    Easing,
    Either,
    FlatOut,
    Landing,
    Recoil,
    Redraw,
    beta,
)
from xl_capstaff.estimation.slowdown.outlook import Outlook

MEAN, SPREAD, DAYS = 1.12, 0.16, 200_000
STEP = 2e-5
SHARES = np.arange(STEP / 2, 3, STEP)


def outlook_at(shares, mean=MEAN, spread=SPREAD):
    return Outlook(shares[:, None], np.full((len(shares), 1), mean), np.full((len(shares), 1), spread))


def density_of(law, outlook):
    loadings = law.loadings(outlook.share[:, 0])
    return sum(function(outlook, *marks)[:, 0] * loading for (function, marks), loading in loadings.items())


def redrawn(random, lowest):
    draws = random.normal(MEAN, SPREAD, 5 * DAYS)
    return draws[(draws > lowest) & (draws < 1.1)][:DAYS]


# A law, the capacity past which it acts, and where those days end.
TEAMS = {
    "flat out": (FlatOut(), 1.1, lambda c, r: c),
    "flat": (Landing(1.1, FLAT, 1, 0.1), 1.1, lambda c, r: r.uniform(1, 1.1, DAYS)),
    "beta": (Landing(1.1, beta(4, 2), 0.9, 0.2), 1.1, lambda c, r: 0.9 + 0.2 * r.beta(4, 2, DAYS)),
    "tail": (Landing(1.1, TAIL, 1.1, -0.05), 1.1, lambda c, r: 1.1 - r.exponential(0.05, DAYS)),
    "bell": (Landing(1, BELL, 1, 0.03), 1, lambda c, r: r.normal(1, 0.03, DAYS)),
    "redraw": (Redraw(-np.inf, 1.1), 1.1, lambda c, r: redrawn(r, -np.inf)),
    "floor": (Redraw(0.9, 1.1), 1.1, lambda c, r: redrawn(r, 0.9)),
    "easing": (Easing(0.9, 1.1), 0.9, lambda c, r: 1.1 - 0.2 * np.exp((0.9 - c) / 0.2)),
    "recoil": (
        Recoil(0.5, 0.9, 1.1),
        1.1,
        lambda c, r: np.where(c < 1.5, 1.1 - (c - 1.1) / 2, r.uniform(0.9, 1, DAYS)),
    ),
    "either": (
        Either(Landing(1.1, FLAT, 1, 0.1), FlatOut(), 0.3),
        1.1,
        lambda c, r: np.where(r.random(DAYS) < 0.3, c, r.uniform(1, 1.1, DAYS)),
    ),
}


@pytest.mark.parametrize(("law", "trigger", "ending"), TEAMS.values(), ids=TEAMS)
def test_a_law_matches_a_simulated_team(law, trigger, ending):
    random = np.random.default_rng(0)
    capacity = random.normal(MEAN, SPREAD, DAYS)
    output = np.where(capacity > trigger, ending(capacity, random), capacity)
    marks = np.arange(0.71, 1.4, 0.02)
    below = np.interp(marks, SHARES, np.cumsum(density_of(law, outlook_at(SHARES))) * STEP)
    assert below == pytest.approx((output[:, None] < marks).mean(axis=0), abs=0.01)
    assert law.expected(outlook_at(np.ones(1))).item() == pytest.approx(output.mean(), abs=0.001)


@pytest.mark.parametrize("bounds", [(0.9, 1.1), (1, 1), (0.5, 1.3), (0.7, 0.8), (1.05, 1.2)])
def test_every_habit_is_a_probability_law_under_any_contract(bounds):
    habits = habits_under(Contract(*bounds))
    outlook = outlook_at(SHARES, mean=bounds[1])
    totals = [density_of(habit.law, outlook).sum() * STEP for habit in habits]
    # Edges give a little for rounding, which adds up to half a percent.
    assert totals == pytest.approx(np.ones(len(habits)), abs=0.01)
    assert sum(habit.prior for habit in habits) == pytest.approx(1)
