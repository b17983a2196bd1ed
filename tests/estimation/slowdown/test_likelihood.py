"""The fast likelihood against plain ones."""

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import norm

import xl_capstaff as cs
from tests.estimation import plain
from tests.samples import history_of
from xl_capstaff.estimation.slowdown import likelihood
from xl_capstaff.estimation.slowdown.habits import Habit, Style
from xl_capstaff.estimation.slowdown.laws import FLAT, FlatOut, Landing, Redraw

POINTS = [(57.0, 83.7), (50.0, 60.0), (70.0, 120.0)]
LAWS = (Redraw(-np.inf, 1.1), Landing(1.1, FLAT, 1, 0.1), FlatOut())
PRIOR = np.array([0.5, 0.3, 0.2])


@pytest.fixture
def loglik(monkeypatch):
    """The log-density of the output under some laws alone."""

    def under(laws, prior, days, mu, sigma):
        habits = tuple(Habit(law, Style.STOPS, weight) for law, weight in zip(laws, prior, strict=True))
        monkeypatch.setattr(likelihood, "habits_under", lambda contract: habits)
        of_shares = likelihood.Likelihood(days, cs.Contract(), np.zeros(len(days)))
        return of_shares(np.array([mu]), np.array([sigma])).log[0] - np.log(days.target).sum()

    return under


def plain_densities(days, mu, sigma):
    """A row for each day and a column for each of LAWS, whose band gives by 0.05% of the target."""
    capacity, cap = norm(mu * days.agents, sigma * np.sqrt(days.agents)), 1.1 * days.target
    flat_out = capacity.pdf(days.resolved)
    paced = (days.resolved >= 0.9995 * days.target) / (0.101 * days.target)
    return np.column_stack([flat_out / capacity.cdf(cap), flat_out + capacity.sf(cap) * paced, flat_out])


@pytest.mark.parametrize(("mu", "sigma"), POINTS)
@pytest.mark.parametrize("file", ["month.csv", "year.csv"])
@pytest.mark.parametrize(("law", "papers"), [(LAWS[0], plain.truncated), (LAWS[2], plain.naive)])
def test_one_habit_alone_is_the_papers_model(loglik, law, papers, file, mu, sigma):
    days = history_of(file)
    assert loglik([law], [1.0], days, mu, sigma) == pytest.approx(papers(days, mu, sigma), rel=1e-4)


@pytest.mark.parametrize(("mu", "sigma"), POINTS)
@pytest.mark.parametrize("habit", ["redraw", "pace", "stop"])
def test_several_habits_against_the_formulas_in_the_manual(loglik, habit, mu, sigma):
    days = cs.simulate_history(40, habit=habit)
    pure = plain_densities(days, mu, sigma)
    densities = 0.995 * pure + 0.005 * (pure @ PRIOR)[:, None]
    steady = logsumexp(np.log(densities).sum(axis=0), b=PRIOR)

    shares, blend = np.full(3, 1 / 3), 0.0
    order = likelihood._spread_order(days.resolved / days.target, days.agents)
    for n, day in enumerate(densities[order], 1):
        blend += np.log(shares @ day)
        shares += (n + 2) ** (-2 / 3) * (shares * day / (shares @ day) - shares)

    expected = logsumexp([steady, blend], b=[0.92, 0.08])
    assert loglik(LAWS, PRIOR, days, mu, sigma) == pytest.approx(expected, abs=1e-4)
