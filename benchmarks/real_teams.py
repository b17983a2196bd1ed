"""Walk forward through a real history, asking each day for the next one's chance of reaching the floor.

Run: python benchmarks/real_teams.py HISTORY.csv
"""

import sys
from collections.abc import Iterator

import numpy as np
from scoring import heading, row

import xl_capstaff as cs

FIRST_DAYS = 20


def forecasts(days: cs.History) -> Iterator[tuple[float, float, bool, bool]]:
    """The robust chance, the team's hit rate so far, and whether the day and the one before reached it."""
    reached = cs.Contract().reaches_floor(days.resolved, days.target)
    for index in range(FIRST_DAYS, len(days)):
        fit, day = cs.fit(days.take(np.arange(index)), "robust"), days.take(np.array([index]))
        chance = fit.chance(day.agents, cs.Targets(day.target, day.dates)).item()
        yield chance, reached[:index].mean(), reached[index], reached[index - 1]


def main(path: str) -> None:
    teams = cs.read_history(path).by_queue().values()
    chance, hit_rate, reached, before = np.transpose([each for days in teams for each in forecasts(days)])
    heading("A real history", "Days", "Count", "Mean chance given", "Reached the floor")
    for name, days in {
        "all": chance >= 0,
        "given 90% or more": chance >= 0.9,
        "after a miss": before == 0,
    }.items():
        row(name, str(days.sum()), f"{chance[days].mean():.1%}", f"{reached[days].mean():.1%}")
    ours, theirs = (np.mean((forecast - reached) ** 2) for forecast in (chance, hit_rate))
    print(f"\nThe Brier score is {ours:.3f}. That of each team's hit rate so far is {theirs:.3f}.")


if __name__ == "__main__":
    main(sys.argv[1])
