import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import xl_capstaff as cs
from tests.samples import EXPECTED
from xl_capstaff.staffing.capacity import Capacity

# Found by counting agents up one by one.
DAYS = EXPECTED["staffing"]["days"]
TARGETS = [day["target"] for day in DAYS]


def test_agents_and_chances_match_the_reference():
    agents = cs.staff(TARGETS, 57, 83.7)
    assert agents.dtype == np.int64
    assert agents.tolist() == [day["agents"] for day in DAYS]
    assert cs.chance(agents, TARGETS, 57, 83.7) == pytest.approx([day["chance"] for day in DAYS], abs=1e-6)


@given(st.floats(1, 1e6), st.floats(0.5, 500), st.floats(0.1, 500), st.floats(0.01, 0.999))
def test_the_agents_are_the_fewest_that_do(target, mu, sigma, level):
    def chance(agents):
        return norm.sf(0.9 * target, mu * agents, sigma * agents**0.5) if agents else 0

    agents = int(cs.staff(target, mu, sigma, level))
    assert chance(agents - 1) - 1e-9 < level <= chance(agents) + 1e-9


@pytest.mark.parametrize("agents", [1, 7, 49, 100, 1234])
def test_a_chance_of_exactly_the_service_level_is_enough(agents):
    target = (57 * agents - norm.ppf(0.7) * 83.7 * agents**0.5) / 0.9
    assert cs.staff([target, target * (1 + 1e-8)], 57, 83.7, 0.7).tolist() == [agents, agents + 1]


def test_without_spread_it_is_plain_division():
    assert cs.staff([100, 101, 0], 9, 0).tolist() == [10, 11, 0]
    assert cs.chance([10, 9], 100, 9, 0).tolist() == [1, 0]


@pytest.mark.parametrize("level", [95, "95%", " 95 % ", "0,95", 0.95])
def test_a_service_level_can_be_typed_any_way(level):
    assert cs.staff(2000, 57, 83.7, level) == 49


@pytest.mark.parametrize("level", [0, 1, 100, "100%", -5, 250, "high", None, float("nan")])
def test_an_impossible_service_level_is_refused(level):
    with pytest.raises(cs.InputError, match="service level"):
        cs.staff(2000, 57, 83.7, level)


def test_shrinkage_is_exact():
    assert cs.rostered([70, 21, 22, 0], 0.3).tolist() == [100, 30, 32, 0]
    with pytest.raises(cs.InputError, match="below 100%"):
        cs.rostered([70], "100%")


def test_an_absurd_target_is_refused():
    with pytest.raises(cs.InputError, match="same unit of work"):
        cs.staff([1e15], 57, 83.7)


def test_agents_and_targets_must_pair_up():
    with pytest.raises(cs.InputError, match="2 numbers of agents for 3 targets"):
        cs.chance([1, 2], [1, 2, 3], 57, 83.7)


@pytest.mark.parametrize("level", [0.2, 0.5, 0.95, 0.999])
def test_a_shared_shock_and_days_that_differ_against_scipy(level):
    mu, sigma = np.array([50.0, 60.0]), np.array([80.0, 40.0])
    tau, weight = np.array([[0, 0.1], [0.2, 0.4]]), np.array([[0.3, 0.7], [0.99, 0.01]])
    floor, teams = np.array([4000.0, 9000.0]), np.arange(1, 2000)[:, None]
    capacity = Capacity(mu, sigma, weight, tau)
    for day, agents in enumerate(capacity.fewest_agents(floor, level)):
        spread = np.sqrt(sigma**2 * teams + (tau[day] * mu * teams) ** 2)
        chance = norm.sf(floor[day], mu * teams, spread) @ weight[day]
        assert agents == teams[chance >= level][0, 0]
        assert capacity.on(day).chance(agents, floor[day]) == pytest.approx(chance[agents - 1])
