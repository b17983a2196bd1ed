"""Histories drawn from the truncated law with a known rate for each day."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
from scipy.stats import truncnorm

import xl_capstaff as cs
from xl_capstaff.simulation import HABITS


def truncated_days(count, rates, sigma=60.0, seed=0):
    """`rates` is given the days' agents, target and dates. The first day is a Monday."""
    random = np.random.default_rng(seed)
    target = np.round(4800 * random.lognormal(0, 0.3, count))
    agents = np.round(target / random.uniform(40, 85, count))
    dates = np.datetime64("2026-01-05") + np.arange(count)
    mean, spread = (
        rates(SimpleNamespace(agents=agents, target=target, dates=dates)) * agents,
        sigma * agents**0.5,
    )
    resolved = truncnorm.rvs(-np.inf, (1.1 * target - mean) / spread, mean, spread, random_state=random)
    return cs.History(agents, resolved, target, dates)


def moving_history(pace, habit="stop", shock=0.0, seed=0, **centre):
    """Simulated days on which mu is `pace` times the centre's, with a shared daily `shock`."""

    def moved(day, random):
        mean = day.mean * pace
        spread = np.hypot(day.spread, shock * mean)
        capacity = mean + spread * (day.capacity - day.mean) / day.spread
        return HABITS[habit](replace(day, capacity=capacity, mean=mean, spread=spread), random)

    return cs.simulate_history(len(pace), habit=moved, seed=seed, **centre)


def changed(history, **columns):
    given = {name: getattr(history, name) for name in ("agents", "resolved", "target", "dates")}
    return cs.History(**given | columns)


def with_day(history, agents, resolved, target, **more):
    columns = zip((history.agents, history.resolved, history.target), (agents, resolved, target), strict=True)
    return cs.History(*(np.append(column, value) for column, value in columns), **more)


def codes(result):
    return [warning.code for warning in result.warnings]


def message(result, code):
    (found,) = [warning.message for warning in result.warnings if warning.code == code]
    return found
