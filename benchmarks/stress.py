"""Staffing where capacity breaks the model's assumptions: python benchmarks/stress.py [--only loop]

Cells read as in service_level.py. The centre is the paper's, and the service level 95%.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy import stats
from scoring import PAPER, Centre, heading, row, run, score, seeded, summary

import xl_capstaff as cs
from xl_capstaff.simulation import (
    HABITS,
    STAFFING_STYLES,
    Habit,
    Workdays,
    draw_targets,
    simulated_dates,
    work,
)

REFITS, DAYS_BETWEEN = 24, 15


@dataclass(frozen=True)
class Stress:
    """`shock` is the standard deviation of a daily factor on every agent's rate."""

    name: str
    shock: float = 0.0
    skew: float = 0.0
    planned: Centre = PAPER

    def applied_to(self, habit: Habit) -> Habit:
        def stressed(day: Workdays, random: np.random.Generator) -> np.ndarray:
            mean = day.mean
            spread = np.hypot(day.spread, self.shock * mean)
            capacity = stats.pearson3.rvs(self.skew, mean, spread, random_state=random)
            return habit(replace(day, capacity=capacity, spread=spread), random)

        return stressed

    def truth(self, agents: np.ndarray) -> np.ndarray:
        centre = self.planned
        mean = centre.mu * agents
        spread = np.hypot(centre.sigma * np.sqrt(agents), self.shock * mean)
        return stats.pearson3.sf(centre.contract.floor(centre.target), self.skew, mean, spread)


STRESSES = (
    Stress("shared shock of 10%", shock=0.1),
    Stress("the same, planning twice the target", shock=0.1, planned=replace(PAPER, target=2 * PAPER.target)),
    Stress("no shock, planning half the target", planned=replace(PAPER, target=PAPER.target / 2)),
    Stress("skewness −1", skew=-1),
    Stress("skewness +1", skew=1),
)


def broken_assumptions(count: int) -> None:
    heading("Shocks and skew, 31 days", "Capacity", "Habit", "Staffing", "Default plan")
    for stress, name, staffing in product(STRESSES, ("redraw", "pace"), STAFFING_STYLES):
        histories = list(PAPER.histories(count, 31, stress.applied_to(HABITS[name]), staffing, stress.name))
        row(stress.name, name, staffing, score("default plan", histories, stress.planned, truth=stress.truth))


def closed_loop(count: int) -> None:
    heading("A year of following the plan", "Habit", "Model", "Whole year", "Last quarter", "Worst centre")
    for (name, habit), model in product(HABITS.items(), ("truncated", "auto")):
        starts = PAPER.histories(count, 31, habit, "gut", "loop")
        years = [_follow(model, start, habit, seeded(name, index)) for index, start in enumerate(starts)]
        chance, staff_ratio = np.swapaxes(years, 0, 1)
        periods = (
            summary(chance[:, refits].mean(axis=1), staff_ratio[:, refits].mean(axis=1))
            for refits in (slice(None), slice(-REFITS // 4, None))
        )
        row(name, model, *periods, f"{100 * chance.mean(axis=1).min():.1f}")


def _follow(model: str, history: cs.History, habit: Habit, random: np.random.Generator) -> np.ndarray:
    """Each half month's mean true chance, and its agents as a share of the right number."""
    mu, sigma, results = PAPER.mu, PAPER.sigma, []
    for _ in range(REFITS):
        target = draw_targets(DAYS_BETWEEN, PAPER.target, random)
        dates = simulated_dates(len(history) + DAYS_BETWEEN)
        agents = cs.plan(history, cs.Targets(target, dates[len(history) :]), model=model).queues[0].agents
        resolved = work(agents, target, mu, sigma, habit, PAPER.contract, random)
        results.append(
            (cs.chance(agents, target, mu, sigma).mean(), agents.sum() / cs.staff(target, mu, sigma).sum())
        )
        history = cs.History(
            np.append(history.agents, agents),
            np.append(history.resolved, resolved),
            np.append(history.target, target),
            dates,
        )
    return np.transpose(results)


if __name__ == "__main__":
    run(__doc__, {"assumptions": broken_assumptions, "loop": closed_loop})
