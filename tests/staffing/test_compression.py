"""A compressed capacity against the whole one, on made-up points that no model of ours would give."""

import numpy as np
import pytest

from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.compression import outline

DAYS = 120


def drifting(team, points=300):
    """A narrow core, and a wide tail whose weight grows with the days."""
    random, days = np.random.default_rng(team), np.arange(1, DAYS + 1)[:, None]
    is_tail = np.arange(points) % 5 == 0
    spread = np.where(is_tail, 0.15, 0.03)
    mu = 57 * np.exp(random.normal(size=points) * spread - 0.0005 * days)
    weight = np.where(is_tail, 4 * -np.expm1(-0.006 * days), np.exp(-0.006 * days))
    sigma = 5.7 * np.sqrt(team) * random.lognormal(0, 0.2, points)
    return Capacity(
        mu, sigma, weight / weight.sum(axis=1, keepdims=True), np.hypot(spread / 2, 0.002 * days**0.5)
    )


def blend(first, last, share):
    mu, sigma, tau = (np.r_[getattr(first, key), getattr(last, key)] for key in ("mu", "sigma", "tau"))
    return Capacity(mu, sigma, np.r_[(1 - share) * first.weight, share * last.weight], tau)


@pytest.mark.parametrize("team", [3, 100, 2000])
def test_few_points_give_every_day_within_one_agent(team):
    whole, floors = drifting(team), 57 * team * np.array([0.02, 0.5, 1, 2.5])
    kept = outline(whole, DAYS, team)
    assert max(len(each.mu) for each in kept.values()) <= 30
    assert all((each.weight > 0).all() and each.weight.sum() == pytest.approx(1) for each in kept.values())
    for day in range(0, DAYS - 1, 7):
        first, last = max(each for each in kept if each <= day), min(each for each in kept if each > day)
        few = blend(kept[first], kept[last], (day - first) / (last - first))
        for level in (0.1, 0.8, 0.95, 0.999):
            assert (
                abs(few.fewest_agents(floors, level) - whole.on(day).fewest_agents(floors, level)).max() <= 1
            )


def test_one_point_stays_as_it_is():
    (only,) = outline(Capacity.known(57, 80), 1, 100).values()
    assert (only.mu.tolist(), only.sigma.tolist(), only.weight.tolist()) == ([57], [80], [1])
